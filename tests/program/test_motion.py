"""What a spiral does, against the baseline simulator's values on two grids."""

import math
import signal

from cell_models import Component, cellml
from harness import EPSILON, REFERENCE, ROOT, TOLERANCE, ProgramTest

MOTION = {"Task": "motion"}
MEANDERING = {"Model/barkley/a": 0.67, "Model/barkley/b": 0.05, EPSILON: 0.02}
# Barkley's period and tip's extent at his defaults, and in that medium.
RIGID, MEANDER = (3.48603, 0.841), (3.9041, 10.18)


def barkleys_cell(sign=1):
    """With the sign -1 the voltage falls in a front, as Hodgkin and Huxley's does."""
    return cellml([Component(
        "membrane", ["time ms", f"V mV {-85 * sign}", "u dimensionless", "v dimensionless 0"],
        # His u runs away if it passes 1, as it does by rounding where a cable is stimulated.
        [f"u == ({sign}*V + 85)/100", "d(v) == u - v",
         f"d(V) == {100 * sign}*u*(1 - u)*(u - (v + 0.01)/0.75 if u < 1 else 1)/0.025"])])


class Motion(ProgramTest):
    def assertMotion(self, result, motion, period, extent=None):
        self.assertEqual(result["motion"], motion)
        self.assertLess(abs(result["period"] - period), result["period_error"] + 1e-4 * period)
        self.assertLess(result["period_error"], 0.01 * period)
        if extent:
            self.assertLess(abs(result["tip_extent"] - extent),
                            2 * result["tip_extent_error"] + 5e-3 * extent)

    def test_a_rigid_spiral_on_two_ranks_and_its_pictures(self):
        result = self.launch(MOTION, ranks=2)
        self.assertMotion(result, "rigid", *RIGID)
        self.assertEqual(result["method"], "simulation")
        self.assertEqual(self.show(result.directory), {"solution.png", "tip.png"})

    def test_a_meander_that_is_stopped_resumes(self):
        output = self.scratch / "stopped"
        self.stop_after("meander by", signal.SIGTERM, MOTION | MEANDERING, output)
        result = self.launch(MOTION | MEANDERING, "--resume", output=output)
        self.assertIn("resuming", result.printed)
        self.assertMotion(result, "meander", *MEANDER)

    def test_an_overshoot_does_not_run_away_where_the_solution_cannot(self):
        """Far from the tip these fields stay at u = 1 until that repels. Beyond it, u blows up."""
        fields = {"Model/Initial fields": "0.5+0.5*tanh(2*y); 0.3-0.3*tanh(x)"}
        self.assertMotion(self.launch(MOTION | MEANDERING | fields), "meander", *MEANDER)

    def test_a_phase_wave_whose_frequency_changes_sign_has_one_tip(self):
        """A uniform rotation at the rate 0.05 takes that from Ginzburg and Landau's omega."""
        result = self.launch(MOTION | {
            "Model/Name": "expression", "Model/Diffusion": "1, 1",
            "Model/expression/Reaction": "(1 - u^2 - v^2)*(u + 1.25*v) - 0.05*v; "
                                         "(1 - u^2 - v^2)*(v - 1.25*u) + 0.05*u"})
        self.assertEqual(result["motion"], "rigid")
        self.assertClose(result["period"], 2 * math.pi / (0.18380136 - 0.05), 5e-3)

    def test_a_tight_tolerance_hands_over(self):
        for medium, motion, figures, method in (({}, "rigid", RIGID, "Newton"),
                                                (MEANDERING, "meander", MEANDER, "shooting")):
            result = self.launch(MOTION | medium | {TOLERANCE: 1e-3})
            self.assertMotion(result, motion, *figures)
            self.assertEqual(result["method"], method)

    def test_a_map_has_a_large_core_and_media_without_spirals(self):
        sweep = self.launch({"Task": "sweep", "Sweep/Task": "motion",
                             "Sweep/Values": "epsilon = 0.079, 0.081, 0.085"})
        rows = sweep.table("sweep.csv")
        self.assertEqual([row["motion"] for row in rows], ["rigid", "none", "none"])
        self.assertClose(rows[0]["tip_extent"], 2 * REFERENCE[0.079][1], 1e-2)
        self.assertEqual(self.show(sweep.directory), {"map.png"})

    def test_bar_and_eiswirths_spiral_breaks_up_at_its_core(self):
        result = self.launch(MOTION | {
            "Model/Name": "bar-eiswirth", "Model/Diffusion": "1, 0", "Model/bar-eiswirth/a": 0.84,
            "Model/bar-eiswirth/b": 0.07, "Model/bar-eiswirth/epsilon": 0.08})
        self.assertEqual((result["motion"], result["break_up_place"]), ("break-up", "core"))
        self.assertNotIn("period", result.summary)

    def test_a_phase_wave_and_a_rate_with_a_pole(self):
        models = ROOT / "prm" / "models"
        self.assertMotion(self.launch(MOTION, file=models / "lambda-omega.prm"), "rigid", 6.918006)
        result = self.launch(MOTION, file=models / "oregonator-meandering.prm")
        # The flower's T = 2.09994 and ν = -0.67562.
        self.assertMotion(result, "meander", 2.71241)

    def test_a_cell_models_file_alone_gives_its_motion_and_then_its_spiral(self):
        file = self.write(barkleys_cell(), "cell.cellml")
        self.assertMotion(self.launch({}, file=file), "rigid", RIGID[0])
        spiral = self.launch({"Task": "spiral"}, file=file)
        self.assertClose(spiral["omega"], REFERENCE[0.025][0], 1e-4)
        self.assertNotIn("twice", spiral.complaints)

    def test_a_cells_tip_does_not_depend_on_the_sign_of_its_voltage(self):
        rising, falling = (
            self.launch({"Task": "spiral"}, file=self.write(barkleys_cell(sign), "cell.cellml"))
            for sign in (1, -1))
        self.assertClose(falling["tip_values"][1], rising["tip_values"][1], 1e-3)
        self.assertClose(falling["core_radius"], rising["core_radius"], 1e-2)

    def test_a_cells_spiral_starts_from_fields_on_a_sheet(self):
        fields = {"Task": "spiral",
                  "Model/Initial fields": "-35+50*tanh(60*y); 0.3-0.3*tanh(30*x)"}
        spiral = self.launch(fields, file=self.write(barkleys_cell(), "cell.cellml"))
        self.assertClose(spiral["omega"], REFERENCE[0.025][0], 1e-4)

    def test_a_cells_extent_stays_that_of_the_fronts_end_after_newtons_method(self):
        file = self.write(barkleys_cell(), "cell.cellml")
        rough, tight = (self.launch({TOLERANCE: value}, file=file) for value in (1e-2, 1e-4))
        self.assertEqual((rough["method"], tight["method"]), ("simulation", "Newton"))
        self.assertAlmostEqual(tight["tip_extent"], rough["tip_extent"],
                               delta=tight["tip_extent_error"] + rough["tip_extent_error"])

    def test_a_hole_or_a_start_without_a_tip_gets_no_verdict(self):
        self.assertIn("no tip",
                      self.launch(MOTION | {"Model/Initial fields": "0; 0"}, status=3)["status"])
        self.assertIn("one free tip", self.launch(MOTION | {"Domain/Hole": 2}, status=2).complaints)


class RoughCheck(ProgramTest):
    def test_the_default_run_says_whether_its_spiral_is_stable(self):
        self.assertEqual(self.launch({})["stability"], "stable")
        unstable = self.launch(MEANDERING)
        self.assertIs(unstable["stable"], False)
        self.assertIn("Task = motion", unstable.printed)
        self.assertEqual(self.launch({"Stability/Rough check": "false"})["stability"],
                         "not checked")
