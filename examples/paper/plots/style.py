"""The look that the figures share."""

import io
from collections.abc import Mapping
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import NullFormatter
from PIL import Image

from diagnostics import Convergence

# Okabe and Ito's colours, which readers with a colour deficiency can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
MARKERS = "os^vDx"


def grid(rows: int, columns: int, height: float, shared: bool = False) -> tuple[Figure, list[list[Axes]]]:
    """A figure as wide as a page, and its axes row by row."""
    figure = Figure(figsize=(10, height), layout=ConstrainedLayoutEngine(h_pad=0.08, w_pad=0.08))
    return figure, [list(row) for row in figure.subplots(rows, columns, squeeze=False, sharex=shared, sharey=shared)]


def draw_convergence(axes: Axes, curves: Mapping[str, Convergence], title: str, error: str, step: str = "h") -> None:
    """Errors against steps, with each fitted slope in the legend."""
    for k, (name, curve) in enumerate(curves.items()):
        label = f"{name}: {curve.slope():.2f}"
        axes.loglog(curve.h, curve.error, color=COLOURS[k], marker=MARKERS[k], ms=4, mfc="none", lw=1, label=label)
    axes.set(title=title, xlabel=step, ylabel=error)
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(color="0.92")
    legend_below(axes)


def legend_below(axes: Axes) -> None:
    axes.legend(fontsize=9, loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=2, frameon=False, columnspacing=1)


def save(figure: Figure, path: Path) -> None:
    """Writes a PNG with a palette, which keeps the file small."""
    full = io.BytesIO()
    figure.savefig(full, format="png", dpi=100)
    image = Image.open(full).convert("RGB")
    image.quantize(128, method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path, optimize=True)
