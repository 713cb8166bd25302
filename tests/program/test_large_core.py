"""Arms, continuation and the critical point."""

from harness import EPSILON, QUICK_PULSE, REFERENCE, TOLERANCE, ProgramTest

CONTINUATION = {"Task": "continuation", TOLERANCE: 1e-3}


class LargeCore(ProgramTest):
    def assertMatchesReference(self, row, epsilon):
        omega, radius, uncertainty = REFERENCE[epsilon]
        self.assertClose(row["omega"], omega, 1e-3 + uncertainty)
        self.assertClose(row["core_radius"], radius, 1e-3 + uncertainty)

    def test_cold_starts_on_one_rank_and_two(self):
        for epsilon, ranks in ((0.079, 1), (0.0799, 2)):
            self.assertMatchesReference(
                self.launch({EPSILON: epsilon, TOLERANCE: 1e-3}, ranks=ranks), epsilon
            )

    def test_an_arm_widens_for_a_tight_tolerance(self):
        rough = self.launch({EPSILON: 0.079, TOLERANCE: 1e-3})
        omega, error = rough["omega"], rough["omega_error"]
        fine = self.launch({EPSILON: 0.079, TOLERANCE: 1e-7}, "--resume", output=rough.directory)
        self.assertLessEqual(abs(fine["omega"] - omega), error)

    def test_an_arms_error_bar_covers_a_disk_that_holds_the_whole_core(self):
        disk = self.launch({EPSILON: 0.075, TOLERANCE: 1e-7, "Mesh/Degree": 6,
                            "Domain/Shape": "disk", "Domain/Radius": 72, "Domain/About": "core"})
        arm = self.launch({EPSILON: 0.075, TOLERANCE: 1e-6, "Mesh/Degree": 7})
        self.assertIn("arm", arm["domain"])
        self.assertSameOmega(arm, disk)

    def test_no_spiral_beyond_the_critical_point(self):
        result = self.launch({EPSILON: 0.081}, status=3)
        self.assertIn("No spiral exists", result.complaints)

    def test_a_branch_from_the_disk_to_the_arm(self):
        values = [0.04, 0.065, 0.075, 0.0797]
        result = self.launch(CONTINUATION | {
            EPSILON: 0.04, "Continuation/Values": ", ".join(map(str, values))})
        rows = result.table("branch.csv")
        self.assertEqual([row["epsilon"] for row in rows], values)
        for row in rows:
            self.assertMatchesReference(row, row["epsilon"])
        self.assertAlmostEqual(result["critical_value"], 0.0799881, delta=5e-7)
        self.assertAlmostEqual(rows[-1]["omega_exponent"], 1.57, delta=0.01)

    def test_the_box_passes_through_zero_with_the_exponent_one(self):
        result = self.launch(CONTINUATION | {
            EPSILON: 0.0799, "Domain/Shape": "box",
            "Continuation/Values": "0.0799, 0.07995, 0.083"})
        before, after, last = result.table("branch.csv")
        self.assertAlmostEqual(result["critical_value"], 0.0799240, delta=5e-7)
        self.assertTrue(before["omega"] > 0 > after["omega"] > last["omega"])
        for row in (before, after):
            self.assertAlmostEqual(row["omega_exponent"], 1, delta=0.01)
            self.assertAlmostEqual(row["core_radius_exponent"], -1, delta=0.01)

    def test_a_branch_passes_a_fold(self):
        result = self.launch(CONTINUATION | {
            EPSILON: 0.081, "Domain/Shape": "arm", "Domain/Arm length": 40,
            "Continuation/Exponents": "false"})
        values = [row["epsilon"] for row in result.table("branch.csv")]
        self.assertTrue(values[0] < values[-1] < max(values) < 0.08341891)

    def test_the_critical_point_in_a_longer_box(self):
        result = self.launch({"Task": "critical", TOLERANCE: 1e-6, "Domain/Shape": "box",
                              "Domain/Arm length": 80, "Domain/Height": 100})
        self.assertAlmostEqual(result["critical_value"], 0.0799710, delta=5e-7)

    def test_the_critical_b_is_where_the_cold_start_ends(self):
        medium = {"Model/barkley/a": 0.6, EPSILON: 0.02}
        critical = self.launch(medium | {"Task": "critical", "Continuation/Parameter": "b"})
        below = self.launch(medium | {"Model/barkley/b": 0.995 * critical["critical_value"],
                                      TOLERANCE: 1e-2})
        self.assertGreater(below["core_radius"], 1000)
        self.launch(medium | {"Model/barkley/b": 1.005 * critical["critical_value"]}, status=3)

    def test_a_finger_settles_in_the_weakest_medium_whatever_its_pulse_is_like(self):
        """Karma's pulse is much thinner at the critical point than Barkley's is."""
        karma = {"Model/Name": "expression", "Model/Diffusion": "1.1, 0.1",
                 "Model/expression/Constants": "z=400", "Continuation/Parameter": "z",
                 "Model/expression/Reaction": "z*((1.5414 - v^4)*(1 - tanh(u-3))*u^2/2 - u);"
                                              "4.433*(1 + tanh(4*(u-1))) - 4*v"}
        critical = self.launch(karma | {"Task": "critical", TOLERANCE: 1e-3})
        self.assertNotIn("following a spiral", critical.printed)
        pulse = self.launch(karma | QUICK_PULSE | {"Pulse/Fold": "true"})
        self.assertTrue(1 < critical["critical_value"] / pulse["critical_value"] < 1.2)

    def test_a_search_for_the_critical_point_says_what_it_saw(self):
        for diffusion, reaction, seen in (
                ("1, 0", "z*20*u*(1-u)*(u-(v+0.06)/0.75); u^3-v", "turns back at a fold near z"),
                ("1, 0.6", "z*50*(u-u^2-2.5*v*(u-0.002)/(u+0.002)); u-v", "short of the tip")):
            result = self.launch({"Task": "critical", "Continuation/Parameter": "z",
                                  "Model/Name": "expression", "Model/Diffusion": diffusion,
                                  "Model/expression/Constants": "z=1",
                                  "Model/expression/Reaction": reaction}, status=3)
            self.assertIn(seen, result.complaints)


class TwoRestStates(ProgramTest):
    """With a above 1 + b, Barkley's model rests at (0, 0) and at (1, 1). Taking u and v from 1
    exchanges the two, and b with a - 1 - b."""

    MIRRORED = [{"Model/barkley/a": 1.25, "Model/barkley/b": b, EPSILON: 0.04}
                for b in (0.02, 0.23)]

    def test_mirrored_media_have_one_spiral_with_a_large_core(self):
        first, second = (self.launch(medium | {TOLERANCE: 1e-3}) for medium in self.MIRRORED)
        self.assertGreater(second["core_radius"], 50)
        self.assertSameOmega(first, second)
        self.assertClose(first["wavelength"], second["wavelength"], 2e-3)

    def test_mirrored_media_have_one_spiral_if_the_inhibitor_diffuses(self):
        diffusive = {"Model/Diffusion": "1, 1", EPSILON: 0.014, TOLERANCE: 1e-3}
        self.assertSameOmega(*(self.launch(medium | diffusive) for medium in self.MIRRORED))

    def test_mirrored_media_have_one_pulse(self):
        first, second = (self.launch(medium | QUICK_PULSE) for medium in self.MIRRORED)
        self.assertClose(first["width"], second["width"], 1e-4)
        inhibitor_first = self.launch(QUICK_PULSE | {
            "Model/Name": "expression", "Model/expression/Variables": "v, u",
            "Model/expression/Constants": "a=1.25, b=0.02, epsilon=0.04",
            "Model/expression/Reaction": "u-v; u*(1-u)*(u-(v+b)/a)/epsilon",
            "Model/Diffusion": "0, 1"})
        self.assertClose(inhibitor_first["width"], second["width"], 1e-4)

    def test_a_core_in_the_other_state_is_refused_with_the_remedy(self):
        critical = {"Task": "critical", TOLERANCE: 1e-3}
        typed = critical | {"Model/Name": "expression",
                            "Model/expression/Constants": "epsilon=0.03",
                            "Model/expression/Reaction": "u*(1-u)*(u-(v+0.02)/1.25)/epsilon; u-v"}
        self.assertIn("Initial state = 1; 1", self.launch(typed, status=3).complaints)
        mended = self.launch(typed | {"Model/expression/Initial state": "1; 1"})
        mirrored = self.launch(critical | self.MIRRORED[1])
        self.assertClose(mended["critical_value"], mirrored["critical_value"], 1e-3)
