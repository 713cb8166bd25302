"""Other models and cold starts."""

import os

from harness import EPSILON, REFERENCE, ROOT, TOLERANCE, ProgramTest

EXPRESSION = {"Model/Name": "expression"}
REACTION, TIP = "Model/expression/Reaction", "Model/expression/Tip"


class Kinetics(ProgramTest):
    def test_built_in_typed_and_compiled_agree_on_one_mesh(self):
        mesh = {"Domain/Shape": "disk", "Domain/Radius": 7, "Mesh/Cell size": 0.45, TOLERANCE: 2e-5}
        built_in = self.launch(mesh)
        compiled = {"Model/Plugin": os.environ["SPIRULA_PLUGIN"], "Model/Name": "my-barkley"}
        for model in (EXPRESSION, compiled):
            result = self.launch(mesh | model)
            self.assertEqual(result["unknowns"], built_in["unknowns"])
            self.assertClose(result["omega"], built_in["omega"], 1e-8)

    def test_other_units_and_a_shifted_rest_state(self):
        # Space times 0.1, time times 0.02, and u plus 1.
        result = self.launch(EXPRESSION | {
            REACTION: "50*(u-1)*(2-u)*(u-1-(v+b)/a)/epsilon; 50*(u-1-v)",
            TIP: "1.5; a/2-b", "Model/Diffusion": "0.5, 0"})
        self.assertClose(result["omega"], 50 * REFERENCE[0.025][0], 2e-4)
        self.assertClose(result["core_radius"], 0.1 * REFERENCE[0.025][1], 2e-3)

    def test_amplitudes_far_from_one_and_of_either_sign(self):
        # u times -100, v times 0.01, space times 100 and time times 100.
        result = self.launch(EXPRESSION | {
            REACTION: "0.01*u*(1+u/100)*(-u/100-(100*v+b)/a)/epsilon; 0.01*(-u/1e4-v)",
            TIP: "-50; (a/2-b)/100", "Model/Diffusion": "100, 0"})
        self.assertClose(result["omega"], 0.01 * REFERENCE[0.025][0], 2e-4)

    def test_a_third_species_that_repeats_the_second_changes_nothing(self):
        result = self.launch(EXPRESSION | {
            "Model/expression/Variables": "u, v, w", "Model/Diffusion": "1, 0, 0",
            REACTION: "u*(1-u)*(u-((v+w)/2+b)/a)/epsilon; u-v; u-w"})
        self.assertClose(result["omega"], REFERENCE[0.025][0], 2e-4)

    def test_gates_that_are_factorized_apart_change_nothing_but_the_iterations(self):
        gates = [f"g{k}" for k in range(6)]
        result = self.launch(EXPRESSION | {
            "Model/expression/Variables": ", ".join(["u", "v", *gates]),
            "Model/Diffusion": "1" + ", 0" * 7, "Stability/Rough check": "false",
            REACTION: "; ".join([f"u*(1-u)*(u-((v+{'+'.join(gates)})/7+b)/a)/epsilon", "u-v",
                                 *(f"u-{gate}" for gate in gates)])}, ranks=2)
        self.assertClose(result["omega"], REFERENCE[0.025][0], 2e-4)
        self.assertGreater(result["krylov_iterations"], 3 * result["linear_solves"])

    def test_bar_eiswirth_matches_sandstede_and_scheel(self):
        result = self.launch({}, file=ROOT / "prm" / "bar-eiswirth.prm")
        self.assertClose(result["omega"], 1.41767, 1e-3)

    def test_fitzhugh_nagumo_is_the_documented_model(self):
        typed = self.launch(EXPRESSION | {
            REACTION: "(u - u^3/3 - v)/0.3; 0.3*(u + 0.68 - 0.5*v)", TIP: "0; 0"})
        self.assertSameOmega(self.launch({"Model/Name": "fitzhugh-nagumo"}), typed)

    def test_initial_fields_as_formulas(self):
        result = self.launch({EPSILON: 0.04,
                              "Model/Initial fields": "0.5+0.5*tanh(2*y); 0.35-0.35*tanh(x)"})
        self.assertClose(result["omega"], REFERENCE[0.04][0], 2e-4)
