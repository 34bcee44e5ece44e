"""The forces of pair potentials, against the plain loops of native/pairs.cpp."""

import re
from dataclasses import dataclass

import numpy as np

from libcontact import Problem, make_stepper
from report import Figure, Report, number, table
from setting import Setting
from timing import best_seconds
from workloads import Array

_H = 1e-4
_PAIRS = 500_000  # about so many pair forces make one timed run
# After a step this short from rest, p/h is the force to far better than _AGREEMENT. If the two forces differ by more,
# they are not of the same potential, and their ratio is not given.
_INSTANT = 1e-9
_AGREEMENT = 1e-9


@dataclass(frozen=True)
class _System:
    name: str  # in native/pairs.cpp
    title: str
    count: int
    potential: str  # of a pair, in R for the square of its distance
    axes: int = 3
    blocked: bool = False
    has_masses: bool = False
    has_target: bool = False

    def coordinates(self, array: str, body: str) -> list[str]:
        if self.blocked:
            return [f"{array}[{axis * self.count}+{body}]" for axis in range(self.axes)]
        return [f"{array}[{self.axes}*{body}-{axis}]" for axis in reversed(range(self.axes))]

    def problem(self, q: Array) -> Problem:
        gaps = zip(self.coordinates("x", "i"), self.coordinates("x", "j"), strict=True)
        pair = self.potential.replace("R", f"({' + '.join(f'({a}-{b})^2' for a, b in gaps)})")
        momentum = " + ".join(f"{p}^2" for p in self.coordinates("p", "i"))
        kinetic = f"sum(i=1:{self.count}, ({momentum})/(2*q[i]))" if self.has_masses else "sum(i=1:n, p[i]^2)/2"
        formula = f"{kinetic} + sum(i=1:{self.count}, sum(j=i+1:{self.count}, {pair})) + 0.001*u"
        parameters = {f"q[{i}]": value for i, value in enumerate(q, 1) if "q[" in formula}
        parameters |= {name: 1.0 for name in ("epsilon", "sigma") if name in formula}
        return Problem(self.axes * self.count, formula, parameters=parameters)

    def positions(self) -> Array:
        """On a square or cubic lattice."""
        side = int(self.count ** (1 / self.axes)) + 1
        places = 1.1 * np.column_stack(np.unravel_index(np.arange(self.count), (side,) * self.axes))
        return np.array((places.T if self.blocked else places).ravel(), dtype=np.float64)


_SYSTEMS = [
    _System("cluster", "55 Lennard-Jones atoms", 55, "4*epsilon*((sigma^2/R)^6 - (sigma^2/R)^3)", has_target=True),
    _System("bodies", "300 gravitating bodies", 300, "-q[i]*q[j]/sqrt(R)", has_masses=True, has_target=True),
    _System("blocked_cluster", "55 Lennard-Jones atoms, blocked", 55, "4*(sqrt(R)^-12 - sqrt(R)^-6)", blocked=True),
    _System("morse", "55 Morse atoms", 55, "(1 - exp(3*(1 - sqrt(R))))^2"),
    _System("soft_discs", "100 soft discs", 100, "(sigma/sqrt(R))^12", axes=2),
    _System("blocked_charges", "100 charges in a plane, blocked", 100, "q[i]*q[j]/sqrt(R)", axes=2, blocked=True),
]


def _seconds_of_a_pair(setting: Setting, system: _System) -> list[float]:
    """For libcontact and for the plain loop. Both are NaN if their forces differ."""
    x, q = system.positions(), (1 + np.arange(system.count) / system.count) / system.count
    z, force = np.concatenate([x, np.zeros(x.size + 1)]), np.zeros(x.size)
    integrator = make_stepper(setting.library, system.problem(q))
    kicks = int(re.findall(r"kick: .*, (\d+) times a step", integrator.run.describe())[0])
    pairs = system.count * (system.count - 1) // 2
    steps = max(1, _PAIRS // (kicks * pairs))

    def plain_loop() -> float:
        return setting.library.native.pairs(system.name, x, q, steps * kicks, force)

    seconds = best_seconds([lambda: integrator.seconds(z, _H, steps), plain_loop], 5 * setting.rounds)
    ours = integrator.solve(z, _INSTANT, 1)[1][x.size + 1 :] / _INSTANT
    agree = np.abs(ours - force).max() <= _AGREEMENT * np.abs(force).max()
    return [s / (steps * kicks * pairs) if agree else np.nan for s in seconds]


def pairs(setting: Setting) -> Report:
    rows, figures = [], []
    for system in _SYSTEMS:
        ours, plain = _seconds_of_a_pair(setting, system)
        rows.append([system.title, f"`{system.potential.replace('R', 'r2')}`"])
        rows[-1] += map(number, (1e9 * ours, 1e9 * plain, ours / plain))
        if system.has_target:
            figures.append(Figure(f"A force: time over a plain C loop, {system.title}", ours / plain, "at most", 1))
    return Report([table(["System", "A pair", "libcontact, ns", "Plain loop, ns", "Ratio"], "llrrr", rows)], figures)
