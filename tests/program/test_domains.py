"""The paper's disks, box and boundary conditions, and waves in one dimension."""

import math

from harness import EPSILON, REFERENCE, ROOT, TOLERANCE, ProgramTest


class Domains(ProgramTest):
    def test_all_activator_conditions_on_the_papers_disk(self):
        for condition in ("neumann", "archimedean", "involute"):
            result = self.launch({EPSILON: 0.065, "Domain/Shape": "disk",
                                  "Boundary/Activator": condition})
            self.assertClose(result["omega"], REFERENCE[0.065][0], 1e-4)

    def test_a_large_core_in_the_box_and_on_a_disk_about_the_tip(self):
        for name in ("box", "disk-about-tip"):
            result = self.launch({}, file=ROOT / "prm" / f"{name}.prm")
            self.assertClose(result["omega"], REFERENCE[0.075][0], 1e-3)
        self.assertIn("inside the involute's circle", result.printed)

    def test_a_rim_next_to_the_involutes_circle_needs_no_fine_mesh(self):
        result = self.launch({EPSILON: 0.079, "Domain/Shape": "disk", TOLERANCE: 1e-4,
                              "Boundary/Activator": "involute"})
        # The disk is too small for the plane's value, but a no-flux rim would double omega.
        self.assertClose(result["omega"], REFERENCE[0.079][0], 0.1)
        self.assertLess(result["unknowns"], 30000)

    def test_a_branch_has_the_wavelengths_of_a_single_spiral(self):
        single = self.launch({})
        (row,) = self.launch({"Task": "continuation", "Continuation/Values": 0.025}).table(
            "branch.csv")
        for name in ("involute_radius", "wavelength_from_pulse", "wavelength_measured"):
            self.assertClose(row[name], single[name], 1e-3)
        self.assertClose(row["wavelength_from_pulse"],
                         2 * math.pi * 4.12630786 / REFERENCE[0.025][0], 1e-4)

    def test_all_phase_conditions_give_one_omega(self):
        for phase in ("auto", "template", "tip"):
            result = self.launch({EPSILON: 0.04, "Domain/Shape": "disk", "Domain/Radius": 11,
                                  "Domain/Phase condition": phase, TOLERANCE: 1e-5})
            self.assertClose(result["omega"], REFERENCE[0.04][0], 2e-5)
            self.assertClose(result["core_radius"], REFERENCE[0.04][1], 3e-4)

    def test_a_forced_condition_that_cannot_apply_is_explained(self):
        for task in ("spiral", "evolve"):
            result = self.launch({"Task": task, EPSILON: 0.04, "Domain/Shape": "box",
                                  "Domain/Width": 16, "Domain/Height": 16,
                                  "Boundary/Activator": "involute"}, status=3)
            self.assertIn("tangent", result.complaints)


class Pulses(ProgramTest):
    """The references are by eighth-order finite differences, and good to 1e-8."""

    def test_speeds(self):
        for epsilon, wavelength, speed in (
            (0.025, 0, 4.12630786), (0.065, 0, 2.26337742), (0.08, 0, 1.87399478),
            (0.025, 10, 3.02434790), (0.025, 20, 3.89108786),
        ):
            result = self.launch({"Task": "pulse", EPSILON: epsilon, "Pulse/Wavelength": wavelength,
                                  "Pulse/Fold": "false", "Pulse/Dispersion curve": "false"})
            self.assertAlmostEqual(result["speed"], speed, delta=2e-8)

    def test_the_fold_and_the_dispersion_curve(self):
        result = self.launch({"Task": "pulse"}, ranks=2)
        self.assertAlmostEqual(result["critical_value"], 0.08341891, delta=2e-8)
        self.assertAlmostEqual(result["fold_speed"], 1.72065, delta=1e-5)
        rows = result.table("dispersion.csv")
        longer, shorter = next(pair for pair in zip(rows, rows[1:]) if pair[1]["wavelength"] < 10)
        self.assertTrue(shorter["speed"] < 3.02434790 < longer["speed"])

    def test_no_pulse_beyond_the_fold(self):
        self.launch({"Task": "pulse", EPSILON: 0.085}, status=3)
