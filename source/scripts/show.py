"""Draw what suits a Spirula run, as PNG files in its output directory."""

import argparse
import math
from pathlib import Path

from pictures import curves, flowers, maps, motions, pacing, spectra, waves
from pictures.results import PictureError, Results
from pictures.style import save


def show(results: Results, step: int | None, zoom: float | None, folder: Path) -> None:
    task = results.summary.get("task")
    # A plain spiral's few cycles of refinement make no picture.
    tables = {name: table for name in curves.FIGURES if len(table := results.table(name))
              and (name != "convergence.csv" or task == "convergence")}
    if len(probes := results.table("potential.csv")) and step is None:
        save(pacing.potential_figure(results, probes), folder / "potential.png")
        if (beats := results.table("restitution.csv")).has("interval"):
            save(pacing.restitution_figure(results, beats), folder / "restitution.png")
        return
    if not results.steps and not tables:
        raise PictureError(f"{results.directory} has nothing to draw. Its run's status is: "
                           f"{results.summary['status']}. {results.summary.get('reason', '')}")
    if step is not None:
        figure = waves.step_figure(results, step, zoom)
        return save(figure, folder / f"solution-{step % len(results.steps)}.png")

    if results.steps and task != "pulse":
        # A convergence study begins with its reference.
        figure = waves.step_figure(results, 0 if task == "convergence" else -1, zoom)
        save(figure, folder / "solution.png")
    for name, table in tables.items():
        meanders = table.has("flower_frequency")
        draw = flowers.orbit_branch_figure if meanders else curves.FIGURES[name]
        save(draw(results, table), (folder / name).with_suffix(".png"))
    if len(path := results.table("tip.csv")):
        save(motions.tip_figure(results, path), folder / "tip.png")
    if "multipliers" in results.summary:
        save(flowers.flower_figure(results), folder / "flower.png")
    if "eigenvalues" in results.summary or "group_velocity" in results.summary:
        save(spectra.spectrum_figure(results), folder / "spectrum.png")
    if "omega_derivatives" in results.summary and (modes := waves.modes_figure(results)):
        save(modes, folder / "modes.png")
    if task in ("evolve", "meander") and len(results.steps) > 1:
        waves.write_animation(results, folder / "evolution.gif")


def distance(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError
    return float(text)


def main() -> None:
    parser = argparse.ArgumentParser(prog="spirula-show", description=__doc__)
    parser.add_argument("directory", type=Path, help="a run's output directory")
    parser.add_argument("curves", type=Path, nargs="*",
                        help="the outputs of curves, to lay over a sweep or a curve")
    parser.add_argument("--step", type=int,
                        help="draw this step's fields alone; the first is 0, and the last -1")
    parser.add_argument("--zoom", type=distance, help="show the fields this far around the tip")
    parser.add_argument("--into", type=Path, help="another folder for the pictures")
    arguments = parser.parse_args()
    folder = arguments.into or arguments.directory
    try:
        results = Results(arguments.directory)
        if len(results.table("sweep.csv")) or len(results.table("curve.csv")):
            if arguments.step is not None or arguments.zoom is not None:
                raise PictureError("--step and --zoom are for fields, and a map has none.")
            figure = maps.map_figure(results, [Results(curve) for curve in arguments.curves])
            save(figure, folder / "map.png")
        elif arguments.curves:
            raise PictureError(f"{arguments.directory} is no sweep or curve to lay others over.")
        else:
            show(results, arguments.step, arguments.zoom, folder)
    except PictureError as error:
        parser.exit(2, f"{parser.prog}: {error}\n")


if __name__ == "__main__":
    main()
