"""The figures of Van der Pol's oscillator."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from libcontact import Array
from plots.style import COLOURS, MARKERS, draw_convergence, grid, legend_below
from van_der_pol import EPSILON, EPSILONS, FIXED_STEP, OMEGAS, RUNS, STEP_SIZES, Results, Run

COLOUR = dict(zip((*FIXED_STEP, "lifted DOP853"), COLOURS, strict=False))


def draw_samples(axes: Axes, run: Run, x: Array, y: Array) -> None:
    """Dots, since a line would cut corners at h = 0.1, and jump at each pole of p."""
    axes.plot(x, y, ".", color=COLOUR[run.method], ms=2.6, mew=0)
    axes.set_title(f"{run.method}\nω = {run.omega}, h = {run.h}", fontsize=10)


def attractors(results: Results) -> Figure:
    figure, rows = grid(2, 4, 5.6, shared=True)
    for row, omega in zip(rows, OMEGAS, strict=True):
        row[0].plot(*results.references[omega], ".", color="0.2", ms=2.6, mew=0)
        row[0].set_title(f"reference\nω = {omega}", fontsize=10)
        row[0].set_ylabel("u")
        for axes, run in zip(row[1:], [run for run in RUNS if run.omega == omega], strict=True):
            draw_samples(axes, run, *results.attractors[run][:2])
    for axes in rows[-1]:
        axes.set_xlabel("x")
    return figure


def projections(results: Results) -> Figure:
    figure, (upper, lower) = grid(2, 4, 5.4)
    for above, below, run in zip(upper, lower, [run for run in RUNS if run.method != "CBABC"], strict=True):
        x, u, p = results.attractors[run]
        draw_samples(above, run, x, u)
        draw_samples(below, run, x, p)
        above.set(xlabel="x", ylabel="u")
        below.set(xlabel="x", ylabel="p", ylim=(-40, 40), title="")
    return figure


def convergence(results: Results) -> Figure:
    figure, ((by_step, by_epsilon, ratio),) = grid(1, 3, 4.2)
    curves = {name: results.convergence[name, EPSILON] for name in FIXED_STEP}
    draw_convergence(by_step, curves, f"Against h, at ε = {EPSILON:g}", "largest error")
    by_step.set_xlim(1e-3, 1e-1)
    for k, dashes in ((0, "-"), (2, "--"), (4, ":")):
        rk4, cbabc = ([results.convergence[name, e].error[k] for e in EPSILONS] for name in FIXED_STEP)
        step = f"h = {STEP_SIZES[k]:g}"
        for name, errors, marker in zip(FIXED_STEP, (rk4, cbabc), MARKERS, strict=False):
            label = name if k == 0 else None
            by_epsilon.loglog(
                EPSILONS, errors, dashes, color=COLOUR[name], marker=marker, ms=4, mfc="none", label=label
            )
        ratio.loglog(EPSILONS, [a / b for a, b in zip(cbabc, rk4, strict=True)], dashes, color="0.2", label=step)
    by_epsilon.set(title="Against ε, at three h", xlabel="ε", ylabel="largest error")
    ratio.set(title="Advantage of lifted RK4", xlabel="ε", ylabel="error of CBABC / error of lifted RK4")
    legend_below(by_epsilon)
    legend_below(ratio)
    return figure
