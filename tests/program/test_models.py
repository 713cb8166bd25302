"""Cold starts in the models of prm/models, in the form that their authors gave them."""

import itertools
import math
import os
import random
import re

from harness import QUICK_PULSE, REFERENCE, TOLERANCE, ProgramTest
from typed_models import MODELS, Model

# omega and its relative uncertainty. doc/models.md names the sources.
KNOWN = {
    "aliev-panfilov": (0.2439116, 1e-6),
    "brusselator": (0.93017, 3e-5),
    "fitzhugh-nagumo-slow": (0.301546, 2e-5),
    "ginzburg-landau-dispersive": (0.14799980, 1e-7),
    "ginzburg-landau-ring": (0.18380136, 1e-7),
    "karma": (60.04, 1e-3),
    "lambda-omega": (0.90823645, 1e-7),
    "oregonator": (4.06664, 3e-6),
    # From tests/baseline/rigid_oregonator.py 40 128 60 192; the doubt is in its small disk.
    "oregonator-meandering": (2.503976, 1e-5),
    "roessler": (1.07312, 2e-5),
}
BARKLEY = Model(["u", "v"], [[1, 0], [0, 0]], "a=0.75, b=0.01, epsilon=0.025", "",
                ["u*(1-u)*(u-(v+b)/a)/epsilon", "u-v"], [])
CONSTANTS = "Model/expression/Constants"
FITZHUGH_NAGUMO = {"Model/Name": "fitzhugh-nagumo", "Model/fitzhugh-nagumo/gamma": 0.5,
                   TOLERANCE: 1e-3}


class ModelTest(ProgramTest):
    def solve(self, name, settings=None, **options):
        return self.launch(settings or {}, file=MODELS / f"{name}.prm", **options)

    def assertWithinErrorBar(self, result, omega, uncertainty, time=1):
        self.assertLessEqual(result["omega_error"], 1e-4 * result["omega"])
        self.assertClose(result["omega"] * time, omega,
                         2 * result["omega_error"] / result["omega"] + uncertainty)


class References(ModelTest):
    def test_smooth_models_match_within_twice_their_error_bars(self):
        for name, known in KNOWN.items():
            with self.subTest(name):
                result = self.solve(name)
                self.assertWithinErrorBar(result, *known)
                self.assertEqual(result["stable"], "meandering" not in name)

    def test_a_diffusion_matrix_on_two_ranks_gives_the_radial_equations_wavelength(self):
        result = self.solve("ginzburg-landau-dispersive", ranks=2)
        self.assertClose(result["wavelength"], 18.37509, 2e-4)
        self.assertLess(result["phase_velocity"], 0)

    def test_a_simulation_with_a_diffusion_matrix_finds_the_same_frequency(self):
        result = self.solve("ginzburg-landau-dispersive", {
            "Task": "evolve", "Evolve/Freezing": "off", "Evolve/End time": 250, "Domain/Radius": 25,
            "Evolve/Pictures": 1, "Model/expression/Tip": "0.3; 0", TOLERANCE: 1e-3})
        self.assertClose(result["omega"], KNOWN["ginzburg-landau-dispersive"][0], 2e-3)
        self.assertRegex((result.directory / "parameters.prm").read_text(), r"set Degree += 4\n")

    def test_steps_are_smoothed_by_less_until_the_tolerance_is_met(self):
        result = self.solve("fenton-karma", {TOLERANCE: 2e-2})
        self.assertClose(result["omega"], 0.0451, 2 * result["omega_error"] / 0.0451 + 5e-3)
        self.assertIn("2 steps", result["taming"])
        self.assertTrue(0 < result["taming_error"] < result["omega_error"] < 2e-2 * result["omega"])

    def test_a_weak_medium_has_the_spiral_that_a_branch_leads_to(self):
        """Its pulse is near its fold, though its Hakim-Karma number is low."""
        model = {"Model/Name": "expression", TOLERANCE: 1e-3, "Model/expression/Reaction":
                 "z*(8*u*(1-u)*(u-0.1) - u*v); (0.01 + 0.12*v/(0.3+u))*(-v - 8*u*(u-1.1))"}
        cold = self.launch(model | {CONSTANTS: "z=0.214", "Stability/Rough check": "false"})
        self.assertIn("relaxing a finger", cold.printed)
        self.assertSameOmega(cold, self.launch(model | {
            CONSTANTS: "z=0.3", "Task": "continuation", "Continuation/Parameter": "z",
            "Continuation/Values": 0.214}).table("branch.csv")[-1])

    def test_a_thin_pulse_far_from_its_fold_has_one_critical_point_from_either_side(self):
        model = {"Model/Name": "expression", TOLERANCE: 3e-3,
                 "Model/expression/Reaction": "z*(u*(1-u)*(u-0.3) - v); 0.0004*(u - 2*v)"}
        critical = self.launch(model | {CONSTANTS: "z=1.5", "Task": "critical",
                                        "Continuation/Parameter": "z"})
        verdict = self.launch(model | {CONSTANTS: "z=0.28"}, status=3).complaints
        factor = float(re.search(r"have to be ([\d.]+) times as fast", verdict)[1])
        self.assertClose(0.28 * factor, critical["critical_value"], 3e-3)

    def test_an_orbit_that_makes_no_train_leads_to_the_spiral_that_a_branch_does(self):
        """Roessler's cycle has two turns there, and May and Leonard's stalls at a saddle."""
        for name, fixed, varied, value in (("roessler", "a=0.2, b=0.2", "c", 2.94),
                                           ("may-leonard", "mu=1", "sigma", 1.13)):
            with self.subTest(name):
                cold = self.solve(name, {CONSTANTS: f"{fixed}, {varied}={value}"})
                last = self.solve(name, {"Task": "continuation", "Continuation/Values": value,
                                         "Continuation/Parameter": varied}).table("branch.csv")[-1]
                self.assertSameOmega(cold, last)

    def test_long_pulses_have_the_spirals_that_branches_lead_to(self):
        """The first meanders too widely for a simulation to find it, and the second breaks up."""
        for name, fixed, varied, start, value, diffusion in (
                ("aliev-panfilov", "k=11.79, epsilon=0.012, mu1=0.207, mu2=0.3", "a", 0.1, 0.058,
                 "1, 0.1"),
                ("brusselator", "A=1.65", "B", 6.8, 7.67, "1, 0")):
            with self.subTest(name):
                medium = {"Model/Diffusion": diffusion, TOLERANCE: 1e-3}
                cold = self.solve(name, medium | {CONSTANTS: f"{fixed}, {varied}={value}",
                                                  "Stability/Rough check": "false"})
                self.assertSameOmega(cold, self.solve(name, medium | {
                    CONSTANTS: f"{fixed}, {varied}={start}", "Task": "continuation",
                    "Continuation/Parameter": varied,
                    "Continuation/Values": value}).table("branch.csv")[-1])

    def test_a_pulse_with_a_step_has_its_exact_speed(self):
        """In McKean's model, a long pulse has a (3r^2 - 2cr - 1) = 1, where r is the positive
        root of r^3 - cr^2 - r - e/c."""
        result = self.launch(QUICK_PULSE | {
            "Model/Name": "expression", CONSTANTS: "e=0.05, a=0.15",
            "Model/expression/Reaction": "heaviside(u-a) - u - v; e*u"})
        self.assertLess(abs(result["speed"] - 1.9505124), result["speed_error"])
        self.assertLess(result["speed_error"], 1e-4 * result["speed"])
        self.assertIn("1 step", result["taming"])

    def test_a_frequency_that_hardly_depends_on_the_wavenumber(self):
        """The references are from the radial equation, by SciPy's solve_bvp out to 1200."""
        for beta, omega, wavenumber in ((0.35, 0.34962137, 0.032891), (0.3, 0.29990315, 0.017967)):
            result = self.solve("lambda-omega", {CONSTANTS: f"beta={beta}",
                                                 "Stability/Rough check": "false"})
            self.assertWithinErrorBar(result, omega, 1e-7)
            self.assertClose(result["wavelength"], math.tau * math.sqrt(0.1) / wavenumber, 0.01)

    def test_a_small_disk_and_its_boundarys_wavelength_agree_to_the_tolerance(self):
        coarse, fine = (self.solve("lambda-omega", {
            CONSTANTS: "beta=0.35", "Stability/Rough check": "false", "Domain/Shape": "disk",
            "Domain/Radius": 8, "Mesh/Most cycles": 6, TOLERANCE: tolerance})
            for tolerance in (1e-4, 1e-6))
        self.assertWithinErrorBar(coarse, fine["omega"], 1e-6)

    def test_a_cycle_of_saddles_has_the_frequency_of_its_simulation(self):
        stationary = self.solve("may-leonard", {TOLERANCE: 1e-3})
        simulated = self.solve("may-leonard", {
            "Task": "evolve", "Evolve/Freezing": "off", "Evolve/End time": 1200, TOLERANCE: 1e-2,
            "Evolve/Pictures": 1, "Domain/Radius": 0.4, "Model/expression/Tip": "0.3; 0.25"})
        self.assertClose(simulated["omega"], stationary["omega"], 2e-3)

    def test_a_frequency_that_hangs_on_the_domain_is_no_result(self):
        result = self.solve("gray-scott", {TOLERANCE: 1e-2}, status=3)
        self.assertIn("does not settle", result["status"])
        self.assertNotIn("omega", result.summary)


class Invariance(ModelTest):
    def test_every_order_of_the_species_gives_one_omega(self):
        model = Model.read(MODELS / "roessler.prm")
        for order in itertools.permutations(range(3)):
            with self.subTest(order):
                result = self.launch(
                    model.in_order(order).settings() | {"Model/expression/Tip": "auto"})
                self.assertWithinErrorBar(result, *KNOWN["roessler"])

    def test_units_from_1e_minus_9_to_1e9_give_one_omega(self):
        cases = [(BARKLEY, (REFERENCE[0.025][0], 1e-8))] * 2 + [
            (Model.read(MODELS / f"{name}.prm"), KNOWN[name])
            for name in ("aliev-panfilov", "brusselator", "ginzburg-landau-dispersive", "karma",
                         "oregonator-meandering")]
        for seed, (model, known) in enumerate(cases):
            with self.subTest(seed):
                scaled, time = model.shuffled_and_scaled(random.Random(seed))
                self.assertWithinErrorBar(self.launch(scaled.settings()), *known, time=time)

    def test_the_tip_that_the_summary_names_gives_the_same_core(self):
        model = Model.read(MODELS / "aliev-panfilov.prm").in_order([1, 0])
        chosen = self.launch(model.settings())
        self.assertEqual(chosen["tip_species"], ["v", "u"])
        given = self.launch(
            model.settings() | {"Model/expression/Tip": "{!r}; {!r}".format(*chosen["tip_values"])})
        self.assertClose(given["core_radius"], chosen["core_radius"], 1e-3)


class Starts(ModelTest):
    def test_an_s_shaped_branch_is_followed_through_both_folds(self):
        rows = self.solve("fitzhugh-nagumo-slow", {
            "Model/fitzhugh-nagumo/beta": 0.72, "Task": "continuation", TOLERANCE: 1e-3,
            "Continuation/Parameter": "beta", "Continuation/Most points": 14}).table("branch.csv")
        rises = [after["beta"] > before["beta"] for before, after in zip(rows, rows[1:])]
        self.assertEqual([way for way, _ in itertools.groupby(rises)], [True, False, True])

    def test_initial_fields_may_use_constants_and_have_the_other_chirality(self):
        result = self.solve("brusselator", {
            "Model/Initial fields": "A + tanh(r)*cos(theta)/2; B/A - tanh(r)*sin(theta)"})
        mirrored = self.solve("brusselator", {
            "Model/Initial fields": "A + tanh(r)*cos(theta)/2; B/A + tanh(r)*sin(theta)"}, ranks=2)
        self.assertWithinErrorBar(result, *KNOWN["brusselator"])
        self.assertWithinErrorBar(mirrored, *KNOWN["brusselator"])

    def test_two_equally_stable_states_make_the_spiral_that_a_simulation_shows(self):
        medium = {"Model/Name": "expression", CONSTANTS: "e=0.1", "Model/expression/Tip": "0; 0",
                  "Model/expression/Reaction": "u - u^3 - v; e*(u - 2*v)"}
        simulated = self.launch(medium | {
            "Task": "evolve", "Evolve/Freezing": "off", "Evolve/End time": 500, TOLERANCE: 1e-2,
            "Evolve/Pictures": 1, "Domain/Radius": 35})
        self.assertClose(self.launch(medium)["omega"], simulated["omega"], 2e-3)

    def test_a_weak_medium_is_simulated_on_a_mesh_that_does_not_block_its_wave(self):
        """The reference is from a branch that comes down from the critical point."""
        result = self.launch(FITZHUGH_NAGUMO | {
            "Model/fitzhugh-nagumo/epsilon": 0.1, "Model/fitzhugh-nagumo/beta": 1.30136,
            "Model/Initial fields": "-1.55+3.3*heaviside(-y)*heaviside(2-abs(x)); "
                                    "-0.4+heaviside(-x-2)*heaviside(-y)*exp(x/6)"})
        self.assertClose(result["omega"], 0.10898, 4e-3)

    def test_initial_fields_lead_to_a_core_that_is_wider_than_their_simulation(self):
        for epsilon in (0.065, 0.075, 0.079):
            result = self.launch({"Model/barkley/epsilon": epsilon, TOLERANCE: 1e-3,
                                  "Model/Initial fields": "heaviside(y); 0.375*heaviside(x)"})
            self.assertClose(result["omega"], REFERENCE[epsilon][0], 1e-3 + REFERENCE[epsilon][2])

    def test_a_wide_pulse_is_not_refused_for_a_wider_one_of_another_medium(self):
        result = self.launch(FITZHUGH_NAGUMO | QUICK_PULSE | {
            "Model/fitzhugh-nagumo/epsilon": 0.05, "Model/fitzhugh-nagumo/beta": 0.5,
            "Pulse/Wavelength": 80})
        self.assertTrue(10 < result["width"] < 70)

    def test_a_spiral_without_the_chosen_tip_has_a_frequency_and_a_warning(self):
        result = self.solve("karma", {CONSTANTS: "Re=1.8", TOLERANCE: 1e-3})
        self.assertLess(result["omega_error"], 1e-3 * result["omega"])
        self.assertNotIn("core_radius", result.summary)
        self.assertIn("no core radius", result.complaints)

    def test_constants_named_a_and_b_do_not_bring_in_barkleys_tip(self):
        selkov = {"Model/Name": "expression", "Model/Diffusion": "1, 1", TOLERANCE: 1e-3,
                  "Domain/Shape": "disk", "Domain/Radius": 20, "Boundary/Activator": "neumann"}
        results = [self.launch(selkov | {
            CONSTANTS: f"{a}=0.06, {b}=0.6",
            "Model/expression/Reaction": f"-u+{a}*v+u^2*v; {b}-{a}*v-u^2*v"})
            for a, b in ("ab", "pq")]
        self.assertEqual(results[0]["tip_values"], results[1]["tip_values"])
        self.assertClose(results[0]["omega"], results[1]["omega"], 1e-9)

    def test_a_graded_response_does_not_hide_the_full_upstroke(self):
        """The reference is from a branch that starts at epsilon = 0.03."""
        result = self.solve("oregonator", {CONSTANTS: "epsilon=0.08, f=2.5, q=0.002"})
        self.assertClose(result["omega"], 1.181, 1e-3)

    def test_a_uniform_state_is_not_taken_for_a_wave_train(self):
        """Wilson and Cowan's oscillator, whose first train is next to the shortest."""
        medium = {"Model/Name": "expression", "Model/Diffusion": "1, 0.2", CONSTANTS: "P=1.25",
                  "Model/expression/Reaction": "(1-u)/(1+exp(-1.3*(16*u-12*v+P-4))) - u; "
                                               "(1-v)/(1+exp(-2*(15*u-3*v-3.7))) - v",
                  TOLERANCE: 1e-3}
        result = self.launch(medium)
        self.assertClose(result["wavelength_measured"], result["wavelength"], 0.03)

    def test_a_plugin_may_leave_the_tip_out(self):
        result = self.launch({"Model/Plugin": os.environ["SPIRULA_TIPLESS_PLUGIN"],
                              "Model/Name": "no-tip", "Model/Diffusion": "0.08, 0.16"})
        self.assertWithinErrorBar(result, *KNOWN["brusselator"])

    def test_a_spiral_that_was_seen_to_meander_says_so(self):
        result = self.launch({
            "Model/barkley/a": 0.67, "Model/barkley/b": 0.05, "Model/barkley/epsilon": 0.02,
            "Model/Initial fields": "0.5+0.5*tanh(2*y); 0.3-0.3*tanh(x)", TOLERANCE: 1e-2,
            "Stability/Rough check": "false"})
        self.assertEqual(result["stability"], "seen to meander")

    def test_a_medium_without_waves_gets_an_account_of_what_was_tried(self):
        result = self.solve("brusselator", {CONSTANTS: "A=1, B=0.5"}, status=3)
        self.assertIn("came to rest at (X, Y) = (1, 0.5)", result["status"])
        self.assertNotIn("No spiral exists", result["status"])


class Language(ModelTest):
    def test_constants_that_are_formulas_follow_a_continuation(self):
        rows = self.launch({
            "Model/Name": "expression", CONSTANTS: "a=3/4, b=0.01, e=0.05, epsilon=e/2",
            "Task": "continuation", "Continuation/Parameter": "e",
            "Continuation/Values": "0.05, 0.08",
        }).table("branch.csv")
        for row, epsilon in zip(rows, (0.025, 0.04)):
            self.assertClose(row["omega"], REFERENCE[epsilon][0], 2e-4)

    def test_an_error_in_a_formula_points_at_its_place(self):
        lines = self.launch({"Model/Name": "expression",
                             "Model/expression/Reaction": "u**2 - w*v; u-v"},
                            status=2).complaints.splitlines()
        pointer = next(k for k, line in enumerate(lines) if line.strip() == "^")
        self.assertEqual(lines[pointer - 1][lines[pointer].index("^")], "w")

    def test_a_diffusion_matrix_must_be_square_and_damp_ripples(self):
        for matrix, complaint in (("1, 0; 1", "2 rows of 2"), ("1, 2; 2, 1", "ripples")):
            self.assertIn(complaint, self.launch({"Model/Diffusion": matrix}, status=2).complaints)

    def test_256_species_are_the_most(self):
        def with_gates(count):
            gates = [f"g{k}" for k in range(count)]
            return {"Model/Name": "expression", "Task": "pulse", "Pulse/Fold": "false",
                    "Pulse/Dispersion curve": "false", "Model/Diffusion": "1, 0" + ", 0" * count,
                    "Model/expression/Variables": ", ".join(["u", "v", *gates]),
                    "Model/expression/Reaction": "; ".join(
                        BARKLEY.reactions + [f"u-{gate}" for gate in gates])}

        self.assertClose(self.launch(with_gates(62))["speed"], 4.12630786, 1e-6)
        self.launch(with_gates(254), "--check")
        self.assertIn("256", self.launch(with_gates(255), status=2).complaints)
