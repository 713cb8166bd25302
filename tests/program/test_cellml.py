"""Reading cell models: each version of CellML, its units and imports, and what is refused."""

import math
from dataclasses import replace

from cell_models import CHANNELS, Component, cellml, membrane
from harness import ProgramTest

PACE = {"Task": "pace"}
ROUGH = PACE | {"Mesh/Tolerance": 1e-2}
WHOLE = cellml([membrane(), *CHANNELS])
RDF = ('<RDF xmlns="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Description about="#{}">'
       '<is xmlns="http://biomodels.net/biology-qualifiers/" resource="oxford#{}"/>'
       "</Description></RDF>")


def with_extra(variables, equations=(), version="1.0"):
    """A further component, whose state z acts on nothing."""
    extra = Component("extra", ["time ms", *variables], list(equations))
    return cellml([membrane(), *CHANNELS, extra], version)


def line_of(phrase, text):
    return next(k for k, line in enumerate(text.splitlines(), 1) if phrase in line)


class Reading(ProgramTest):
    def pace(self, text, settings=ROUGH, **options):
        return self.launch(settings, file=self.write(text, "cell.txt"), **options)

    def test_units_imports_and_versions_give_one_speed(self):
        plain = self.pace(WHOLE)
        self.assertEqual([plain[key] for key in ("voltage", "stimulus", "held")],
                         ["membrane.V", ["membrane.pulse"], []])
        for version in ("1.0", "1.1", "2.0"):
            self.write(cellml(CHANNELS[1:4], version), "parts/sodium gates.xml")
            imported = CHANNELS[1:4] if version != "1.0" else []
            own = [one for one in CHANNELS if one not in imported]
            other = self.pace(cellml([*own, membrane(in_si_units=True)], version, imported,
                                     "parts/sodium%20gates.xml"))
            for key in ("speed", "duration"):
                self.assertClose(other[key], plain[key], 1e-4)

    def test_an_import_brings_what_it_encapsulates(self):
        sodium = replace(CHANNELS[0], variables=["time ms", *CHANNELS[0].variables])
        children = "".join(f'<component_ref component="{gate}_gate"/>' for gate in "mhj")
        # The gates get their time and voltage by way of the channel.
        passed = "".join(
            f'<connection component_1="sodium" component_2="{gate}_gate"><map_variables '
            'variable_1="V" variable_2="V"/><map_variables variable_1="time" variable_2="time"/>'
            "</connection>" for gate in "mhj")
        self.write(cellml([sodium, *CHANNELS[1:4]], "2.0", further=passed + (
            f'<encapsulation><component_ref component="sodium">{children}</component_ref>'
            "</encapsulation>")), "sodium.cellml")
        result = self.pace(cellml([membrane(), *CHANNELS[4:]], "2.0", [sodium], "sodium.cellml"))
        self.assertIn("h_gate.h", result["species"])
        self.assertClose(result["speed"], 0.04802, 3e-3)

    def test_all_of_mathml(self):
        """If each has its value, their misses add up to 0, and the sodium conductance to 4."""
        number = '\'<cn cellml:units="dimensionless" type="{}">{}<sep/>{}</cn>\''
        degree = '\'<{0}><cn cellml:units="dimensionless">{1}</cn></{0}>\''
        values = {f"{name}(0.3)": getattr(math, name)(0.3)
                  for name in "sin cos tan sinh cosh tanh exp".split()}
        for name, plain in zip("sec csc cot sech csch coth".split(),
                               "cos sin tan cosh sinh tanh".split()):
            values[f"{name}(0.3)"] = 1 / getattr(math, plain)(0.3)
            values[f"arc{name}({name}(0.3))"] = values[f"arc{plain}({plain}(0.3))"] = 0.3
        values |= {
            "ln(2)": math.log(2), "log(1000)": 3, f"log({degree.format('logbase', 2)}, 8)": 3,
            "root(9)": 3, f"root({degree.format('degree', 3)}, 8)": 2, "abs(-2)": 2,
            "floor(-1.5)": -2, "ceiling(1.5)": 2, "factorial(4)": 24, "rem(-7, 3)": -1,
            "min(3, 1, 2)": 1, "max(1, 3, 2)": 3, "times(2, 3, 4)": 24, "'<pi/>'": math.pi,
            "'<exponentiale/>'": math.e, "xor('<true/>', '<true/>', '<true/>')": 1,
            "not_('<false/>')": 1, "(1 > 2 or 2 >= 2)": 1, "(1 < 2 and 2 <= 1)": 0,
            "lt(1, 2, 2)": 0, "neq(1, 2)": 1, "(1 if 1 < '<infinity/>' else '<notanumber/>')": 1,
            number.format("e-notation", 1.5, -2): 0.015, number.format("rational", 1, 4): 0.25,
            "'<semantics><pi/><annotation>pi</annotation></semantics>'": math.pi,
            "d(z)": 0.5}
        misses = ", ".join(f"abs({formula} - ({value}))" for formula, value in values.items())
        sodium = Component(
            "sodium", ["time ms", "z dimensionless start", "start dimensionless 2",
                       *(text.removesuffix(" 4") for text in CHANNELS[0].variables)],
            [*CHANNELS[0].equations, "d(z) == 0.5",
             f"g_Na == (4 if plus({misses}) < 1e-12 and z >= 2 else 0)"])
        result = self.pace(cellml([membrane(), sodium, *CHANNELS[1:]], "2.0"))
        self.assertClose(result["speed"], 0.04802, 3e-3)

    def test_annotations_and_the_user_choose_before_the_equations_do(self):
        text = WHOLE.replace('name="i_x1" units="uA_per_cm2" public_interface="out"',
                             'name="i_x1" units="uA_per_cm2" public_interface="out" id="one"')
        text = text.replace("</model>", RDF.format("one", "membrane_stimulus_current") + "</model>")
        self.assertEqual(set(self.pace(text)["stimulus"]), {"potassium.i_x1", "membrane.pulse"})
        chosen = self.pace(text, ROUGH | {"Model/cellml/Stimulus": "none",
                                          "Model/cellml/Voltage": "sodium.V"})
        self.assertEqual((chosen["stimulus"], chosen["voltage"]), ([], "membrane.V"))
        self.assertIn("leaves the time in the equations of membrane.pulse", chosen.complaints)

    def test_constants_are_set_and_scaled_by_name(self):
        def speed_with(changes):
            return self.pace(WHOLE, ROUGH | {"Model/cellml/Constants": changes})["speed"]

        doubled = speed_with("sodium.g_Na = 8")
        self.assertGreater(doubled, 1.2 * 0.04802)
        self.assertEqual(speed_with("sodium.g_Na *= 2"), doubled)
        # The current has a small constant part too.
        self.assertClose(speed_with("membrane.i_Na *= 2"), doubled, 0.05)
        sweep = self.pace(WHOLE, {"Task": "sweep", "Sweep/Task": "pace", "Mesh/Tolerance": 1e-2,
                                  "Sweep/Values": "sodium.g_Na *= 2, 0"}).table("sweep.csv")
        self.assertEqual(sweep[0]["speed"], doubled)
        self.assertIn("carries no wave", sweep[1]["status"])

    def test_256_states_are_the_most(self):
        def with_states(count):
            return with_extra([f"z{k} dimensionless 1" for k in range(count)],
                              [f"d(z{k}) == -z{k}" for k in range(count)])

        self.assertClose(self.pace(with_states(248), ROUGH)["speed"], 0.04802, 2e-3)
        self.assertIn("256", self.pace(with_states(249), status=2).complaints)

    def test_a_large_file_is_known_by_its_content(self):
        text = WHOLE.replace("?>", "?><!--" + "notes " * 400000 + "-->", 1)
        file = self.write(text, "misnamed.prm")
        self.assertIn("cellml", self.launch(PACE, "--check", file=file).printed)

    def test_saved_parameters_name_the_file_from_anywhere(self):
        self.write(WHOLE, "models/cell #1.cellml")
        file = self.write('set Task = pace\nsubsection Model\nset Name = cellml\nsubsection cellml'
                          '\nset File = "cell #1.cellml"\nend\nend\n', "models/run.prm")
        first = self.launch({"Mesh/Tolerance": 1e-2}, file=file)
        again = self.launch({}, file=first.directory / "parameters.prm")
        self.assertEqual((again["speed"], again.complaints), (first["speed"], ""))


class Refusals(ProgramTest):
    def refused(self, text, phrase, marker=None, settings={}):
        """The message has the phrase, and names the line that has the marker."""
        file = self.write(text, "cell.cellml")
        complaints = self.launch(PACE | settings, "--check", file=file, status=2).complaints
        self.assertIn(phrase, complaints)
        if marker:
            self.assertIn(f"cell.cellml, line {line_of(marker, text)}:", complaints)

    def test_xml(self):
        self.refused(WHOLE.replace("<ci>g_Na</ci>", "<ci>g_Na</cn>"), "broken", "g_Na</cn>")
        self.refused("", "broken")
        self.refused("<html>\n</html>", "no model in CellML", "<html>")
        self.refused("<model>\n" + "<a>" * 300, "deeper than the limit", "<a>")
        secret = self.write("hidden words", "secret.txt")
        for entity in ('<!ENTITY a "aa"><!ENTITY b "&a;&a;">', f'<!ENTITY b SYSTEM "{secret}">'):
            self.refused(WHOLE.replace("?>", f"?>\n<!DOCTYPE model [{entity}]>", 1)
                         .replace("<ci>g_Na", "<ci>&b;"), "declares the entity", "<!ENTITY")

    def test_imports(self):
        for source, phrase in (("gone.cellml", "is missing"), ("cell.cellml", "circular"),
                               ("https://models.invalid/gates.cellml", "nothing is ever fetched")):
            self.refused(cellml([membrane(), *CHANNELS[1:]], "1.1", CHANNELS[:1], source), phrase,
                         "<import")

    def test_equations(self):
        state = "z dimensionless 0"
        self.refused(with_extra(["z dimensionless"], ["d(z) == 1"]), "no initial value", 'name="z"')
        self.refused(with_extra([state, "p dimensionless", "q dimensionless"],
                                ["d(z) == p", "p == q + 4321", "q == p"]),
                     "algebraic loop, which cannot be solved: extra.p needs extra.q needs extra.p",
                     ">4321<")
        self.refused(with_extra([state], ["d(z) == gcd(2, 4)"]), "<gcd>", "<gcd/>")
        self.refused(with_extra([state], ["d(z) == 1", "d(z) == 4321"]), "already", ">4321<")
        self.refused(with_extra([state], ["d(z) == ln(z) + 4321"]), "no finite number", ">4321<")
        self.refused(with_extra([state], ["d(z) == 1"], "2.0").replace(
            '<component name="extra">', '<component name="extra">\n<reset variable="z"/>'),
            "a reset", "<reset")

    def test_units(self):
        self.refused(with_extra(["z furlong 0"], ["d(z) == 1"]), "furlong", "furlong")
        self.refused(with_extra(["Ca mV"]), "units do not fit", 'variable_1="Ca"')

    def test_settings(self):
        for name, value, phrase in (
                ("cellml/Constants", "g_Na = 0", "There is: sodium.g_Na"),
                ("cellml/Constants", "sodium.g_Na += 1", "no variable"),
                ("cellml/Constants", "sodium.g_Na = 0,5", "decimal point"),
                ("cellml/Held", "sodium.g_Na", "takes states"),
                ("cellml/Voltage", "sodium.i_Na", "no differential equation"),
                ("Diffusion", "0.001, 0", "one number")):
            self.refused(WHOLE, phrase, settings={"Model/" + name: value})
        self.assertIn("motion", self.launch({}, "--check", file=self.write(WHOLE)).printed)
