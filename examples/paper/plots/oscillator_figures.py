"""The figures of the damped oscillator."""

import numpy as np
from matplotlib.figure import Figure

from oscillator import END, LIE_TROTTER, STRANG, Results, error_of_lambda, exact, hamiltonian, relative_error_of_h
from plots.style import COLOURS, draw_convergence, grid


def orbits(results: Results) -> Figure:
    figure, (row,) = grid(1, 3, 3.3, shared=True)
    x, _, p = exact(np.linspace(0, END, 1000))
    titles = ("Splitting 1, Strang SPS", "Splitting 2, Strang SPS", "Splitting 3, Strang KVDVK")
    for axes, orbit, title, colour in zip(row, results.spirals.values(), titles, COLOURS, strict=False):
        axes.plot(x, p, color="0.8", lw=5, label="exact")
        axes.plot(orbit.z[0], orbit.z[2], color=colour, lw=1.2, label="h = 0.05")
        axes.set(title=title, xlabel="x", ylabel="p", ylim=(-0.9, 0.9))
        axes.legend(fontsize=9, loc="upper right")
    return figure


def errors(results: Results) -> Figure:
    figure, ((decay, of_h, of_lambda),) = grid(1, 3, 3.6)
    for k, (name, run) in enumerate(results.long_runs.items()):
        shown = (run.t > 0) & (run.t <= 50)
        colour, dashes = COLOURS[k], "--" if name == "Strang 3" else "-"
        decay.semilogy(run.t[shown], hamiltonian(run.z)[shown], dashes, color=colour, lw=7 - 2 * k, label=name)
        of_h.semilogy(run.t[shown], relative_error_of_h(run)[shown], dashes, color=colour, lw=2 if name == "RK4" else 1)
        of_lambda.loglog(run.t[1:], np.maximum.accumulate(error_of_lambda(run))[1:], dashes, color=colour)
    decay.set(title="Decay of H", xlabel="t", ylabel="H")
    decay.legend(fontsize=9)
    of_h.set(title="Error of H", xlabel="t", ylabel="relative error", ylim=(1e-8, 1e-2))
    of_lambda.set(title="Error of λ = log(H/H₀)", xlabel="t", ylabel="largest |λ + γt| so far", ylim=(1e-8, 1e-2))
    return figure


def convergence(results: Results) -> Figure:
    figure, (row,) = grid(1, 3, 4.2)
    groups = {
        "Lie-Trotter": [*LIE_TROTTER, "SP 2, Euler"],
        "Strang": list(STRANG),
        "Order 4": ["Yoshida-4", "RK4", "lifted RK4"],
    }
    for axes, (title, names) in zip(row, groups.items(), strict=True):
        draw_convergence(axes, {name: results.convergence[name] for name in names}, title, "largest error")
    return figure
