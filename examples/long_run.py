"""Measures a weak friction from a long run, by libcontact and by SciPy's DOP853.

With the name of a file, it also draws the README's picture there. That needs matplotlib.
"""

import math
import sys

import contact
import numpy as np
from scipy.integrate import ode
from scipy.special import ellipe, ellipk

GAMMA = 1e-6
TIMES = np.linspace(0, 50_000, 51)


def action(x, p):
    """The area that a pendulum's orbit through (x, p) encloses."""
    m = p**2 / 4 + np.sin(x / 2) ** 2
    return 16 * (ellipe(m) - (1 - m) * ellipk(m))


def by_dop853(tolerance):
    """The action at each time, and the number of forces that were evaluated."""
    forces = 0

    def rates(_, z):
        nonlocal forces
        forces += 1
        return [z[1], -math.sin(z[0]) - GAMMA * z[1]]

    solver = ode(rates).set_integrator(
        "dop853", rtol=tolerance, atol=tolerance, nsteps=10**6
    )
    solver.set_initial_value([2, 0])
    states = [[2, 0], *(solver.integrate(t).copy() for t in TIMES[1:])]
    return action(*np.transpose(states)), forces


def by_libcontact(forces):
    """A step of this scheme evaluates six forces, and so does each output."""
    run = contact.solve(
        "p^2/2 - cos(x) + gamma*u",
        (0, TIMES[-1]),
        start={"x": 2},
        parameters={"gamma": GAMMA},
        times=TIMES,
        scheme="blanes_moan_srkn6b",
        step=TIMES[-1] / (forces // 6 - len(TIMES)),
    )
    return action(run["x"], run["p"])


print("tolerance  forces  DOP853  libcontact")
actions = {}
for tolerance in (1e-5, 1e-6, 1e-8):
    theirs, forces = by_dop853(tolerance)
    actions[tolerance] = theirs, by_libcontact(forces)
    rates = [-np.polyfit(TIMES, np.log(a), 1)[0] / GAMMA for a in actions[tolerance]]
    print(f"{tolerance:9.0e} {forces:7.1e} {rates[0]:7.3f} {rates[1]:11.3f}")

if len(sys.argv) > 1:
    import matplotlib.pyplot as plt

    theirs, ours = (a / a[0] for a in actions[1e-6])
    figure, axes = plt.subplots(figsize=(8, 2.8), layout="constrained")
    axes.plot(TIMES, np.exp(-GAMMA * TIMES), color="0.2", lw=1, label="true decay")
    axes.plot(TIMES, ours, "o", color="#0072b2", ms=4, mfc="none", label="libcontact")
    axes.plot(TIMES, theirs, "x", color="#d55e00", ms=4, label="DOP853, at equal cost")
    axes.set(xlabel="time", ylabel="action, relative to the start")
    axes.legend(frameon=False)
    figure.savefig(sys.argv[1], dpi=100)
