"""Small runs of a debug build, in which deal.II checks its assertions."""

from harness import EPSILON, REFERENCE, TOLERANCE, ProgramTest


class DebugRun(ProgramTest):
    def test_a_spiral_and_an_evolution_from_its_checkpoint(self):
        small = {EPSILON: 0.04, TOLERANCE: 1e-3, "Domain/Shape": "disk", "Domain/Radius": 7,
                 "Mesh/Resolution": 0.05, "Boundary/Activator": "neumann"}
        spiral = self.launch(small, ranks=2)
        self.assertClose(spiral["omega"], REFERENCE[0.04][0], 2e-3)
        evolution = self.launch(
            small | {"Task": "evolve", "Start from": spiral.directory, "Evolve/End time": 0.05,
                     "Evolve/Pictures": 1, TOLERANCE: 0.1},
            ranks=2,
        )
        self.assertClose(evolution.table("evolution.csv")[-1]["mu1"], spiral["omega"], 0.02)
        direct = self.launch(
            small | {"Task": "evolve", "Start from": spiral.directory, "Evolve/End time": 0.3,
                     "Evolve/Pictures": 1, "Evolve/Freezing": "follow", TOLERANCE: 0.1},
            ranks=2,
        )
        last = direct.table("evolution.csv")[-1]
        self.assertClose(abs(complex(last["tip_x"], last["tip_y"])), spiral["core_radius"], 0.02)
