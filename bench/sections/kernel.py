"""The generated ensemble kernel against the hand-written one of native/by_hand.cpp."""

import numpy as np

from libcontact import Problem, make_stepper
from report import Figure, Report, number, table
from setting import Setting
from timing import best_seconds
from workloads import DUFFING, KEPLER, MEMBERS, Array, Workload, error_of

_SCHEME = "blanes_moan_srkn14a"
_STEPS = 500
# Round-off, grown over the run. Kernels that differ by more are not the same method, and their ratio is not given.
_AGREEMENT = 1e-9


def _compare(setting: Setting, workload: Workload) -> tuple[list[str], Figure]:
    starts, h = workload.starts("ensemble"), workload.t_end / _STEPS
    ensemble = make_stepper(setting.library, Problem(workload.n, workload.formula), f"scheme={_SCHEME}", MEMBERS)

    def by_hand() -> tuple[float, Array]:
        z, log_factor = starts.copy(), np.zeros(MEMBERS)
        seconds = setting.library.native.by_hand(workload.name, h, _STEPS, z, log_factor)
        return seconds, np.column_stack([z, log_factor])

    _, z = ensemble.solve(starts, h, _STEPS)
    log_factor = ensemble.run.conformal().log_factor
    difference = error_of(by_hand()[1], np.column_stack([z, log_factor]))

    seconds = best_seconds([lambda: ensemble.seconds(starts, h, _STEPS), lambda: by_hand()[0]], 5 * setting.rounds)
    ratio = seconds[0] / seconds[1] if difference <= _AGREEMENT else np.nan
    row = [workload.name, *(number(1e9 * s / (MEMBERS * _STEPS)) for s in seconds), number(ratio), f"{difference:.0e}"]
    return row, Figure(f"Generated kernel: time over the hand-written one, {workload.name}", ratio, "at most", 1.25)


def kernel(setting: Setting) -> Report:
    results = [_compare(setting, workload) for workload in setting.chosen([DUFFING, KEPLER])]
    if not results:
        return Report()
    header = ["Workload", "Generated, ns", "By hand, ns", "Ratio", "Difference of the results"]
    return Report([table(header, "lrrrr", (row for row, _ in results))], [figure for _, figure in results])
