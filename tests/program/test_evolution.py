"""Time-dependent freezing and direct simulation."""

import cmath
import math
import os

from harness import DRIFT, EPSILON, REFERENCE, ROOT, SMALL, TOLERANCE, ProgramTest

EVOLVE = SMALL | {"Task": "evolve", "Evolve/Pictures": 1}
OMEGA, RADIUS, _ = REFERENCE[0.04]


def tip_path(result):
    return [complex(row["tip_x"], row["tip_y"]) for row in result.table("evolution.csv")]


def lines_of(result):
    """As the baseline prints them."""
    return "\n".join(f"{row['time']} {row['tip_x']} {row['tip_y']}"
                     for row in result.table("evolution.csv"))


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

    def test_a_stationary_start_is_found_in_kinetics_with_a_step(self):
        model = ROOT / "prm/models/mitchell-schaeffer.prm"
        disk = {"Domain/Shape": "disk", "Domain/Radius": 12, TOLERANCE: 1e-2}
        rigid = self.launch(disk | {"Stability/Rough check": "false"}, file=model)
        rows = self.launch(disk | {"Task": "evolve", "Evolve/Start": "stationary",
                                   "Evolve/End time": 1}, file=model).table("evolution.csv")
        self.assertClose(rows[0]["mu1"], rigid["omega"], 0.03)

    def test_freezing_settles_and_a_stationary_solve_takes_over(self):
        frozen = self.launch(EVOLVE | {"Evolve/End time": 32, "Evolve/Time step": 0.02})
        self.assertClose(frozen["omega"], OMEGA, 1e-3)
        stationary = self.launch({EPSILON: 0.04, "Start from": frozen.directory, TOLERANCE: 1e-6})
        self.assertNotIn("sketch", stationary.printed)
        self.assertClose(stationary["omega"], OMEGA, 2e-6)

    def test_a_direct_simulation_follows_the_frozen_path(self):
        common = EVOLVE | {"Evolve/Start": "stationary", "Evolve/End time": 8,
                           "Mesh/Resolution": 0.003}
        frozen = self.launch(common, ranks=2)
        for scheme in ({}, {"Evolve/Scheme": "crank-nicolson", "Evolve/Time step": 0.004}):
            direct = self.launch(common | {"Evolve/Freezing": "off"} | scheme)
            self.assertClose(direct["omega"], OMEGA, 1e-3)
            self.assertClose(direct["core_radius"], RADIUS, 3e-3)
            self.assertLess(abs(tip_path(direct)[-1] - tip_path(frozen)[-1]), 0.01)

    def test_a_simulation_meets_its_tolerance_and_is_the_same_on_three_ranks(self):
        one, three = (self.launch({"Evolve/Pictures": 3}, file=ROOT / "prm" / "evolve-direct.prm",
                                  ranks=ranks) for ranks in (1, 3))
        self.assertClose(one["omega"], OMEGA, 1e-4)
        self.assertLess(abs(one["omega"] - OMEGA), one["omega_error"])
        self.assertLess(abs(tip_path(one)[-1] - tip_path(three)[-1]), 1e-5)

    def test_the_error_bar_holds_where_the_errors_of_mesh_and_transient_cancel(self):
        result = self.launch({EPSILON: 0.025, "Domain/Radius": 9, "Evolve/End time": 30,
                              "Evolve/Pictures": 1}, file=ROOT / "prm" / "evolve-direct.prm")
        self.assertLess(abs(result["omega"] - REFERENCE[0.025][0]), result["omega_error"])

    def test_the_domain_follows_a_flower_that_is_wider_than_itself(self):
        """The values are the baseline's, on two grids. The flower is 10.2 across."""
        result = self.launch({"Domain/Radius": 8, "Evolve/Pictures": 1},
                             file=ROOT / "prm" / "meander.prm")
        fit = self.fit_tip(lines_of(result), 30, "--flower", 1.7)
        self.assertClose(fit["modulation_period"], 3.72374, 3e-4)
        self.assertAlmostEqual(fit["flower_frequency"], -0.077955, delta=2e-4)
        for row in result.table("evolution.csv")[100:]:
            tip = complex(row["tip_x"] - row["shift_x"], row["tip_y"] - row["shift_y"])
            self.assertLess(abs(tip), 4)

    def test_the_oregonator_as_written_follows_the_baseline(self):
        """Its pole lies 0.004 below the activator's least value."""
        start = "0.005+0.4*(1+tanh(y/0.16)); 0.01+0.15/1.4*(1+tanh(x/0.16))"
        result = self.launch({
            "Task": "evolve", "Model/Name": "expression", "Model/Initial fields": start,
            "Model/expression/Constants": "epsilon=0.05, f=1.4, q=0.002",
            "Model/expression/Reaction": "(u - u^2 - f*v*(u-q)/(u+q))/epsilon; u - v",
            "Model/expression/Tip": "0.2; 0.1", "Domain/Shape": "box", "Domain/Width": 8,
            "Domain/Height": 8, "Evolve/Freezing": "off", "Evolve/End time": 0.6,
            "Evolve/Pictures": 1, TOLERANCE: 1e-2})
        printed = self.succeed(os.environ["SPIRULA_BASELINE"], "model=oregonator", "side=8",
                               "spacing=0.08", "step=0.0005", "end=0.6")
        _, x, y = map(float, printed.splitlines()[-1].split())
        self.assertLess(abs(tip_path(result)[-1] - complex(x, y)), 0.02)

    def test_a_mesh_that_follows_a_finger_keeps_it_on_the_circle_of_the_frozen_one(self):
        common = {"Task": "evolve", EPSILON: 0.075, "Domain/Shape": "box", "Domain/Width": 120,
                  "Domain/Tip position": 0.2, "Evolve/Freezing": "off", "Evolve/End time": 12,
                  "Evolve/Start": "stationary", "Evolve/Pictures": 1, TOLERANCE: 1e-3}
        direct = self.launch(common, ranks=2)
        frame = self.launch(common | {"Evolve/Freezing": "tip", "Evolve/End time": 0.1})
        first = frame.table("evolution.csv")[0]
        omega, velocity = first["mu1"], complex(first["mu2"], first["mu3"])
        rigid = velocity * (cmath.exp(12j * omega) - 1) / (1j * omega)
        self.assertLess(abs(tip_path(direct)[-1] - rigid), 0.005 * abs(rigid))

    def test_the_drift_in_a_weak_field_is_the_predicted_one(self):
        """Switching the field on starts a weak meander, which takes four turns to die away."""
        predicted = complex(*self.launch(SMALL | {"Stability/Response": "true"})["drift_velocity"])
        self.assertClose(predicted, DRIFT, 1e-3)
        field = 0.01
        result = self.launch(EVOLVE | {"Evolve/Start": "stationary", "Evolve/Freezing": "off",
                                       "Mesh/Resolution": 0.004, "Evolve/Field": field,
                                       "Evolve/End time": 40})
        fit = self.fit_tip(lines_of(result), 24, "--drift")
        self.assertClose(complex(*fit["drift"]), field * DRIFT, 5e-3)

    def test_a_scheme_that_does_not_suit_the_frame_is_refused(self):
        for scheme, freezing in (("explicit", "template"), ("crank-nicolson", "follow")):
            result = self.launch(EVOLVE | {"Evolve/Scheme": scheme, "Evolve/Freezing": freezing},
                                 status=2)
            self.assertIn(f"Evolve/Scheme = {scheme} cannot go with", result.complaints)

    def test_too_long_a_step_exits_3(self):
        result = self.launch(EVOLVE | {"Evolve/Time step": 0.5}, status=3)
        self.assertIn("Evolve/Time step", result.complaints)
