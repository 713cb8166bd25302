"""Paced cables, and the steady waves of cell models."""

from dataclasses import replace

from cell_models import CHANNELS, Component, cellml, membrane
from harness import ROOT, TOLERANCE, ProgramTest

EXAMPLE = ROOT / "prm" / "cells" / "beeler-reuter.cellml"
PACE = {"Task": "pace"}
ROUGH = PACE | {TOLERANCE: 1e-2}
CHANGES = "Model/cellml/Constants"
PULSE = {"Task": "pulse", "Pulse/Dispersion curve": "false", TOLERANCE: 1e-3}
# By a uniform grid with differences of order 4 and Rush-Larsen steps: to 0.1% and to 0.2%.
SPEED, DURATION = 0.04802, 288.94


def with_components(*components, instead_of=None):
    others = [one for one in CHANNELS if one.name != instead_of]
    return cellml([membrane(), *others, *components])


class Pacing(ProgramTest):
    def assertWithinBar(self, result, key, expected, uncertainty):
        self.assertLessEqual(abs(result[key] - expected),
                             result[key + "_error"] + uncertainty * expected)

    def test_one_beat_meets_the_reference_on_one_rank_and_two(self):
        result = self.launch(PACE, file=EXAMPLE)
        self.assertWithinBar(result, "speed", SPEED, 1e-3)
        self.assertWithinBar(result, "duration", DURATION, 2e-3)
        self.assertLess(result["speed_error"], 1e-3 * SPEED)
        self.assertEqual(self.launch(PACE, file=EXAMPLE, ranks=2)["speed"], result["speed"])

    def test_barkleys_cable_has_the_speed_of_his_pulse(self):
        for tolerance in (1e-3, 1e-6):
            result = self.launch(PACE | {TOLERANCE: tolerance, "Pace/Length": 100})
            self.assertWithinBar(result, "speed", 4.12630786, 1e-8)

    def test_the_speed_goes_with_the_root_of_the_diffusion(self):
        result = self.launch(ROUGH | {"Model/Diffusion": 0.004, "Pace/Length": 4}, file=EXAMPLE)
        self.assertWithinBar(result, "speed", 2 * SPEED, 1e-3)

    def test_fast_pacing_gives_alternans_and_then_block(self):
        result = self.launch(ROUGH | {"Pace/Cycle lengths": "400, 290, 150", "Pace/Beats": 6,
                                      "Pace/Length": 1}, file=EXAMPLE)
        self.assertEqual(result["alternans_cycle_lengths"], [290])
        self.assertEqual(result["block_cycle_lengths"], [150])
        rows = result.table("restitution.csv")
        self.assertEqual([row["beat"] for row in rows], 3 * [1, 2, 3, 4, 5, 6])
        self.assertClose(rows[4]["duration"] + rows[5]["interval"], 400, 1e-3)
        self.assertEqual({row["speed"] for row in rows if row["status"] == "block"}, {None})
        self.assertEqual(self.show(result.directory), {"potential.png", "restitution.png"})

    def test_a_cell_is_told_that_it_carries_no_wave_or_fires_by_itself(self):
        for task in (ROUGH, PULSE):
            weak = self.launch(task | {CHANGES: "sodium.g_Na = 0, calcium.g_s = 0"}, file=EXAMPLE,
                               status=3)
            self.assertIn("carries no wave", weak["status"])
        early = self.launch(ROUGH | {CHANGES: "membrane.V = -55"}, file=EXAMPLE, status=3)
        self.assertIn("fires by itself", early["status"])

    def test_a_voltage_that_rests_at_zero_and_falls(self):
        old = membrane()
        mirrored = Component(
            "membrane", [*(text.removesuffix(" -84.624") for text in old.variables), "E mV 0"],
            [old.equations[0], "V == -84.624 - E",
             "d(E) == (plus(i_Na, i_s, i_K1, i_x1) - pulse)/C"])
        result = self.launch(ROUGH, file=self.write(cellml([mirrored, *CHANNELS])))
        self.assertEqual(result["voltage"], "membrane.E")
        self.assertWithinBar(result, "speed", SPEED, 1e-3)
        self.assertWithinBar(result, "duration", DURATION, 2e-3)

    def test_a_steady_pulse_holds_what_drifts_and_keeps_a_markov_chains_sum(self):
        """The gate h is a chain of two states, and sodium is in two compartments."""
        gate = next(one for one in CHANNELS if one.name == "h_gate")
        chain = replace(gate, variables=[*gate.variables, "closed dimensionless 0.012"],
                        equations=[*gate.equations[:2], "d(h) == alpha*closed - beta*h",
                                   "d(closed) == beta*h - alpha*closed"])
        store = Component("store", ["time ms", "i_Na uA_per_cm2", "near molar 0.01",
                                    "bulk molar 0.01"],
                          ["d(near) == -1e-6*i_Na - (near - bulk)",
                           "d(bulk) == 0.02*(near - bulk) - 1e-6*(bulk - 0.008)"])
        file = self.write(with_components(chain, store, instead_of="h_gate"))
        result = self.launch(PULSE, file=file)
        self.assertEqual(result["held"], ["store.bulk"])
        self.assertEqual(result["conserved_sums"], "h_gate.h + h_gate.closed = 1")
        self.assertClose(result["speed"], SPEED, 3e-3)

    def test_a_wave_train_agrees_with_steady_pacing(self):
        paced = self.launch(PACE | {"Pace/Cycle lengths": 400, "Pace/Beats": 8}, file=EXAMPLE)
        train = self.launch(PULSE | {"Pulse/Wavelength": 400 * paced["speed"]}, file=EXAMPLE)
        self.assertClose(train["speed"], paced["speed"], 5e-4)
        self.assertGreater(train["speed"], 1.003 * SPEED)

    def test_the_pulse_ends_where_pacing_fails(self):
        weak = "calcium.g_s = 0"
        fold = self.launch(PULSE | {CHANGES: weak, "Continuation/Parameter": "sodium.g_Na"},
                           file=EXAMPLE)["critical_value"]
        for factor, status in ((1.05, 0), (0.95, 3)):
            self.launch(ROUGH | {CHANGES: f"{weak}, sodium.g_Na = {factor * fold}"}, file=EXAMPLE,
                        status=status)
