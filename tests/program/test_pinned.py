"""Spirals on a hole, and spirals with several arms.

The references for Barkley's model are by polar differences of eighth order, and those for the
lambda-omega system from its radial equation.
"""

import cmath
import math

from harness import EPSILON, REFERENCE, ROOT, TOLERANCE, ProgramTest

HOLE, ARMS = "Domain/Hole", "Model/Arms"
PINNED_OMEGA = 1.319857
SHRINKING = {"Task": "continuation", "Continuation/Parameter": "Hole",
             "Continuation/Direction": "down", TOLERANCE: 1e-3}
LAMBDA_OMEGA = ROOT / "prm" / "two-arms.prm"


class Holes(ProgramTest):
    def test_a_disk_grows_without_a_spike_on_its_rim(self):
        """The Oregonator with three species, whose kinetics have roots far below u = 0."""
        model = {"Model/Name": "expression", "Model/expression/Variables": "u, v, w",
                 "Model/expression/Constants": "q=0.002", "Model/Diffusion": "1, 0.6, 1.12",
                 "Model/expression/Reaction": "20*(q*w-u*w+u-u^2); u-v; 1000*(2*v-q*w-u*w)",
                 HOLE: 4.17, TOLERANCE: 1e-3}
        plane = self.launch(model)
        self.assertEqual(plane.printed.count("relaxing a spiral"), 1)
        disk = self.launch(model | {"Domain/Shape": "disk", "Domain/Radius": 12})
        self.assertClose(plane["omega"], disk["omega"], 2e-3)

    def test_reference_values_and_their_error_bars(self):
        for settings, omega, ranks in (
            ({HOLE: 2}, PINNED_OMEGA, 1),
            ({HOLE: 2, "Model/Chirality": "clockwise"}, -PINNED_OMEGA, 3),
            ({HOLE: 5, ARMS: 2}, 0.634465, 1),
        ):
            result = self.launch(settings | {TOLERANCE: 1e-5}, ranks=ranks)
            self.assertClose(result["omega"], omega, 2e-5)
            self.assertLess(abs(result["omega"] - omega), 2 * result["omega_error"] + 3e-6)
            self.assertClose(result["wavelength_measured"], result["wavelength"], 0.05)

    def test_what_needs_a_tip_or_translations_is_left_out(self):
        result = self.launch({HOLE: 2, "Stability/Eigenvalues": 2})
        for key in ("tip", "core_radius", "wavelength_from_core", "drift_velocity"):
            self.assertNotIn(key, result.summary)
        self.assertEqual(result["eigenvalue_is_symmetry"], [True, False])
        self.assertTrue(result["stable"])
        self.assertEqual(result["hole"], 2)

    def test_a_narrow_ring_turns_with_a_wave_train_of_its_length(self):
        ring = self.launch({HOLE: 2, "Domain/Shape": "disk", "Domain/Radius": 2.05})
        train = self.launch({"Task": "pulse", "Pulse/Wavelength": 2 * math.pi * 2.025,
                             "Pulse/Fold": "false", "Pulse/Dispersion curve": "false"})
        self.assertClose(ring["omega"], train["speed"] / 2.025, 2e-4)

    def test_a_tiny_hole_leaves_the_free_spiral(self):
        result = self.launch({EPSILON: 0.04, HOLE: 0.01})
        self.assertClose(result["omega"], REFERENCE[0.04][0], 2e-4)
        self.assertClose(result["core_radius"], REFERENCE[0.04][1], 2e-3)

    def test_a_checkpoint_resumes_and_starts_a_run_on_another_hole(self):
        first = self.launch({HOLE: 2.5, EPSILON: 0.03, TOLERANCE: 1e-3}, ranks=2)
        again = self.launch({HOLE: 2, "Start from": first.directory, TOLERANCE: 1e-3})
        result = self.launch({HOLE: 2, TOLERANCE: 1e-6}, "--resume", output=again.directory,
                             ranks=2)
        self.assertNotIn("sketch", again.printed + result.printed)
        self.assertClose(result["omega"], PINNED_OMEGA, 4e-6)

    def test_a_direct_simulation_turns_at_the_same_rate(self):
        result = self.launch({
            HOLE: 2, "Task": "evolve", "Domain/Radius": 6, "Evolve/Freezing": "off",
            "Evolve/End time": 15, "Evolve/Pictures": 1, TOLERANCE: 3e-3})
        self.assertClose(result["omega"], PINNED_OMEGA, 1e-3)
        self.assertIsNone(result.table("evolution.csv")[-1]["tip_x"])

    def test_what_cannot_go_with_a_hole_or_arms_is_refused(self):
        for settings, phrase in (
            ({HOLE: 2, "Domain/Shape": "box"}, "auto or disk"),
            ({HOLE: 2, "Domain/Shape": "disk", "Domain/About": "tip"}, "About = tip cannot"),
            ({HOLE: 30, "Domain/Shape": "disk"}, "smaller than Domain/Radius"),
            ({HOLE: 30, "Task": "evolve"}, "smaller than Domain/Radius"),
            ({HOLE: 2, "Task": "critical"}, "Hole must be 0"),
            ({HOLE: 2, "Task": "evolve", "Evolve/Freezing": "tip"}, "no one tip"),
            ({ARMS: 2, "Domain/Shape": "arm"}, "Shape = arm cannot"),
            (SHRINKING, "no Domain/Hole"),
            (SHRINKING | {HOLE: 2, "Continuation/Values": "1, 0"}, "above 0"),
        ):
            with self.subTest(settings):
                self.assertIn(phrase, self.launch(settings, status=2).complaints)

    def test_a_ring_that_would_take_endless_cells_is_refused(self):
        self.assertIn("too narrow", self.launch({HOLE: 1e9}, status=3).complaints)


class Unpinning(ProgramTest):
    def test_the_stability_changes_at_the_fold(self):
        settings = SHRINKING | {EPSILON: 0.065, HOLE: 2.15, "Stability/Eigenvalues": 1,
                                "Stability/Highest frequency": 1, "Domain/Shape": "disk",
                                "Domain/Radius": 10}
        output = self.launch(settings | {"Continuation/Most points": 2}).directory
        result = self.launch(settings, "--resume", output=output)
        self.assertEqual(result["branch_end"], "fold")
        rows = result.table("branch.csv")
        holes = [row["Hole"] for row in rows]
        turn = holes.index(min(holes))
        self.assertAlmostEqual(result["fold_value"], holes[turn], delta=0.005)
        self.assertLess(result["fold_value"] - result["fold_value_error"], holes[turn])
        self.assertTrue(0 < turn < len(rows) - 1)
        self.assertTrue(all(row["growth_rate"] < 0 for row in rows[:turn]))
        self.assertTrue(all(row["growth_rate"] > 0 and row["growth_frequency"] == 0
                            for row in rows[turn + 1:]))
        self.assertNotIn("meander_onset", result.summary)

    def test_a_weak_medium_has_a_sharp_fold_below_which_no_spiral_is_reported(self):
        fold = self.launch(SHRINKING | {EPSILON: 0.075, HOLE: 10})["fold_value"]
        self.launch({EPSILON: 0.075, HOLE: 1.01 * fold, TOLERANCE: 1e-3})
        below = self.launch({EPSILON: 0.075, HOLE: 0.99 * fold, TOLERANCE: 1e-3}, status=3)
        self.assertIn("has a fold near Hole", below.complaints)


class Arms(ProgramTest):
    def test_arms_that_no_time_step_settles_come_from_a_hole(self):
        """A pair turns more slowly than one arm, but sends more fronts."""
        for name, of_one_arm in (("karma", 60.04), ("aliev-panfilov", 0.2439)):
            result = self.launch({ARMS: 2, TOLERANCE: 1e-3, "Stability/Rough check": "false"},
                                 file=ROOT / f"prm/models/{name}.prm")
            self.assertIn("round a hole", result.printed)
            self.assertNotIn("hole", result.summary)
            self.assertTrue(of_one_arm / 2 < result["omega"] < of_one_arm)

    def test_one_arm_whose_fronts_travel_inwards(self):
        result = self.launch({ARMS: 1, TOLERANCE: 1e-5, "Stability/Eigenvalues": 0},
                             file=LAMBDA_OMEGA)
        self.assertClose(result["omega"], 0.90823645, 2e-5)
        self.assertClose(result["wavelength"], 6.55911, 2e-4)
        self.assertLess(result["phase_velocity"], 0)

    def test_initial_fields_must_have_as_many_arms_as_asked_for(self):
        fields = {"Model/Initial fields": "tanh(r)^2*cos(2*theta-r); tanh(r)^2*sin(2*theta-r)",
                  "Stability/Eigenvalues": 0, "Domain/Hole": 1}
        on_hole = self.launch({"Stability/Eigenvalues": 0, "Domain/Hole": 1}, file=LAMBDA_OMEGA)
        self.assertSameOmega(self.launch(fields, file=LAMBDA_OMEGA), on_hole)
        result = self.launch(fields | {ARMS: 1}, file=LAMBDA_OMEGA, status=3)
        self.assertIn("with 2 arms, but Model/Arms is 1", result.complaints)

    def test_two_free_arms_split(self):
        result = self.launch({TOLERANCE: 1e-5}, file=LAMBDA_OMEGA)
        self.assertClose(result["omega"], 0.38147517, 2e-5)
        self.assertEqual(result["core_radius"], 0)
        self.assertFalse(result["stable"])

    def test_stability_sees_modes_that_tell_the_arms_apart(self):
        """On a narrow ring, two arms are two periods of a wave train, whose spectrum is known.

        The train W = sqrt(1 - D k^2) exp(ikx) of the lambda-omega system has, at the wavenumber q,
        the growth rates -D q^2 - s +- sqrt(s^2 + 4 D^2 k^2 q^2 +- 4i beta s D k q), s = 1 - D k^2.
        The slowest disturbance has one period round the ring, and so breaks the symmetry.
        """
        result = self.launch({HOLE: 1.99, "Domain/Shape": "disk", "Domain/Radius": 2.01,
                              "Stability/Eigenvalues": 2}, file=LAMBDA_OMEGA)
        diffusion, k, q = 0.1, 1, 0.5
        s, coupling = 1 - diffusion * k**2, 2 * diffusion * k * q
        growth = -diffusion * q**2 - s + cmath.sqrt(s**2 + coupling**2 + 2j * s * coupling).real
        self.assertAlmostEqual(result["eigenvalues"][1][0], growth, delta=1e-4)

    def test_two_free_arms_in_an_excitable_medium_are_the_limit_of_a_small_hole(self):
        free = self.launch({ARMS: 2, EPSILON: 0.04, TOLERANCE: 1e-3})
        on_hole = self.launch({ARMS: 2, EPSILON: 0.04, HOLE: 0.05, TOLERANCE: 1e-3})
        self.assertClose(free["omega"], on_hole["omega"], 2e-3)
        self.assertClose(free["core_radius"], on_hole["core_radius"], 1e-2)
        self.assertClose(2 * free["wavelength"], 2 * math.pi * free["involute_radius"], 1e-9)
