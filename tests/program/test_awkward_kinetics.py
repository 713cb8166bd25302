"""Ordinary models with a trait that is hard on Newton's method, or on the search for a wave."""

import math

from harness import QUICK_PULSE, REFERENCE, TOLERANCE, ProgramTest

F = "u*(1-u)*(u-(v+0.01)/0.75)/0.025"
BARKLEY_SPEED = 4.12630786
CHAIN = {"Model/expression/Definitions": "q = u*w - (1-u)*v",
         "Model/expression/Initial state": "0; 0; 1"}


def typed(*rates):
    """Only u diffuses."""
    return {"Model/Name": "expression", "Model/expression/Reaction": "; ".join(rates),
            "Model/expression/Variables": ", ".join("uvwz"[:len(rates)]),
            "Model/Diffusion": "1" + ", 0" * (len(rates) - 1)}


class AwkwardKinetics(ProgramTest):
    def assertSpeed(self, model, speed, uncertainty=1e-8):
        result = self.launch(model | QUICK_PULSE | {TOLERANCE: 1e-5})
        self.assertLess(abs(result["speed"] - speed), result["speed_error"] + uncertainty)
        self.assertLess(result["speed_error"], 1e-5 * speed)
        return result

    def assertBarkleys(self, result):
        omega, radius, _ = REFERENCE[0.025]
        self.assertLess(abs(result["omega"] - omega), result["omega_error"])
        self.assertLess(abs(result["core_radius"] - radius), result["core_radius_error"] + 1e-6)

    def test_a_chain_of_comparisons(self):
        self.assertSpeed(typed(F, "if(2<u<3, 2*u, u)-v"), BARKLEY_SPEED)

    def test_a_kink_at_the_rest_state(self):
        self.assertSpeed(typed(F + " - 20*min(u, 0)", "max(u, 0)-v"), BARKLEY_SPEED)

    def test_a_conserved_sum_is_held_and_named(self):
        result = self.assertSpeed(typed(F, "q", "-q") | CHAIN, BARKLEY_SPEED)
        self.assertEqual(result["conserved_sums"], "v + w = 1")
        self.assertBarkleys(self.launch(typed(F, "q", "-q") | CHAIN))

    def test_a_sums_weights_follow_the_constants_along_a_branch(self):
        """With w in other units, the equations stay Barkley's."""
        rows = self.launch(typed(F, "q", "-q/k") | {
            "Model/expression/Definitions": "q = u*(1+k*w) - (1-u)*v", TOLERANCE: 1e-3,
            "Model/expression/Constants": "k=1", "Task": "continuation",
            "Continuation/Parameter": "k", "Continuation/Values": "1.5"}).table("branch.csv")
        self.assertLess(abs(rows[0]["omega"] - REFERENCE[0.025][0]), rows[0]["omega_error"])

    def test_a_sum_that_cannot_be_held_is_not_called_a_lack_of_rest(self):
        status = self.launch(typed(F, "u-v", f"-{F}") | QUICK_PULSE, status=3)["status"]
        self.assertIn("rest states form a family", status)
        self.assertNotIn("no stable rest state", status)

    def test_a_species_that_never_changes_lets_an_evolution_end(self):
        """It acts on the activator, so the adjoint has a source in it."""
        rate = F.replace("0.025", "0.04").replace("v+0.01", "v+0.01+w")
        result = self.launch(typed(rate, "u-v", "0") | {
            "Task": "evolve", "Evolve/Start": "stationary", "Evolve/End time": 7,
            "Evolve/Pictures": 1, "Evolve/Freezing": "off", "Domain/Radius": 7, TOLERANCE: 1e-2})
        self.assertClose(result["omega"], REFERENCE[0.04][0], 1e-2)

    def test_a_slow_species(self):
        for rate in (1e-4, 1e-7):
            self.assertSpeed(typed(F, "u-v", f"{rate}*(u-w)"), BARKLEY_SPEED)
        result = self.launch(typed(F, "u-v", "1e-3*(u-w)"))
        self.assertBarkleys(result)
        self.assertNotIn("simulating", result.printed)

    def test_a_steep_switch(self):
        """A far steeper switch is nearly a step."""
        for tip in ({}, {"Model/expression/Tip": "auto"}):
            self.assertSpeed(typed(F, "1/(1+exp(-(u-0.5)/2e-3))-v") | tip, 4.30696, 5e-6)
        self.assertSpeed(typed(F, "1/(1+exp(-(u-0.5)/2e-4))-v"), 4.30696, 2e-5)

    def test_zero_over_zero_at_rest_however_it_is_written(self):
        for rate in (f"{F}*u/(exp(u)-1)", f"{F}*(u/(exp(u)-1))", f"{F}*(u/(_e^u-1))",
                     f"{F}*(u*exp(u)/(exp(2*u)-exp(u)))"):
            with self.subTest(rate):
                self.assertSpeed(typed(rate, "u-v"), 3.66609, 5e-6)

    def test_a_simulation_may_overshoot_where_a_root_has_no_value(self):
        omega = REFERENCE[0.025][0]
        for rate in ("sqrt(u)^2-v", "(u^1.25)^0.8-v"):
            with self.subTest(rate):
                result = self.launch(typed(F, rate) | {"Task": "motion"})
                self.assertEqual(result["motion"], "rigid")
                self.assertLess(abs(result["period"] - 2 * math.pi / omega), result["period_error"])
        evolved = self.launch(typed(F, "sqrt(u)^2-v") | {
            "Task": "evolve", "Evolve/Freezing": "off", "Evolve/Pictures": 1, TOLERANCE: 1e-2,
            "Domain/Radius": 10})
        self.assertClose(evolved["omega"], omega, 1e-2)

    def test_a_pulse_needs_no_epsilon_unless_that_is_asked_for(self):
        model = typed(F.replace("0.025", "tau"), "u-v") | {
            "Model/expression/Constants": "tau=0.025", "Task": "pulse",
            "Pulse/Dispersion curve": "false"}
        result = self.launch(model)
        self.assertClose(result["speed"], BARKLEY_SPEED, 1e-8)
        self.assertIn("no fold is looked for", result.printed)
        self.assertIn("tau", self.launch(model | {"Continuation/Parameter": "eps"},
                                         status=2).complaints)
