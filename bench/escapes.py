"""Escape times from the Hénon-Heiles well: the starts, and heyoka's batch mode with a terminal event."""

from math import exp
from time import perf_counter
from typing import Any

import heyoka as hy
import numpy as np

from workloads import Array

FORMULA = "(p1^2 + p2^2 + x1^2 + x2^2)/2 + x1^2*x2 - x2^3/3"
OUTSIDE = "x1^2 + x2^2 - 4"
T_END = 200.0
_ENERGY = 0.2  # the saddles are at 1/6


def starts(members: int) -> Array:
    """They leave the centre in all directions. A row is (x1, x2, u, p1, p2)."""
    angles = 2 * np.pi * (np.arange(members) + 0.3) / members
    z = np.zeros((members, 5))
    z[:, 3:] = np.sqrt(2 * _ENERGY) * np.column_stack([np.cos(angles), np.sin(angles)])
    return z


def error_of(times: Array, reference: Array) -> float:
    """The motion is chaotic, so no solver gets the longest stays right. Nine escape times in ten are this near."""
    escapes = reference < T_END
    return float(np.quantile(np.abs(times - reference)[escapes], 0.9))


def _system() -> tuple[list[tuple[Any, Any]], Any]:
    """The equations and the event. An escape time needs no u, so heyoka is spared its equation."""
    x, y, px, py = hy.make_vars("x", "y", "px", "py")
    return [(x, px), (y, py), (px, -x - 2.0 * (x * y)), (py, y**2 - x**2 - y)], x**2 + y**2 - 4.0


def reference(z: Array) -> Array:
    """The escape times in extended precision."""
    equations, outside = _system()
    real = np.longdouble
    event = hy.t_event(outside, fp_type=real)
    integrator = hy.taylor_adaptive(equations, np.zeros(4, real), t_events=[event], fp_type=real)
    times = np.empty(len(z))
    for i, start in enumerate(np.delete(z, 2, axis=1)):
        integrator.state[:], integrator.time = start, real(0)
        integrator.reset_cooldowns()
        integrator.propagate_until(real(T_END))
        times[i] = integrator.time
    return times


def compiled(order: int, lanes: int) -> Any:
    """heyoka's order is ceil(1 − log(tolerance)/2)."""
    equations, outside = _system()
    options = {"tol": exp(3 - 2 * order), "fast_math": True, "force_avx512": True}
    return hy.taylor_adaptive_batch(equations, np.zeros((4, lanes)), t_events=[hy.t_event_batch(outside)], **options)


def solve(integrator: Any, z: Array) -> tuple[float, Array]:
    """The seconds and the escape times. A lane whose member has ended gets the next one.

    Only the calls of propagate_until are timed, and from each is taken the time of a call that has nothing to do.
    """
    waiting = np.delete(z, 2, axis=1)
    lanes = integrator.batch_size
    seated = list(range(lanes))
    integrator.state[:] = waiting[:lanes].T
    clocks, times = np.zeros(lanes), np.empty(len(z))
    integrator.reset_cooldowns()
    seconds, calls, following = 0.0, 0, lanes
    while max(seated) >= 0:
        integrator.set_time(clocks)
        start = perf_counter()
        integrator.propagate_until(T_END)
        seconds += perf_counter() - start
        calls += 1
        clocks = integrator.time.copy()
        for lane, (outcome, *_) in enumerate(integrator.propagate_res):
            if seated[lane] < 0 or outcome == hy.taylor_outcome.success:
                continue
            times[seated[lane]] = clocks[lane]
            seated[lane], following = following if following < len(z) else -1, following + 1
            integrator.state[:, lane] = waiting[seated[lane]]
            clocks[lane] = 0 if seated[lane] >= 0 else T_END
            integrator.reset_cooldowns(lane)
    return seconds - calls * _idle_seconds(integrator), times


def _idle_seconds(integrator: Any) -> float:
    integrator.set_time(T_END)
    start = perf_counter()
    for _ in range(1000):
        integrator.propagate_until(T_END)
    return (perf_counter() - start) / 1000
