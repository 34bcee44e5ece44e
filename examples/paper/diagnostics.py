"""What is measured of a method: its order, its contact defect and its largest Lyapunov exponent."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from libcontact import Array, State

# An error below this may be round-off, or the reference's own.
NOISE = 1e-11


@dataclass(frozen=True)
class Convergence:
    """Errors against falling step sizes."""

    h: Array
    error: Array

    def slope(self) -> float:
        """The fitted slope of log error against log h, over the three smallest steps whose errors are not noise."""
        kept = np.flatnonzero(self.error > NOISE)[-3:]
        if len(kept) < 3 or not np.isfinite(self.error).all():
            return math.nan
        return float(np.polyfit(np.log(self.h[kept]), np.log(self.error[kept]), 1)[0])


def largest(values: Array) -> float:
    """The maximum norm."""
    return float(np.abs(values).max())


def contact_defect(step: Callable[[Array], Array], state: State) -> float:
    """‖α(z̄)J − cα(z)‖ for α = (−p, 1, 0), where c is the component of α(z̄)J along du.

    The Jacobian J comes from central differences, which resolve about 1e-10.
    """
    z, delta = np.array(state), 1e-5
    jacobian = np.array([step(z + shift) - step(z - shift) for shift in delta * np.eye(3)]).T / (2 * delta)
    pulled_back = np.array([-step(z)[2], 1, 0]) @ jacobian
    return largest(pulled_back - pulled_back[1] * np.array([-z[2], 1, 0]))


def lyapunov_exponent(advance: Callable[[Array, float], Array], start: State, span: float, spans: int) -> float:
    """The mean rate at which neighbours in (x, u) part, where advance(z, t) takes z from the time t to t + span.

    The neighbour is drawn back in after each span. The first tenth of the spans is a transient, and does not count.
    """
    z, delta = np.array(start), 1e-6
    direction = np.array([1.0, 0.0])
    growth = []
    for k in range(spans):
        neighbour = advance(z + delta * np.append(direction, 0), k * span)
        z = advance(z, k * span)
        gap = (neighbour - z)[:2] / delta
        direction = gap / math.hypot(*gap)
        growth.append(math.log(math.hypot(*gap)))
    return float(np.mean(growth[spans // 10 :])) / span
