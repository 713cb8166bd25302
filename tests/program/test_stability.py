"""Eigenvalues, the far field's spectra, and what follows from the response functions."""

import cmath
import math

from harness import DIFFUSIVE, EPSILON, ROOT, TOLERANCE, ProgramTest

COUNT, FAR_FIELD, RESPONSE = "Stability/Eigenvalues", "Stability/Far field", "Stability/Response"
MODELS = ROOT / "prm" / "models"
MEANDER = {"Model/barkley/b": 0.05, EPSILON: 0.02, TOLERANCE: 1e-3}


def eigenvalues_of(result):
    return [complex(*pair) for pair in result["eigenvalues"]]


def folded(value, omega):
    return complex(value.real, abs(math.remainder(value.imag, omega)))


def curve_of(result, kind):
    return [folded(complex(row["re"], row["im"]), result["omega"])
            for row in result.table("spectrum.csv") if row["kind"] == kind]


class Stability(ProgramTest):
    def test_eigenvalues_of_a_stable_spiral(self):
        result = self.launch(DIFFUSIVE | {COUNT: 5})
        values = eigenvalues_of(result)
        for expected in (0, 1.8381642j, -1.8381642j):
            self.assertLess(min(abs(value - expected) for value in values[:3]), 1e-4)
        self.assertLess(abs(values[3] - (-0.1584 + 2.0789j)), 2e-3)
        self.assertEqual(result["eigenvalue_is_symmetry"], [True] * 3 + [False] * 2)
        self.assertTrue(result["stable"])
        self.assertEqual(result["verdict"], "stable")
        self.assertEqual(self.show(result.directory), {"solution.png", "spectrum.png", "modes.png"})

    def test_the_onset_of_meander_lies_in_sandstede_and_scheels_bracket(self):
        result = self.launch(DIFFUSIVE | {
            "Model/barkley/a": 0.73, "Task": "continuation", "Continuation/Parameter": "a",
            "Continuation/Values": "0.73, 0.75", COUNT: 1, TOLERANCE: 1e-3,
            "Stability/Highest frequency": 1, "Domain/Shape": "disk", "Domain/Radius": 8})
        meandering, rigid = result.table("branch.csv")
        self.assertTrue(meandering["growth_rate"] > 0 > rigid["growth_rate"])
        self.assertTrue(0.7401 < result["meander_onset"] < 0.7446)
        self.assertAlmostEqual(result["meander_frequency"], 1.98, delta=0.01)

    def test_derivatives_of_omega_match_differences_along_a_branch(self):
        medium = {EPSILON: 0.04, "Model/Diffusion": "1, 0.2", TOLERANCE: 1e-7}
        derivatives = self.launch(medium | {RESPONSE: "true", TOLERANCE: 1e-4})
        for name, low, high in (("epsilon", 0.0395, 0.0405), ("D_v", 0.19, 0.21)):
            branch = self.launch(medium | {"Task": "continuation", "Continuation/Parameter": name,
                                           "Continuation/Values": f"{low}, {high}"})
            rows = branch.table("branch.csv")
            slope = (rows[1]["omega"] - rows[0]["omega"]) / (high - low)
            self.assertClose(derivatives["omega_derivatives"][name], slope, 1e-3)

    def test_tension_is_the_diffusion_coefficient_if_all_are_equal(self):
        result = self.launch({"Model/Diffusion": "0.7, 0.7", RESPONSE: "true"}, ranks=2)
        self.assertClose(result["filament_tension"], 0.7, 1e-6)

    def test_error_bars_cover_a_finer_mesh_on_a_larger_disk(self):
        file = MODELS / "aliev-panfilov.prm"
        rough = self.launch({COUNT: 5, TOLERANCE: 1e-3}, file=file, ranks=2)
        fine = self.launch({COUNT: 5, TOLERANCE: 1e-6, "Domain/Shape": "disk", "Domain/Radius": 40},
                           file=file)
        for value, error in zip(eigenvalues_of(rough), rough["eigenvalue_errors"]):
            self.assertLess(min(abs(value - other) for other in eigenvalues_of(fine)), error)
        self.assertEqual(rough["eigenvalue_depends_on_domain"], [False] * 3 + [True] * 2)

    def test_the_petals_are_those_of_the_reference_flowers(self):
        for a, petals in ((0.67, "outward"), (0.58, "inward")):
            result = self.launch(MEANDER | {"Model/barkley/a": a, COUNT: 1})
            self.assertEqual(result["verdict"], f"meander with {petals} petals")
            self.assertFalse(result["stable"])

    def test_a_wider_band_finds_what_a_narrower_must_not_list(self):
        """A lambda-omega spiral's crowd repeats at each multiple of omega."""
        highest = []
        for band in (1, 4):
            result = self.launch({COUNT: 21, "Stability/Highest frequency": band},
                                 file=MODELS / "lambda-omega.prm")
            highest.append(max(value.imag for value in eigenvalues_of(result)) / result["omega"])
        self.assertTrue(highest[0] < 1.25 < 2.5 < highest[1] < 4.25, highest)

    def test_an_eigenvalue_within_its_error_of_the_axis_is_refined(self):
        result = self.launch({COUNT: 2}, file=ROOT / "prm" / "bar-eiswirth.prm")
        self.assertIn("in doubt, so refining", result.printed)
        self.assertLess(abs(eigenvalues_of(result)[0] - (0.0013 + 0.9321j)), 1e-3)
        self.assertFalse(result["stable"])


class LargeCores(ProgramTest):
    def test_an_arm_and_a_disk_agree(self):
        arm, disk = (self.launch({EPSILON: 0.07, TOLERANCE: 1e-3, "Domain/Shape": shape,
                                  RESPONSE: "true"}, ranks=ranks)
                     for shape, ranks in (("arm", 2), ("auto", 1)))
        self.assertIn("arm", arm["domain"])
        self.assertIn("about the core", disk["domain"])
        self.assertClose(complex(*arm["drift_velocity"]), complex(*disk["drift_velocity"]), 5e-3)
        for key in ("gradient_drift", "resonant_drift"):
            for name in ("b", "D_u"):
                self.assertClose(complex(*arm[key][name]), complex(*disk[key][name]), 5e-3)

    def test_taking_the_symmetries_out_leaves_the_other_eigenvalues(self):
        result = self.launch(DIFFUSIVE | {COUNT: 4, TOLERANCE: 1e-3, "Domain/Shape": "disk",
                                          "Domain/Radius": 9, "Domain/About": "tip"}, ranks=2)
        self.assertLess(abs(eigenvalues_of(result)[3] - (-0.1584 + 2.0789j)), 2e-3)

    def test_the_band_is_in_multiples_of_a_tiny_omega(self):
        result = self.launch({EPSILON: 0.0797, TOLERANCE: 1e-3, COUNT: 4})
        self.assertClose(result["searched_frequency"], 2.25 * result["omega"], 1e-2)
        self.assertEqual(result["eigenvalue_is_symmetry"], [True] * 3 + [False])
        self.assertEqual(result["verdict"], "stable")

    def test_equal_mobilities_carry_it_along_and_a_mirror_mirrors_its_drift(self):
        results = [self.launch({EPSILON: 0.079, TOLERANCE: 1e-3, RESPONSE: "true",
                                "Model/Mobility": "1, 1", "Model/Chirality": chirality})
                   for chirality in ("counter-clockwise", "clockwise")]
        for result in results:
            self.assertClose(complex(*result["drift_velocity"]), -1, 1e-3)
        first, mirrored = (complex(*result["gradient_drift"]["a"]) for result in results)
        self.assertClose(mirrored.conjugate(), first, 1e-3)


class FarField(ProgramTest):
    def test_barkleys_against_eighth_order_differences(self):
        result = self.launch({FAR_FIELD: "true", TOLERANCE: 1e-6})
        for key, value in (("group_velocity", 1.73871), ("longitudinal_diffusion", 1.4149),
                           ("transverse_diffusion", 0.65615), ("essential_growth_rate", 0)):
            self.assertAlmostEqual(result[key], value, delta=1e-4)
        expected = folded(-0.01409434 - 0.17249262j, result["omega"])
        self.assertLess(min(abs(z - expected) for z in curve_of(result, "essential")), 1e-6)
        self.assertEqual(self.show(result.directory), {"solution.png", "spectrum.png"})

    def test_lambda_omega_against_its_quartic_dispersion_relation(self):
        result = self.launch({FAR_FIELD: "true"}, file=MODELS / "lambda-omega.prm", ranks=2)
        self.assertAlmostEqual(result["absolute_growth_rate"], -0.16255, delta=1e-5)
        self.assertLess(min(abs(folded(complex(*point), result["omega"]) - (-0.16255 + 0.06937j))
                            for point in result["branch_points"]), 2e-5)
        self.assertClose(result["transverse_diffusion"], 0.1, 1e-6)
        self.assertGreater(result["group_velocity"], 0)

    def test_bar_eiswirth_against_sandstede_and_scheels_data(self):
        result = self.launch({FAR_FIELD: "true"}, file=ROOT / "prm" / "bar-eiswirth.prm")
        self.assertIn("convectively unstable", result["verdict"])
        self.assertAlmostEqual(result["absolute_growth_rate"], -0.12625, delta=3e-4)
        point, curve = -0.37795 + 0.43857j, curve_of(result, "absolute")
        a, b = sorted(curve, key=lambda z: abs(z - point))[0], max(curve, key=lambda z: z.real)
        after = curve[curve.index(a) + 1]
        self.assertLess(abs(a - point), 0.02)
        self.assertLess(abs(((point - a) / cmath.rect(1, cmath.phase(after - a))).imag), 4e-4)
        self.assertLess(abs(b - (-0.12625 + 0.57969j)), 4e-4)

    def test_an_absolute_spectrum_that_ends_at_an_inhibitors_own_decay(self):
        """Far along its curve the activator drops out, and the rate tends to -epsilon gamma."""
        constants = {"epsilon": 0.2, "beta": 0.8, "gamma": 0.5}
        result = self.launch({
            FAR_FIELD: "true", "Model/Name": "fitzhugh-nagumo", "Model/Diffusion": "1, 0",
            **{f"Model/fitzhugh-nagumo/{name}": value for name, value in constants.items()}})
        self.assertLess(abs(result["absolute_growth_rate"] + 0.1),
                        result["absolute_growth_rate_error"])
        self.assertLess(result["absolute_growth_rate_error"], 1e-4)

    def test_karmas_alternans(self):
        result = self.launch({FAR_FIELD: "true", COUNT: 2, TOLERANCE: 1e-3,
                              "Model/expression/Constants": "Re=1.4"}, file=MODELS / "karma.prm")
        self.assertEqual(result["verdict"], "alternans; the far field is absolutely unstable")
