"""The output, read by ParaView itself, and the scripts that draw it."""

import sys

from harness import EPSILON, ROOT, SMALL, TOLERANCE, ProgramTest

SCRIPTS = ROOT / "source" / "scripts"
# By default the server resets when its last client leaves, and ParaView connects several times.
WITH_DISPLAY = ("xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset")
LAGRANGE_QUADRILATERAL = 70


class Pictures(ProgramTest):
    def test_a_branch_opens_after_a_resume_on_more_ranks_and_a_move(self):
        settings = SMALL | {"Task": "continuation", "Continuation/Values": "0.04"}
        output = self.launch(settings, output=self.scratch / 'a "<b>" & #c,é').directory
        result = self.launch(settings | {"Continuation/Values": "0.04, 0.0400000001"}, "--resume",
                             output=output, ranks=2)
        radius = result["core_radius"]
        moved = output.rename(self.scratch / "moved")
        steps = self.probe(moved)
        self.assertEqual([step["label"] for step in steps], [0.04, 0.0400000001])
        self.assertEqual([step["ranks"] for step in steps], [[0, 0], [0, 1]])
        self.assertEqual(steps[1]["cell_type"], LAGRANGE_QUADRILATERAL)
        self.assertLessEqual({"error_indicator", "level"}, set(steps[1]["arrays"]))
        self.assertEqual(steps[1]["marker_kinds"], [0, 1])
        self.assertClose(steps[1]["marker_bounds"][1], radius, 1e-3)
        self.assertClose(steps[1]["bounds"][1], 7, 1e-6)

        self.succeed(*WITH_DISPLAY, "pvpython", SCRIPTS / "render.py", moved)
        self.assertColourful(moved / "solution.png")
        self.succeed(sys.executable, SCRIPTS / "plot.py", moved)
        self.assertColourful(moved / "plot.png")

    def test_an_evolution_has_times_and_the_tips_path(self):
        result = self.launch(SMALL | {
            "Task": "evolve", "Evolve/End time": 1, "Evolve/Time step": 0.01, "Evolve/Pictures": 2,
            "Model/Name": "expression", "Model/expression/Variables": "Ca_2, h",
            "Model/expression/Reaction": "Ca_2*(1-Ca_2)*(Ca_2-(h+b)/a)/0.04; Ca_2-h"})
        steps = self.probe(result.directory, "Ca_2", "h")
        self.assertEqual([step["label"] for step in steps], [0, 0.5, 1])
        self.assertEqual(steps[2]["marker_kinds"], [0, 2])

    def test_a_pinned_spiral_is_drawn_without_a_tip(self):
        output = self.launch({"Domain/Hole": 2, TOLERANCE: 1e-3}).directory
        self.assertIn('NumberOfPoints="0"', (output / "steps" / "core-00000.vtp").read_text())
        self.succeed(*WITH_DISPLAY, "pvpython", SCRIPTS / "render.py", output)
        self.assertColourful(output / "solution.png")

    def test_an_arm_is_bent_into_the_plane_and_has_its_response_function(self):
        result = self.launch({EPSILON: 0.075, TOLERANCE: 1e-3, "Stability/Response": "true"})
        (step,) = self.probe(result.directory)
        self.assertIn("response_rotation_u", step["arrays"])
        # In mesh coordinates, the strip ends 10.5 inside the tip's circle.
        self.assertGreater(step["bounds"][3], 14)
