"""A model's names, whatever they are, can be set and stay apart from the program's."""

import csv
import json
import os

from harness import QUICK_PULSE, REFERENCE, TOLERANCE, ProgramTest

AWKWARD = {"Model/Plugin": os.environ["SPIRULA_AWKWARD_PLUGIN"], "Model/Name": "awkward"}
INHIBITOR = 'v "<&>\\,\té'


def header_of(path):
    with open(path, newline="", encoding="utf-8") as file:
        return next(csv.reader(file))


class Names(ProgramTest):
    def test_a_plugins_constants_can_be_set_saved_and_read_back(self):
        constants = {"g_Ca": 0.8, "k_12": 0.05, "omega": 0.02}
        built_in = self.launch(QUICK_PULSE | {
            "Model/barkley/a": 0.8, "Model/barkley/b": 0.05, "Model/barkley/epsilon": 0.02})
        typed = self.launch(QUICK_PULSE | AWKWARD | {
            f"Model/awkward/{name}": value for name, value in constants.items()})
        as_json = self.write(json.dumps({"Model": {"awkward": constants}}))
        for result in (typed, self.launch({}, file=typed.directory / "parameters.prm"),
                       self.launch(QUICK_PULSE | AWKWARD, file=as_json)):
            self.assertEqual(result.complaints, "")
            self.assertClose(result["speed"], built_in["speed"], 1e-10)

    def test_text_stays_text_in_the_summary_and_the_tables(self):
        result = self.launch(QUICK_PULSE | AWKWARD, output=self.scratch / '"quoted"\\\t<é>')
        self.assertEqual(result["species"], ["level", INHIBITOR])
        self.assertEqual(header_of(result.directory / "pulse.csv"),
                         ["x", "level", INHIBITOR, "format_version"])
        again = self.launch({}, "--check", file=result.directory / "parameters.prm")
        self.assertEqual(again.complaints, "")

    def test_a_species_named_x(self):
        result = self.launch(QUICK_PULSE | {
            "Model/Name": "expression", "Model/expression/Variables": "x, x_",
            "Model/expression/Reaction": "x*(1-x)*(x-(x_+b)/a)/epsilon;\n x-x_"})
        self.assertEqual(header_of(result.directory / "pulse.csv")[:3], ["x", "x__", "x_"])
        rows = result.table("pulse.csv")
        self.assertLess(rows[0]["x"], -10)
        self.assertAlmostEqual(max(row["x__"] for row in rows), 1, delta=0.01)
        self.assertEqual(self.launch({}, file=result.directory / "parameters.prm")["speed"],
                         result["speed"])

    def test_a_constant_named_omega_and_a_species_named_level(self):
        result = self.launch(AWKWARD | {
            "Task": "continuation", "Continuation/Parameter": "omega", TOLERANCE: 1e-3,
            "Model/awkward/omega": 0.04, "Continuation/Values": 0.04})
        (row,) = result.table("branch.csv")
        self.assertEqual(row["omega_"], 0.04)
        self.assertClose(row["omega"], REFERENCE[0.04][0], 1e-3)
        self.assertEqual(result["species_arrays"], ["level_", "v ____\\,_é"])
        (step,) = self.probe(result.directory, *result["species_arrays"])
        self.assertIn("level", step["arrays"])
