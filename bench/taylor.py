"""heyoka, at its lowest order that meets an error. Its tolerance does nothing but choose the order."""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil, exp, log
from time import perf_counter, thread_time
from typing import Any

import heyoka as hy
import numpy as np

from cache import Cache
from entry import Course, Entry
from workloads import Array, error_of

_ORDERS = range(3, 23)
# They differ in their results by round-off alone. A draft compiles fastest, and serves the search.
_FORMS: dict[str, dict[str, object]] = {
    "unrolled": {},
    "compact": {"compact_mode": True},
    "draft": {"compact_mode": True, "opt_level": 0},
}


def _equations(workload: str, n: int) -> list[tuple[Any, Any]]:
    """Those of native/equations.hpp, with few products, since each is a convolution of two series."""
    x, u, p = hy.make_vars("x", "u", "p")
    xs, ps = ([hy.expression(f"{letter}{i:02}") for i in range(n)] for letter in "xp")
    match workload:
        case "duffing":
            force, cube = 0.1 * hy.cos(0.7 * hy.time), x**2 * x
            action = 0.5 * p**2 - x * (0.5 * x + 0.25 * cube - force) - 0.02 * u
            return [(x, p), (u, action), (p, force - x - cube - 0.02 * p)]
        case "pendulum":
            return [(x, p), (u, 0.5 * p**2 + hy.cos(x) - 0.02 * u), (p, -0.02 * p - hy.sin(x))]
        case "well":
            speed, well = (1.0 + 0.1 * u) * p, x**2 - 1.0
            return [(x, speed), (u, 0.5 * (speed * p) - well**2), (p, -4.0 * (x * well) - 0.05 * (p**2 * p))]
        case "kepler" | "comet":
            drag = 0.001 if workload == "kepler" else 0.0001
            square = hy.sum([q**2 for q in xs])
            pull = square**-1.5
            action = 0.5 * hy.sum([q**2 for q in ps]) + pull * square - drag * u
            forces = [-drag * ps[i] - pull * xs[i] for i in range(n)]
            return list(zip([*xs, u, *ps], [*ps, action, *forces], strict=True))
        case "chain":
            gaps = [xs[0], *(right - left for left, right in pairwise(xs)), -xs[-1]]
            stiffnesses = [1.0 + gap**2 for gap in gaps]
            tensions = [gap * k for gap, k in zip(gaps, stiffnesses, strict=True)]
            # d²/2 + d⁴/4 = ((1 + d²)² − 1)/4.
            potential = 0.25 * (hy.sum([k**2 for k in stiffnesses]) - float(len(gaps)))
            action = 0.5 * hy.sum([q**2 for q in ps]) - potential - 0.01 * u
            forces = [tensions[i + 1] - tensions[i] - 0.01 * ps[i] for i in range(n)]
            return list(zip([*xs, u, *ps], [*ps, action, *forces], strict=True))
        case "double_pendulum":
            sine, cosine = hy.sin(xs[0] - xs[1]), hy.cos(xs[0] - xs[1])
            determinant = 1.0 + sine**2
            v1 = (ps[0] - ps[1] * cosine) / determinant
            v2 = ps[1] - v1 * cosine
            torque = v1 * v2 * sine
            action = 0.5 * (ps[0] * v1 + ps[1] * v2) + 2.0 * hy.cos(xs[0]) + hy.cos(xs[1]) - 0.02 * u
            forces = [-2.0 * hy.sin(xs[0]) - 0.02 * ps[0] - torque, torque - hy.sin(xs[1]) - 0.02 * ps[1]]
            return list(zip([*xs, u, *ps], [v1, v2, action, *forces], strict=True))
        case "schwarzschild":
            radial, tangential, nearness = ps[0] / xs[0], ps[1] / xs[0], 1.0 / (xs[0] - 2.0)
            v1, v2 = ps[0] - 2.0 * radial, tangential / xs[0]
            action = 0.5 * (ps[0] * v1 + tangential**2) + nearness + 0.5 - 1e-6 * u
            forces = [tangential * v2 - hy.sum([radial**2, nearness**2]) - 1e-6 * ps[0], -1e-6 * ps[1]]
            return list(zip([*xs, u, *ps], [v1, v2, action, *forces], strict=True))
        case "thermostat":
            exponent = 0.25 * hy.sum([p**2, x**2])
            rising, falling = hy.exp(exponent + 0.5 * u), hy.exp(exponent - 0.5 * u)
            half, h_u = 0.25 * (rising + falling), 0.25 * (rising - falling)
            speed = p * half
            return [(x, speed), (u, p * speed - 2.0 * half), (p, -(x * half) - p * h_u)]
        case "van_der_pol":
            du, dx = hy.make_vars("du", "dx")
            gain = 1.0 - x**2
            return [(x, u), (u, gain * u - x), (du, gain * du - (2.0 * (x * u) + 1.0) * dx), (dx, du)]
        case "generic":
            weighted = p * hy.exp(0.5 * u)
            root = hy.sqrt(1.0 + p * weighted)
            speed, wave = weighted / root, 0.2 * hy.cos(p * u)
            h_p = speed + u * wave
            action = p * h_p - root - 0.5 * x**2 - 0.2 * hy.sin(p * u)
            return [(x, h_p), (u, action), (p, -x - p**2 * (0.25 * speed + wave))]
    raise ValueError(f"heyoka has no equations for {workload}")


@dataclass(frozen=True)
class _Compiled:
    integrator: Any
    seconds: float


def _compile(course: Course, lanes: int, order: int, form: str) -> _Compiled:
    hy.llvm_state.set_diskcache_enabled(False)  # so that the time is that of compiling
    equations = _equations(course.workload.name, course.workload.n)
    # heyoka's order is ceil(1 − log(tolerance)/2).
    options = {"tol": exp(3 - 2 * order), "fast_math": True, **_FORMS[form]}
    start = perf_counter()
    if course.mode == "ensemble":
        integrator = hy.taylor_adaptive_batch(equations, np.ones((len(equations), lanes)), force_avx512=True, **options)
    else:
        integrator = hy.taylor_adaptive(equations, np.ones(len(equations)), **options)
    return _Compiled(integrator, perf_counter() - start)


def _solve(integrator: Any, course: Course, t_end: float) -> tuple[float, Array]:
    """Only the calls of propagate_until are timed, and as in native/native.hpp."""
    y = course.workload.for_peers(course.starts)
    state = integrator.state.reshape(y.shape[1], -1)
    seconds = 0.0
    for batch in np.split(y, len(y) // state.shape[1]):
        state[:] = batch.T
        if course.mode == "ensemble":
            integrator.set_time(0.0)
        else:
            integrator.time = 0.0
        own_start, wall_start = thread_time(), perf_counter()
        integrator.propagate_until(t_end)
        seconds += min(perf_counter() - wall_start, thread_time() - own_start)
        batch[:] = state.T
    return seconds, course.workload.from_peers(y)


def entries(cache: Cache, lanes: int, course: Course, target: float) -> list[Entry]:
    """An entry with compact mode and one without, if they meet the target."""
    t_end = float(course.workload.t_end)

    def compiled(order: int, form: str) -> _Compiled:
        return cache.get(f"heyoka-code-{course.key}-{order}-{form}", lambda: _compile(course, lanes, order, form))

    def error_at(order: int, form: str) -> float:
        return cache.get(
            f"heyoka-{course.key}-{order}-{form}",
            lambda: error_of(_solve(compiled(order, form).integrator, course, t_end)[1], course.reference),
        )

    def entry(order: int, form: str) -> Entry:
        code = compiled(order, form)
        return Entry(
            "heyoka",
            f"order {order}, {form}",
            error_at(order, form),
            lambda: _solve(code.integrator, course, t_end)[0],
            overhead=lambda: _solve(code.integrator, course, 0.0)[0],
            compile_seconds=code.seconds,
        )

    searcher = "draft" if course.mode == "single" else "unrolled" if course.workload.n <= 2 else "compact"
    lowest = min(max(ceil(1 - log(target / 10) / 2), _ORDERS[0]), _ORDERS[-1])
    while lowest - 1 in _ORDERS and error_at(lowest - 1, searcher) <= target:
        lowest -= 1
    while lowest in _ORDERS and error_at(lowest, searcher) > target:
        lowest += 1
    found = []
    for form in ("unrolled", "compact"):
        order = next((k for k in range(lowest, _ORDERS.stop) if error_at(k, form) <= target), None)
        if order is not None:
            found.append(entry(order, form))
    return found
