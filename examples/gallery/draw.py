"""Draws the pictures of the gallery's whole studies into docs/images. Usage: draw.py PATH_OF_CONTACT"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, TwoSlopeNorm
from matplotlib.figure import Figure
from PIL import Image

from studies import DOCS, Rows, rows_of


def draw_map(axes: Axes, across: Rows, up: Rows, values: Rows, label: str, **colouring: object) -> None:
    """Of a grid in which `up` changes fastest."""
    shape = (len(np.unique(across)), -1)
    mesh = axes.pcolormesh(across.reshape(shape), up.reshape(shape), values.reshape(shape))
    mesh.set(**colouring)
    axes.figure.colorbar(mesh, label=label)


def bifurcation(axes: Axes, rows: Rows) -> None:
    axes.plot(rows["F"], rows["p"], ".", color="#0072b2", ms=0.8, mew=0)
    axes.set(xlabel="F", ylabel="p, once in each period")
    axes.margins(x=0)


def lyapunov(axes: Axes, rows: Rows) -> None:
    norm = TwoSlopeNorm(0, -0.125, 0.2)
    draw_map(axes, rows["w"], rows["F"], rows["lyapunov1"], "largest exponent", cmap="RdBu_r", norm=norm)
    axes.set(xlabel="ω", ylabel="F")


def escape(axes: Axes, rows: Rows) -> None:
    draw_map(axes, rows["start_p1"], rows["start_p2"], rows["t"], "time of escape", cmap="viridis", norm=LogNorm())
    axes.figure.axes[-1].set_yticks([2, 5, 10, 20, 50], ["2", "5", "10", "20", "50"])
    axes.figure.axes[-1].minorticks_off()
    axes.set(xlabel="$p_1$ at the start", ylabel="$p_2$ at the start", aspect="equal")


def section(axes: Axes, rows: Rows) -> None:
    axes.scatter(rows["x2"], rows["p2"], c=rows["member"] % 10, cmap="tab10", s=1, lw=0)
    axes.set(xlabel="$x_2$", ylabel="$p_2$", aspect="equal")


def main() -> None:
    for draw in (bifurcation, lyapunov, escape, section):
        figure = Figure(figsize=(6, 4.4), layout="constrained")
        draw(figure.subplots(), rows_of(draw.__name__, Path(sys.argv[1])))
        path = DOCS / f"images/{draw.__name__}.png"
        figure.savefig(path, dpi=100)
        # A palette keeps the file small.
        image = Image.open(path).convert("RGB").quantize(96, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        image.save(path, optimize=True)


if __name__ == "__main__":
    main()
