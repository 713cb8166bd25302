"""Time-dependent freezing and direct simulation."""

import math

from harness import DRIFT, EPSILON, REFERENCE, SMALL, TOLERANCE, ProgramTest

EVOLVE = SMALL | {"Task": "evolve", "Evolve/Pictures": 1}
OMEGA, RADIUS, _ = REFERENCE[0.04]


def tip_path(result):
    return [complex(row["tip_x"], row["tip_y"]) for row in result.table("evolution.csv")]


class Evolution(ProgramTest):
    def test_second_order_in_the_time_step(self):
        for freezing in ("minimal", "template", "tip"):
            ends = [
                tip_path(self.launch(EVOLVE | {
                    "Evolve/Freezing": freezing, "Evolve/End time": 0.6, "Evolve/Time step": step,
                    "Evolve/Adapt mesh": "false", TOLERANCE: 1e-2}))[-1]
                for step in (0.01, 0.005, 0.0025)
            ]
            order = math.log2(abs(ends[0] - ends[1]) / abs(ends[1] - ends[2]))
            self.assertAlmostEqual(order, 2, delta=0.2, msg=freezing)

    def test_freezing_settles_and_a_stationary_solve_takes_over(self):
        frozen = self.launch(EVOLVE | {"Evolve/End time": 32, "Evolve/Time step": 0.02})
        self.assertClose(frozen["omega"], OMEGA, 1e-3)
        stationary = self.launch({EPSILON: 0.04, "Start from": frozen.directory, TOLERANCE: 1e-6})
        self.assertNotIn("sketch", stationary.printed)
        self.assertClose(stationary["omega"], OMEGA, 2e-6)

    def test_a_direct_simulation_follows_the_frozen_path(self):
        common = EVOLVE | {"Evolve/Start": "stationary", "Evolve/End time": 8,
                           "Mesh/Resolution": 0.003}
        direct = self.launch(common | {"Evolve/Freezing": "off", "Evolve/Time step": 0.004})
        self.assertClose(direct["omega"], OMEGA, 1e-3)
        self.assertClose(direct["core_radius"], RADIUS, 3e-3)
        frozen = self.launch(common, ranks=2)
        self.assertLess(abs(tip_path(direct)[-1] - tip_path(frozen)[-1]), 0.01)

    def test_the_drift_in_a_weak_field_is_the_predicted_one(self):
        """Switching the field on starts a weak meander, which takes four turns to die away."""
        predicted = complex(*self.launch(SMALL | {"Stability/Response": "true"})["drift_velocity"])
        self.assertClose(predicted, DRIFT, 1e-3)
        field = 0.01
        result = self.launch(EVOLVE | {"Evolve/Start": "stationary", "Evolve/Freezing": "off",
                                       "Mesh/Resolution": 0.004, "Evolve/Field": field,
                                       "Evolve/End time": 40})
        path = "\n".join(f"{row['time']} {row['tip_x']} {row['tip_y']}"
                         for row in result.table("evolution.csv"))
        self.assertClose(complex(*self.fit_tip(path, 24, "--drift")["drift"]), field * DRIFT, 5e-3)

    def test_too_long_a_step_exits_3(self):
        result = self.launch(EVOLVE | {"Evolve/Time step": 0.5}, status=3)
        self.assertIn("Evolve/Time step", result.complaints)
