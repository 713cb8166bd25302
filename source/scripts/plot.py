"""Plot the tables of a Spirula run: python3 plot.py OUTPUT_DIRECTORY [PICTURE.png]

It draws whichever the directory has of a branch, an evolution, a dispersion curve and a
convergence study.
"""

import argparse
import csv
import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib

matplotlib.use("Agg")
from matplotlib import pyplot  # noqa: E402

Rows = list[dict[str, str]]


def column(rows: Rows, name: str) -> list[float]:
    return [float(row[name]) if row.get(name) else math.nan for row in rows]


def panels(n_rows: int, n_columns: int) -> Any:
    size = (4.2 * n_columns, 3.4 * n_rows)
    return pyplot.subplots(n_rows, n_columns, figsize=size, layout="constrained", squeeze=False)[1]


def label(axes: Any, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)


def plot_branch(rows: Rows, summary: dict[str, Any]) -> None:
    parameter = next(iter(rows[0]))
    values = column(rows, parameter)
    critical = summary.get("critical_value")
    axes = panels(1, 2) if critical is None else panels(2, 3)
    axes[0, 0].plot(values, column(rows, "omega"), ".-")
    label(axes[0, 0], parameter, "ω")
    axes[0, 1].semilogy(values, column(rows, "core_radius"), ".-")
    label(axes[0, 1], parameter, "core radius")
    if critical is None:
        return

    distance_label = f"|{parameter} − {critical:.8g}|"
    axes[0, 2].axis("off")
    for side, style, name in ((1, ".-", "below"), (-1, "x--", "above")):
        part = [row for row in rows if side * (critical - float(row[parameter])) > 0]
        if not part:
            continue
        distances = [abs(critical - value) for value in column(part, parameter)]
        omegas = [abs(omega) for omega in column(part, "omega")]
        axes[1, 0].loglog(distances, omegas, style, label=f"{name} the critical value")
        axes[1, 1].loglog(distances, column(part, "core_radius"), style)
        axes[1, 2].semilogx(distances, column(part, "omega_exponent"), style)
    axes[1, 0].legend()
    for panel, name in zip(axes[1], ("|ω|", "core radius", "local exponent of ω")):
        label(panel, distance_label, name)


def plot_evolution(rows: Rows, _summary: dict[str, Any]) -> None:
    axes = panels(1, 2)
    for name in ("mu1", "mu2", "mu3"):
        axes[0, 0].plot(column(rows, "time"), column(rows, name), label=name)
    axes[0, 0].legend()
    label(axes[0, 0], "time", "frame velocity")
    axes[0, 1].plot(column(rows, "tip_x"), column(rows, "tip_y"), linewidth=0.8)
    axes[0, 1].set(aspect="equal", title="the tip in the laboratory")
    label(axes[0, 1], "x", "y")


def plot_dispersion(rows: Rows, _summary: dict[str, Any]) -> None:
    axes = panels(1, 1)[0, 0]
    axes.semilogx(column(rows, "wavelength"), column(rows, "speed"), ".-")
    label(axes, "wavelength", "speed")


def plot_convergence(rows: Rows, _summary: dict[str, Any]) -> None:
    series: dict[str, Rows] = {}
    for row in rows:
        name = "estimate"
        if "strategy" in row:
            name = f"{row['strategy']}, degree {row['degree']}, size {row['domain_size']}"
        series.setdefault(name, []).append(row)
    for axes, cost in zip(panels(1, 2)[0], ("unknowns", "seconds")):
        for name, part in series.items():
            (line,) = axes.loglog(column(part, cost), column(part, "omega_error"), ".-", label=name)
            deviations = [abs(value) for value in column(part, "deviation")]
            axes.plot(column(part, cost), deviations, "x", color=line.get_color())
        label(axes, cost, "error in ω: estimated (line), true (x)")
    axes.legend(fontsize="x-small")


PLOTS: dict[str, Callable[[Rows, dict[str, Any]], None]] = {
    "branch.csv": plot_branch,
    "evolution.csv": plot_evolution,
    "dispersion.csv": plot_dispersion,
    "convergence.csv": plot_convergence,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="a run's output directory")
    parser.add_argument("picture", type=Path, nargs="?", help="default: DIRECTORY/plot.png")
    arguments = parser.parse_args()
    for name, plot in PLOTS.items():
        table = arguments.directory / name
        text = table.read_text(encoding="utf-8") if table.is_file() else ""
        if rows := list(csv.DictReader(text.splitlines())):
            plot(rows, json.loads((arguments.directory / "summary.json").read_bytes()))
            picture = arguments.picture or arguments.directory / "plot.png"
            pyplot.savefig(picture, dpi=90)
            print(f"Wrote {picture}")
            return
    parser.error(f"{arguments.directory} has no rows in any of {', '.join(PLOTS)}")


if __name__ == "__main__":
    main()
