"""The figures of the double well."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from double_well import (
    END,
    HIGH_ORDER,
    LATE,
    METHODS,
    PORTRAIT_END,
    PORTRAIT_SIGMAS,
    PROJECTION_ENDS,
    SIGMAS,
    Results,
    sample_times,
)
from plots.style import COLOURS, draw_convergence, grid


def convergence(results: Results) -> Figure:
    figure, (row,) = grid(1, 3, 4.6, shared=True)
    for axes, sigma in zip(row, SIGMAS, strict=True):
        curves = {name: results.convergence[name, sigma] for name in METHODS}
        draw_convergence(axes, curves, f"σ = {sigma:g}", f"error at t = {END}")
    return figure


def gadgets(results: Results) -> Figure:
    figure, ((local, high),) = grid(1, 2, 4.2)
    draw_convergence(local, results.local, "One of the paper's gadgets, for the time ε²", "local error", step="ε")
    curves = {
        method.scheme: results.convergence[name, 1.0]
        for name, method in ({"conjugate": METHODS["conjugate"]} | HIGH_ORDER).items()
    }
    draw_convergence(high, curves, "The conjugate gadget under three schemes, σ = 1", f"error at t = {END}")
    return figure


def portraits(results: Results, names: Sequence[str]) -> Figure:
    figure, rows = grid(len(PORTRAIT_SIGMAS), len(names), 7.5, shared=True)
    times = sample_times(PORTRAIT_END)
    for row, sigma in zip(rows, PORTRAIT_SIGMAS, strict=True):
        row[0].set_ylabel("p")
        for axes, name in zip(row, names, strict=True):
            axes.set_title(f"{name}, σ = {sigma:g}", fontsize=10)
            axes.set(xlim=(-1.6, 1.6), ylim=(-1.6, 1.6))
            for (x, _, p), colour in zip(results.portraits[name, sigma], COLOURS, strict=False):
                # Later on an orbit between the wells swings too fast for a line through its samples.
                early = times[: len(x)] <= 15
                axes.plot(x[early], p[early], color=colour, lw=0.6)
                axes.plot(x[~early], p[~early], ".", color=colour, ms=1.2, mew=0)
                axes.plot(x[0], p[0], "o", color=colour, ms=4, zorder=4)
                if len(x) < len(times):
                    note = f"blows up at t = {times[len(x)]:.0f}"
                    axes.text(0.5, 0.04, note, color=colour, ha="center", fontsize=9, transform=axes.transAxes)
                elif sigma > 0:
                    axes.plot(x[times >= LATE], p[times >= LATE], ".", color="black", ms=2.2, mew=0, zorder=3)
    for axes in rows[-1]:
        axes.set_xlabel("x")
    return figure


def projections(results: Results) -> Figure:
    figure, rows = grid(len(PROJECTION_ENDS), 3, 7)
    for row, (sigma, end) in zip(rows, PROJECTION_ENDS.items(), strict=True):
        for axes, (i, j) in zip(row, ((0, 2), (0, 1), (2, 1)), strict=True):
            for name, colour, width in (("reference", "0.8", 2.5), ("TV", COLOURS[0], 0.5)):
                z = results.projections[name, sigma]
                axes.plot(z[i], z[j], color=colour, lw=width, label=name)
            axes.set(xlabel="xup"[i], ylabel="xup"[j])
            axes.set_title(f"σ = {sigma:g}, T = {end}", fontsize=10)
    rows[-1][1].legend(fontsize=9, loc="lower right")
    return figure
