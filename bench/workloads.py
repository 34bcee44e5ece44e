"""The workloads, as libcontact gets them. native/equations.hpp and taylor.py write them out for the peers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

MEMBERS = 256
MODES = ("ensemble", "single")
ERRORS = (1e-4, 1e-7, 1e-10)


@dataclass(frozen=True)
class Workload:
    name: str
    n: int
    formula: str
    start: Callable[[float], Sequence[float] | Array]  # the state (x, u, p) of the member s, from 0 to 1
    t_end: float = 100
    without_potential: str = ""  # the rest of H, where native/calls.cpp has the potential as a callback
    has_poles: bool = False

    def starts(self, mode: str, members: int = MEMBERS) -> Array:
        """A row for each member."""
        places = np.linspace(0, 1, members) if mode == "ensemble" else [1.0]
        return np.array([self.start(s) for s in places], dtype=np.float64)

    def for_peers(self, z: Array) -> Array:
        """A copy of the states. A peer cannot cross a pole of p, so it gets the tangent vector (du, dx) = (p, 1)."""
        return np.column_stack([z, np.ones(len(z))]) if self.has_poles else z.copy()

    def from_peers(self, y: Array) -> Array:
        return np.column_stack([y[:, :2], y[:, 2] / y[:, 3]]) if self.has_poles else y


def chain_start(s: float, n: int = 32) -> Array:
    phase = np.pi * np.arange(1, n + 1) / (n + 1)
    return np.concatenate([(0.5 + 0.5 * s) * np.sin(phase) + 0.1 * np.sin(20 * phase), np.zeros(n + 1)])


def kepler_start(s: float) -> list[float]:
    e = 0.3 * s
    return [1 - e, 0, 0, 0, sqrt((1 + e) / (1 - e))]


def comet_start(s: float) -> list[float]:
    e = 0.9 + 0.09 * s
    return [1 + e, 0, 0, 0, sqrt((1 - e) / (1 + e))]


DUFFING = Workload(
    "duffing",
    1,
    "p^2/2 + x^2/2 + x^4/4 + 0.02*u - 0.1*x*cos(0.7*t)",
    lambda s: [0.5 + s, 0, 0],
    without_potential="p^2/2 + 0.02*u",
)
PENDULUM = Workload("pendulum", 1, "p^2/2 - cos(x) + 0.02*u", lambda s: [1 + 1.5 * s, 0, 0])
WELL = Workload("well", 1, "p^2/2 + (x^2-1)^2 + 0.05*p^2*u", lambda s: [0.6 + 0.2 * s, 0, 0.5])
KEPLER = Workload(
    "kepler",
    2,
    "(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2) + 0.001*u",
    kepler_start,
    without_potential="(p1^2+p2^2)/2 + 0.001*u",
)
CHAIN = Workload(
    "chain",
    32,
    "sum(i=1:n, p[i]^2)/2 + sum(i=1:n-1, (x[i+1]-x[i])^2/2 + (x[i+1]-x[i])^4/4)"
    " + x[1]^2/2 + x[1]^4/4 + x[n]^2/2 + x[n]^4/4 + 0.01*u",
    chain_start,
    without_potential="sum(i=1:n, p[i]^2)/2 + 0.01*u",
)
DOUBLE_PENDULUM = Workload(
    "double_pendulum",
    2,
    "(p1^2 + 2*p2^2 - 2*p1*p2*cos(x1-x2))/(2*(1+sin(x1-x2)^2)) - 2*cos(x1) - cos(x2) + 0.02*u",
    lambda s: [0.3 + 0.3 * s, 0.2, 0, 0, 0],
)
SCHWARZSCHILD = Workload(
    "schwarzschild",
    2,
    "((1-2/x1)*p1^2 + p2^2/x1^2 - 1/(1-2/x1))/2 + 1e-6*u",
    lambda s: [20 + 10 * s, 0, 0, 0, 4.6],
    5000,
)
THERMOSTAT = Workload("thermostat", 1, "exp((p^2+x^2)/4)*cosh(u/2)", lambda s: [0.5 + 0.5 * s, 0, 1], 20)
COMET = Workload("comet", 2, "(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2) + 0.0001*u", comet_start, 63)
VAN_DER_POL = Workload("van_der_pol", 1, "p*u - (1-x^2)*u + x", lambda s: [1.9 + 0.1 * s, 0, 0.5], 12, has_poles=True)
GENERIC = Workload("generic", 1, "sqrt(1+p^2*exp(u/2)) + x^2/2 + sin(p*u)/5", lambda s: [0.25 + 0.25 * s, 0.1, 1], 2)

FIVE = (DUFFING, PENDULUM, WELL, KEPLER, CHAIN)
NINE = (*FIVE, DOUBLE_PENDULUM, SCHWARZSCHILD, THERMOSTAT, COMET)
ALL = (*NINE, VAN_DER_POL, GENERIC)


def error_of(z: Array, reference: Array) -> float:
    """The largest |z − z*| / max(1, |z*|) over all components and members."""
    if not np.isfinite(z).all():
        return np.inf
    return float(np.max(np.abs(z - reference) / np.maximum(1, np.abs(reference))))
