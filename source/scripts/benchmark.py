"""Measure Spirula's time, memory, unknowns and true error: python3 benchmark.py PROGRAM

Times are those of whole processes, from a cold start and with the default output. The true error
is the distance to a far more accurate run of the same program, which is not timed.
"""

import argparse
import csv
import json
import math
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Settings = dict[str, str | float]

EPSILON = "Model/barkley/epsilon"
# Crowded towards the end, where the core grows fastest.
BRANCH = [round(0.08 - 0.055 * (0.0001 / 0.055) ** ((k / 29) ** 2), 7) for k in range(30)]
CASES: dict[str, Settings] = {
    "small core to 1e-6": {"Mesh/Tolerance": 1e-6},
    "large core to 1e-3": {EPSILON: 0.0797, "Mesh/Tolerance": 1e-3},
    "branch of 30 points to 1e-3": {
        "Task": "continuation",
        "Continuation/Values": ", ".join(map(str, BRANCH)),
        "Mesh/Tolerance": 1e-3,
    },
    # On this radius, a uniform mesh has the mean spacing 0.125 exactly.
    "baseline: degree 1, spacing 0.125": {
        "Domain/Shape": "disk",
        "Domain/Radius": 15.635,
        "Mesh/Degree": 1,
        "Mesh/Cell size": 0.125,
        "Mesh/Tolerance": 0.1,
    },
}


@dataclass
class Measurement:
    seconds: float
    summary: dict[str, Any]
    omegas: list[float]

    @property
    def megabytes(self) -> float:
        return float(self.summary["peak_megabytes_per_rank"])


def measure(program: Path, settings: Settings, ranks: int = 1) -> Measurement:
    with tempfile.TemporaryDirectory() as directory:
        command = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
        command += ["--oversubscribe"] if ranks > 2 else []
        command += [str(program), os.devnull, "--output", directory]
        for name, value in settings.items():
            command += ["--set", f"{name}={value}"]
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - start
        summary = json.loads(Path(directory, "summary.json").read_bytes())
        branch = Path(directory, "branch.csv")
        rows = csv.DictReader(branch.read_text().splitlines()) if branch.exists() else [summary]
        return Measurement(seconds, summary, [float(row["omega"]) for row in rows])


def accurate(settings: Settings) -> Settings:
    """The same spirals in the plane, with errors a hundred times smaller."""
    kept = {name: value for name, value in settings.items() if name[:4] not in ("Mesh", "Doma")}
    tolerance = min(float(settings["Mesh/Tolerance"]), 1e-3) / 100
    return kept | {"Mesh/Tolerance": tolerance, "Mesh/Degree": 6}


def print_header(*names: str) -> None:
    print("| " + " | ".join(names) + " |\n" + "|---" * len(names) + "|", flush=True)


def print_row(*cells: str | int) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def run_cases(program: Path) -> None:
    print_header("case", "seconds", "peak MB", "unknowns", "true relative error")
    for name, settings in CASES.items():
        result = measure(program, settings)
        exact = measure(program, accurate(settings))
        error = max(abs(omega / best - 1) for omega, best in zip(result.omegas, exact.omegas))
        seconds, megabytes = f"{result.seconds:.1f}", f"{result.megabytes:.0f}"
        print_row(name, seconds, megabytes, result.summary["unknowns"], f"{error:.1e}")


def uniform(spacing: float) -> Settings:
    """The small core on a uniform mesh of degree 4: one solve and one error estimate."""
    return {"Mesh/Cell size": spacing, "Mesh/Tolerance": 1e-2, "Mesh/Most unknowns": 2000000}


def run_scaling(program: Path) -> None:
    print_header("unknowns", "ranks", "seconds", "exponent", "peak MB per rank", "exponent")
    last = None
    for size in (0.42, 0.21, 0.105):
        result = measure(program, uniform(size))
        unknowns = result.summary["unknowns"]
        exponents = ["", ""]
        if last:
            growth = math.log(unknowns / last.summary["unknowns"])
            ratios = (result.seconds / last.seconds, result.megabytes / last.megabytes)
            exponents = [f"{math.log(ratio) / growth:.2f}" for ratio in ratios]
        seconds, megabytes = f"{result.seconds:.1f}", f"{result.megabytes:.0f}"
        print_row(unknowns, 1, seconds, exponents[0], megabytes, exponents[1])
        last = result
    two = measure(program, uniform(0.21), ranks=2)
    print_row(two.summary["unknowns"], 2, f"{two.seconds:.1f}", "", f"{two.megabytes:.0f}", "")


def run_ranks(program: Path) -> None:
    print_header("preconditioner", "ranks", "iterations per solve", "peak MB per rank", "seconds")
    for preconditioner in ("mumps", "schwarz", "riluk"):
        for ranks in (1, 2, 4, 8):
            settings = uniform(0.42) | {"Solver/Preconditioner": preconditioner}
            result = measure(program, settings, ranks)
            iterations = result.summary["krylov_iterations"] / result.summary["linear_solves"]
            megabytes, seconds = f"{result.megabytes:.0f}", f"{result.seconds:.1f}"
            print_row(preconditioner, ranks, f"{iterations:.1f}", megabytes, seconds)


def main() -> None:
    studies = {"cases": run_cases, "scaling": run_scaling, "ranks": run_ranks}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the spirula executable")
    parser.add_argument("study", nargs="?", choices=studies, default="cases")
    arguments = parser.parse_args()
    studies[arguments.study](arguments.program.resolve())


if __name__ == "__main__":
    main()
