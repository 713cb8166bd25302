"""Wave trains, and runs that are cut short while they work in one dimension."""

import json
import signal

from harness import EPSILON, QUICK_PULSE, ROOT, TOLERANCE, ProgramTest
from typed_models import MODELS, Model

# The crude simulation of so fast a diffusion takes hours.
SLOW_SURVEY = {"Model/Diffusion": "1, 1e6"}


def typed(reaction, constants):
    return {"Model/Name": "expression", "Model/expression/Reaction": reaction,
            "Model/expression/Constants": constants, "Continuation/Parameter": "e"}


class Trains(ProgramTest):
    def test_unstable_trains_are_marked(self):
        """Past the shortest train, the slow branch is unstable."""
        result = self.launch({"Task": "pulse", "Pulse/Fold": "false"})
        rows = result.table("dispersion.csv")
        self.assertEqual({row["stability"] for row in rows if row["wavelength"] > 10}, {"stable"})
        self.assertEqual(rows[-1]["stability"], "unstable")
        self.assertEqual(self.show(result.directory), {"pulse.png"})

    def test_eckhaus_limit(self):
        """With c = 1.25, the wavenumber k is stable for k^2 < 1/(3 + 2 c^2), or 0.404^2."""
        for wavelength, stability in ((16.5, "stable"), (14.5, "unstable")):
            result = self.launch(QUICK_PULSE | {"Pulse/Wavelength": wavelength},
                                 file=ROOT / "prm/models/ginzburg-landau-ring.prm")
            self.assertEqual(result["stability"], stability)


class Folds(ProgramTest):
    def fold_of(self, settings):
        return self.launch(QUICK_PULSE | {"Pulse/Fold": "true"} | settings)

    def assertSameFold(self, first, second, ratio=1):
        self.assertLess(abs(first["critical_value"] - ratio * second["critical_value"]),
                        first["critical_value_error"] + ratio * second["critical_value_error"])

    def test_mckeans_fold_has_its_exact_value(self):
        """The largest e at which the relation of Rinzel and Keller, Biophys. J. 13, 1313, has a
        root c; from SciPy."""
        result = self.fold_of(typed("heaviside(u-0.2) - u - v; e*u", "e=0.05"))
        self.assertLess(abs(result["critical_value"] - 0.64924104), result["critical_value_error"])
        self.assertLess(result["critical_value_error"], 1e-4)
        self.assertClose(result["fold_speed"], 1.0208978, 0.01)

    def test_a_fold_with_kinks_scales_with_the_unit_of_time(self):
        slow, fast = (self.fold_of(typed(
            f"{rate}*(abs(u+0.5)-abs(u-0.5)-u-v); e*(u+0.65-0.3*v)", f"e={0.02 * rate}"))
            for rate in (1, 3))
        self.assertSameFold(fast, slow, ratio=3)

    def test_a_fold_is_found_from_a_far_stronger_medium(self):
        self.assertSameFold(self.fold_of({EPSILON: 0.001}), self.fold_of({EPSILON: 0.05}))

    def test_a_weak_pulse_with_a_slow_wake_is_found_on_the_fast_branch(self):
        reaction = "e*(8*u*(1-u)*(u-0.15) - u*v); (0.002 + 0.2*v/(0.3+u))*(-v - 8*u*(u-1.15))"
        strong = self.fold_of(typed(reaction, "e=1"))
        for share in (1.05, 1.12):
            weak = self.fold_of(typed(reaction, f"e={share * strong['critical_value']}"))
            self.assertSameFold(weak, strong)
            self.assertGreater(weak["speed"], weak["fold_speed"])

    def test_a_long_train_next_to_the_fold_has_the_lone_pulses_speed(self):
        axon = Model.read(MODELS / "hodgkin-huxley.prm")
        axon.reactions[0] = f"0.0495816*({axon.reactions[0]})"
        model = axon.settings() | QUICK_PULSE | {TOLERANCE: 1e-3}
        self.assertClose(self.launch(model | {"Pulse/Wavelength": 137})["speed"],
                         self.launch(model)["speed"], 2e-3)

    def test_a_train_next_to_the_shortest_is_on_the_fast_branch(self):
        model = QUICK_PULSE | {TOLERANCE: 1e-3}
        file = ROOT / "prm/models/mitchell-schaeffer.prm"
        rows = self.launch(model | {"Pulse/Dispersion curve": "true"}, file=file).table(
            "dispersion.csv")
        shortest = min(rows, key=lambda row: row["wavelength"])
        train = self.launch(model | {"Pulse/Wavelength": 1.01 * shortest["wavelength"]}, file=file)
        self.assertGreater(train["speed"], shortest["speed"])

    def test_a_pulse_that_lives_only_in_a_crude_simulation_leads_to_a_verdict(self):
        model = {"Model/Name": "fitzhugh-nagumo", "Model/fitzhugh-nagumo/gamma": 0.5,
                 "Model/fitzhugh-nagumo/epsilon": 0.225, "Model/fitzhugh-nagumo/beta": 1.1}
        self.assertIn("No spiral exists", self.launch(model, status=3).complaints)

    def test_no_stride_jumps_past_the_fold_onto_a_pulse_with_negative_prey(self):
        eaten = "0.7*v*u^2/(5.7^2+u^2)"
        model = typed(f"e*(0.3*u*(1-u/108)-{eaten}); 0.05*{eaten}-0.012*v", "e=1")
        model["Model/Diffusion"] = "1, 0.1"
        fold = self.fold_of(model | {"Model/expression/Constants": "e=2"})["critical_value"]
        self.assertIn(f"activator is {fold:.5g} times as fast",
                      self.launch(model | QUICK_PULSE, status=3).complaints)

    def test_trains_are_followed_on_where_they_fall_short_of_the_tip(self):
        rows = self.launch(QUICK_PULSE | {"Pulse/Dispersion curve": "true"},
                           file=ROOT / "prm/models/hodgkin-huxley.prm").table("dispersion.csv")
        self.assertGreater(rows[-1]["wavelength"], 1.04 * min(row["wavelength"] for row in rows))


class CutShort(ProgramTest):
    def test_an_interrupted_run_keeps_the_speed_that_it_had(self):
        output = self.scratch / "output"
        self.stop_after("speed =", signal.SIGINT, {"Task": "pulse"}, output)
        summary = json.loads((output / "summary.json").read_bytes())
        self.assertClose(summary["speed"], 4.12630786, 1e-8)

    def test_a_check_makes_no_survey(self):
        self.assertIn("is valid", self.launch(SLOW_SURVEY, "--check").printed)

    def test_a_survey_breaks_its_silence_and_keeps_to_a_time_limit(self):
        with self.running(SLOW_SURVEY, self.scratch / "output", until="looking for a plane wave"):
            pass
        for ranks in (1, 2):
            (row,) = self.launch({
                "Task": "sweep", "Sweep/Values": "D_v = 1e6", "Sweep/Time limit": 0.5,
                "Sweep/Ranks per case": ranks}, ranks=ranks).table("sweep.csv")
            self.assertEqual(row["outcome"], "late")
