"""Reads a typed model from prm/models, and writes it again in another order or in other units."""

import re
from dataclasses import dataclass, replace

from harness import ROOT

MODELS = ROOT / "prm" / "models"


@dataclass
class Model:
    species: list
    diffusion: list
    constants: str
    definitions: str
    reactions: list
    initial_state: list

    @classmethod
    def read(cls, path):
        text = re.sub(r"\\\n\s*", "", path.read_text())
        values = {name.strip(): value for name, value in re.findall(r"set ([^=]*)= (.*)", text)}
        rows = [[float(x) for x in row.split(",")] for row in values["Diffusion"].split(";")]
        n = len(rows[0])
        if len(rows) == 1:
            rows = [[rows[0][i] * (i == j) for j in range(n)] for i in range(n)]
        state = [float(x) for x in values.get("Initial state", "").split(";") if x]
        return cls([name.strip() for name in values["Variables"].split(",")], rows,
                   values["Constants"], values.get("Definitions", ""),
                   values["Reaction"].split(";"), state)

    def in_order(self, order):
        def permuted(items):
            return [items[i] for i in order] if items else []

        return replace(self, species=permuted(self.species), reactions=permuted(self.reactions),
                       diffusion=[permuted(row) for row in permuted(self.diffusion)],
                       initial_state=permuted(self.initial_state))

    def scaled(self, sizes, length, time):
        """The same medium, with each species, lengths and times larger by these factors."""
        names = [name + "_scaled" for name in self.species]
        old = [f"{name} = {new}/{size!r}" for name, new, size in zip(self.species, names, sizes)]
        return replace(
            self, species=names, definitions="; ".join(filter(None, old + [self.definitions])),
            reactions=[f"{size / time!r}*({rate})" for size, rate in zip(sizes, self.reactions)],
            diffusion=[[entry * size / other * length**2 / time for entry, other in zip(row, sizes)]
                       for row, size in zip(self.diffusion, sizes)],
            initial_state=[value * size for value, size in zip(self.initial_state, sizes)])

    def shuffled_and_scaled(self, random):
        """With the factor by which times are larger."""
        order = random.sample(range(len(self.species)), len(self.species))
        length, time, *sizes = (10 ** random.uniform(-9, 9) for _ in range(len(order) + 2))
        return self.in_order(order).scaled(sizes, length, time), time

    def settings(self):
        typed = {"Variables": ", ".join(self.species), "Constants": self.constants,
                 "Definitions": self.definitions, "Reaction": "; ".join(self.reactions),
                 "Initial state": "; ".join(map(repr, self.initial_state))}
        return {"Model/Name": "expression",
                "Model/Diffusion": "; ".join(", ".join(map(repr, row)) for row in self.diffusion),
                **{"Model/expression/" + name: value for name, value in typed.items()}}
