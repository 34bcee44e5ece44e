"""The compiled peers, each at its loosest tolerance that meets an error, and the reference."""

from cache import Cache
from entry import Course, Entry
from native import Native
from search import least_tolerance_rung, tolerance_of
from workloads import Array, Workload, error_of

NAMES = {"odeint": "Boost.odeint", "gsl": "GSL", "arkode": "ARKODE", "heyoka": "heyoka"}

_REFERENCE_TOLERANCE = 1e-17


def _solve(native: Native, peer: str, workload: Workload, starts: Array, tolerance: float) -> tuple[float, Array]:
    y = workload.for_peers(starts)
    return native.solve(peer, workload.name, workload.t_end, tolerance, y), workload.from_peers(y)


def make_course(native: Native, cache: Cache, workload: Workload, mode: str) -> Course:
    starts = workload.starts(mode)
    key = f"reference-{workload.name}-{mode}"
    reference = cache.get(key, lambda: _solve(native, "reference", workload, starts, _REFERENCE_TOLERANCE)[1])
    return Course(workload, mode, starts, reference)


def entries(native: Native, cache: Cache, peer: str, course: Course, target: float) -> list[Entry]:
    """One entry, or none if no tolerance meets the target."""

    def solve(rung: int) -> tuple[float, Array]:
        return _solve(native, peer, course.workload, course.starts, tolerance_of(rung))

    def error_at(rung: int) -> float:
        return cache.get(f"{peer}-{course.key}-{rung}", lambda: error_of(solve(rung)[1], course.reference))

    rung = least_tolerance_rung(error_at, target, course.mode)
    if rung is None:
        return []
    return [Entry(peer, f"tolerance {tolerance_of(rung):.1e}", error_at(rung), lambda: solve(rung)[0])]
