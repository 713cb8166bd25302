"""What all pictures share: sizes, colours, axes, the length scale and the way to save."""

import math
from pathlib import Path
from typing import Any

import matplotlib

matplotlib.use("Agg")
from matplotlib import pyplot, ticker  # noqa: E402

from .results import PictureError  # noqa: E402

Axes = Any
Figure = Any

BLUE, ORANGE, GREEN, PURPLE, GREY = "#0072b2", "#d55e00", "#009e73", "#aa4499", "#777777"
COLOURS = [BLUE, ORANGE, GREEN, PURPLE, "#e69f00", "#56b4e9", "#000000", GREY]
DOTS_PER_INCH = 110

pyplot.rcParams.update({
    "font.size": 11, "axes.titlesize": 11, "legend.fontsize": 9.5, "legend.framealpha": 0.85,
    "axes.prop_cycle": matplotlib.cycler(color=COLOURS), "lines.markersize": 5,
    "axes.formatter.useoffset": False, "axes.formatter.limits": (-4, 6)})


def panels(n_rows: int, n_columns: int, *lines: str,
           size: tuple[float, float] = (4.6, 3.9)) -> tuple[Figure, Any]:
    """With lines of text above them. The axes are in one flat list."""
    title = "\n".join(filter(None, lines)).replace("$", r"\$")
    # Room for a title, which a single panel would cut off.
    width = max(size[0] * n_columns, 0.1 * max(map(len, title.split("\n"))))
    figure, axes = pyplot.subplots(
        n_rows, n_columns, layout="constrained", squeeze=False,
        figsize=(width, size[1] * n_rows + 0.22 * (title.count("\n") + 1)))
    figure.suptitle(title, fontsize=12)
    return figure, axes.ravel()


def label(axes: Axes, x: str, y: str) -> None:
    """Call this last. It keeps the ticks apart, however little an axis spans."""
    axes.set(xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)
    for axis in (axes.xaxis, axes.yaxis):
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() == "log" and high > 10 * low:
            axis.set_minor_formatter(ticker.NullFormatter())
            if high < 100 * low:
                axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
                axis.set_major_formatter(ticker.FormatStrFormatter("%g"))
        elif axis is axes.xaxis or axis.get_scale() == "log":
            axis.set_major_locator(ticker.MaxNLocator(4 if axis is axes.xaxis else 6))
            axis.set_major_formatter(ticker.ScalarFormatter())
            axis.set_minor_locator(ticker.NullLocator())


def scale_bar(axes: Axes) -> None:
    """In place of ticks: a round length in the lower left corner."""
    left, right = axes.get_xlim()
    longest = (right - left) / 5
    power = 10 ** math.floor(math.log10(longest))
    length = max(factor * power for factor in (1, 2, 5) if factor * power <= longest)
    share = length / (right - left)
    axes.plot([0.02, 0.02 + share], [-0.025] * 2, color="black", linewidth=2.5, clip_on=False,
              transform=axes.transAxes, solid_capstyle="butt")
    axes.text(0.04 + share, -0.025, f"{length:g}", va="center", transform=axes.transAxes)
    axes.axis("off")


def save(figure: Figure, path: Path) -> None:
    try:
        figure.savefig(path, dpi=DOTS_PER_INCH)
    except (OSError, ValueError) as error:
        raise PictureError(f"{path} cannot be written: {getattr(error, 'strerror', error)}")
    finally:
        pyplot.close(figure)
    print(f"Wrote {path}", flush=True)
