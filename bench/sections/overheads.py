"""Costs beside the arithmetic: setting up, a call, and subnormal numbers."""

from functools import partial
from time import perf_counter

import numpy as np

import taylor
from libcontact import Problem, make_stepper
from peers import make_course
from report import Figure, Report, number, table
from setting import Setting
from timing import best_seconds
from workloads import FIVE, NINE, Array

_H = 0.1
_TOLERANCE = 1e-9
_CALLS = 2000

# With gamma = 1, u passes through the subnormal numbers from t = 708, and x and p from t = 1416.
_DECAYING = "p^2/2 + x^2/2 + x^4/4 + gamma*u"
_DECAY_STEPS = 16_000


def _ready_seconds(setting: Setting, problem: Problem, starts: Array) -> float:
    start = perf_counter()
    stepper = make_stepper(setting.library, problem, members=len(starts))
    stepper.seconds(starts, _H, 1)
    return perf_counter() - start


def _ready_seconds_with_tolerance(setting: Setting, problem: Problem, starts: Array) -> float:
    start = perf_counter()
    stepper = make_stepper(setting.library, problem, f"tolerance={_TOLERANCE}", len(starts))
    stepper.advance_seconds(starts, _H)
    return perf_counter() - start


def setup(setting: Setting) -> Report:
    rows, times = [], {}
    for workload in setting.chosen(NINE):
        for mode in setting.modes:
            course = make_course(setting.library.native, setting.cache, workload, mode)
            problem = Problem(workload.n, workload.formula)
            ways = (_ready_seconds, _ready_seconds_with_tolerance)
            ours = best_seconds([partial(way, setting, problem, course.starts) for way in ways], 3)
            times[f"{workload.name}, {mode}"] = max(ours)
            theirs = {
                "compact" in entry.setting: entry.compile_seconds
                for entry in taylor.entries(setting.cache, setting.library.native.lanes, course, 1e-7)
            }
            seconds = [*ours, theirs.get(False, np.nan), theirs.get(True, np.nan)]
            rows.append([workload.name, mode, *(number(1e3 * s) for s in seconds)])
    if not rows:
        return Report()
    header = ["Workload", "Mode", "Fixed step, ms", "Tolerance, ms", "heyoka, ms", "heyoka in compact mode, ms"]
    slowest = max(times, key=times.__getitem__)
    figure = Figure(f"Seconds of the slowest set-up: {slowest}", times[slowest], "under", 0.3)
    return Report([table(header, "llrrrr", rows)], [figure])


def call(setting: Setting) -> Report:
    rows, figures = [], []
    for workload in setting.chosen(FIVE):
        integrator = make_stepper(setting.library, Problem(workload.n, workload.formula))
        run = partial(integrator.seconds, workload.starts("single"), _H)
        # The difference is smaller than the machine's drift, so it is the median over pairs that run back to back.
        pairs = np.array([(run(_CALLS, 1), run(1, _CALLS)) for _ in range(50 * setting.rounds)]) * 1e9 / _CALLS
        step = float(np.median(pairs[:, 0]))
        alone = step + float(np.median(pairs[:, 1] - pairs[:, 0]))
        rows.append([workload.name, number(step), number(alone), number(alone - step)])
        figures.append(Figure(f"A call of one step: ns beyond the step, {workload.name}", alone - step, "under", 30))
    header = ["Workload", "A step of a long call, ns", "A call of one step, ns", "Difference, ns"]
    return Report([table(header, "lrrr", rows)] if rows else [], figures)


def subnormals(setting: Setting) -> Report:
    rows, ratios = [], []
    for backend in ("jit", "interpreter"):
        for mode in setting.modes:
            members = 64 if mode == "ensemble" else 1
            starts = np.tile([1.0, 0, 0], (members, 1))
            problems = [Problem(1, _DECAYING, parameters={"gamma": gamma}) for gamma in (1e-3, 1)]
            steppers = [make_stepper(setting.library, p, f"backend={backend}", members) for p in problems]
            runs = [partial(stepper.seconds, starts, _H, _DECAY_STEPS) for stepper in steppers]
            lasting, decaying = (1e9 * s / (members * _DECAY_STEPS) for s in best_seconds(runs, 5 * setting.rounds))
            end = np.abs(steppers[1].solve(starts, _H, _DECAY_STEPS)[1]).max()
            ratios.append(decaying / lasting)
            rows.append([backend, mode, number(lasting), number(decaying), number(ratios[-1]), f"{end:.0e}"])
    header = ["Back end", "Mode", "γ = 0.001, ns", "γ = 1, ns", "Ratio", "Size of the last state"]
    figure = Figure("A run that decays to zero: time over one that does not, at worst", max(ratios), "at most", 1.1)
    return Report([table(header, "llrrrr", rows)], [figure])
