"""The paper's disks, box and boundary conditions, and waves in one dimension."""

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
