"""The plain simulator makes the reference values again, and checks a model that has none."""

import cmath
import os
import subprocess

from harness import DRIFT, EPSILON, REFERENCE, ProgramTest

BASELINE = os.environ["SPIRULA_BASELINE"]


class Baseline(ProgramTest):
    def simulate(self, **options):
        return self.succeed(BASELINE, *(f"{name}={value}" for name, value in options.items()))

    def test_the_references_for_a_small_core_and_its_drift(self):
        saved = self.scratch / "fields"
        grid = {"epsilon": 0.04, "side": 24, "spacing": 0.16, "step": 0.005}
        circle = self.fit_tip(self.simulate(**grid, end=55, save=saved), 40)
        self.assertClose(circle["omega"], REFERENCE[0.04][0], 2e-5)
        self.assertClose(circle["core_radius"], REFERENCE[0.04][1], 2e-4)
        dx, dy = circle["centre"]
        path = self.simulate(**grid, **{"from": saved}, dx=dx, dy=dy, field=0.01, end=45)
        self.assertClose(complex(*self.fit_tip(path, 25, "--drift")["drift"]), 0.01 * DRIFT, 2e-3)

    def test_spirula_agrees_on_drift_in_a_gradient_and_under_resonant_forcing(self):
        saved, gradient, amplitude = self.scratch / "fields", 1e-4, 2e-4
        grid = {"epsilon": 0.04, "b": 0.01, "side": 24, "spacing": 0.2, "step": 0.008}
        circle = self.fit_tip(self.simulate(**grid, end=55, save=saved), 40)
        dx, dy = circle["centre"]
        grid |= {"from": saved, "dx": dx, "dy": dy, "end": 50, "varied": "b"}
        result = self.launch({EPSILON: 0.04, "Stability/Response": "true"})

        path = self.simulate(**grid, gradient=gradient)
        self.assertClose(complex(*self.fit_tip(path, 25, "--drift")["drift"]),
                         gradient * complex(*result["gradient_drift"]["b"]), 0.02)

        path = self.simulate(**grid, amplitude=amplitude, frequency=circle["omega"])
        time, x, y = map(float, path.split()[:3])
        start = cmath.rect(1, cmath.phase(complex(x, y)) - circle["omega"] * time)
        self.assertClose(complex(*self.fit_tip(path, 25, "--drift")["drift"]),
                         amplitude * start * complex(*result["resonant_drift"]["b"]), 0.02)

    def test_the_reference_for_a_flower(self):
        flower = self.fit_tip(self.simulate(a=0.67, b=0.05, epsilon=0.02, dx=-2.5, dy=-3.6, side=30,
                                            spacing=0.16, step=0.005, end=70), 30, "--flower", 1.7)
        self.assertClose(flower["modulation_period"], 3.72374, 3e-5)
        self.assertAlmostEqual(flower["flower_frequency"], -0.077955, delta=2e-5)

    def test_spirula_agrees_on_fitzhugh_nagumo(self):
        path = self.simulate(model="fitzhugh-nagumo", side=60, spacing=0.4, step=0.025, end=250,
                             every=0.2)
        result = self.launch({"Model/Name": "fitzhugh-nagumo"})
        self.assertClose(self.fit_tip(path, 180)["omega"], result["omega"], 2e-4)

    def test_bad_options_are_refused(self):
        good = ["side=24", "spacing=0.2", "step=0.008", "end=1"]
        for bad, phrase in (("eps=0.04", "no option eps"), ("step=0.01", "must be below"),
                            ("a=0,7", "must be a number"), ("from=gone", "has no fields")):
            process = subprocess.run([BASELINE, *good, bad], capture_output=True, text=True)
            self.assertEqual(process.returncode, 2)
            self.assertIn(phrase, process.stderr)
