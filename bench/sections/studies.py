"""Ensembles with events and Lyapunov exponents."""

from collections.abc import Callable, Iterable
from functools import partial
from time import perf_counter
from typing import Any

import escapes
from libcontact import Problem, Study, make_stepper
from report import Figure, Report, number, power, table
from setting import Setting
from timing import Run, best_seconds
from workloads import CHAIN, DOUBLE_PENDULUM, DUFFING, KEPLER, PENDULUM, THERMOSTAT, WELL, Array, Workload

_ESCAPERS = 100_000
_SAMPLE = 1000  # the members on which the error is measured
_ERRORS = (1e-4, 1e-6)  # the motion is chaotic, and round-off alone makes 1e-7

_H = 0.1
_WAYS = {"fixed step": ("", _H), "tolerance": ("tolerance=auto", 0.0)}
_WORKLOADS = (DUFFING, PENDULUM, WELL, KEPLER, CHAIN, DOUBLE_PENDULUM, THERMOSTAT)


def _advance(run: Any, z: Array, t_end: float, h: float) -> float:
    """The seconds of an integrator or an ensemble of the package."""
    if len(z) == 1:
        run.set_state(z[0])
    else:
        run.set_states(z)
    start = perf_counter()
    run.advance(t_end, h)
    return perf_counter() - start


def _escaping(setting: Setting, options: str, members: int) -> Any:
    study = Study(event=escapes.OUTSIDE, stops=True)
    return make_stepper(setting.library, Problem(2, escapes.FORMULA), options, members, study=study).run


def _first_to_meet(choices: Iterable[Any], error_of: Callable[[Any], float], target: float) -> tuple[Any, float]:
    return next((choice, error) for choice in choices if (error := error_of(choice)) <= target)


def _escape_entries(setting: Setting, z: Array, target: float) -> list[tuple[str, str, float, Run]]:
    """For each solver its name, its cheapest setting that meets the error, that error, and a run of all members."""
    sample = escapes.starts(_SAMPLE)
    exact = setting.cache.get(f"escapes-{_SAMPLE}", partial(escapes.reference, sample))

    def our_error(ensemble: Any, h: float) -> float:
        _advance(ensemble, sample, escapes.T_END, h)
        return escapes.error_of(ensemble.times(), exact)

    def their_error(order: int) -> float:
        def times() -> Array:
            return escapes.solve(escapes.compiled(order, setting.library.native.lanes), sample)[1]

        return escapes.error_of(setting.cache.get(f"escapes-{_SAMPLE}-order-{order}", times), exact)

    entries: list[tuple[str, str, float, Run]] = []
    tolerances = (f"tolerance={first}e-{digits}" for digits in range(5, 17) for first in (5, 2, 1))
    options, error = _first_to_meet(tolerances, lambda o: our_error(_escaping(setting, o, _SAMPLE), 0), target)
    run = partial(_advance, _escaping(setting, options, len(z)), z, escapes.T_END, 0.0)
    entries.append(("libcontact", f"`{options}`", error, run))

    steps = (round(0.9**k, 3) for k in range(5, 40))
    h, error = _first_to_meet(steps, partial(our_error, _escaping(setting, "order=8", _SAMPLE)), target)
    run = partial(_advance, _escaping(setting, "order=8", len(z)), z, escapes.T_END, h)
    entries.append(("libcontact", f"`order=8`, h = {h}", error, run))

    order, error = _first_to_meet(range(8, 24), their_error, target)
    integrator = escapes.compiled(order, setting.library.native.lanes)
    entries.append(("heyoka", f"order {order}", error, lambda: escapes.solve(integrator, z)[0]))
    return entries


def escape_times(setting: Setting) -> Report:
    z = escapes.starts(_ESCAPERS // setting.shrink)
    rows, figures = [], []
    for target in _ERRORS:
        entries = _escape_entries(setting, z, target)
        seconds = best_seconds([entry[3] for entry in entries], min(setting.rounds, 2))
        for (name, choice, error, _), taken in zip(entries, seconds, strict=True):
            rows.append([power(target), name, choice, f"{error:.1e}", number(taken), number(seconds[-1] / taken)])
        for way, taken in (("from a tolerance", seconds[0]), ("at a fixed step", seconds[1])):
            what = f"Escape times {way}: speed-up over heyoka at {power(target)}"
            figures.append(Figure(what, seconds[-1] / taken, "at least", 1))
    return Report([table(["Target", "Solver", "Setting", "Error", "Seconds", "Speed-up"], "lllrrr", rows)], figures)


def _costs(setting: Setting, workload: Workload, mode: str, way: str) -> list[float]:
    """The seconds of a plain run, and in such runs the cost of a silent event and of the largest exponent."""
    options, h = _WAYS[way]
    z = workload.starts(mode)
    problem = Problem(workload.n, workload.formula)
    far = "x - 100" if workload.n == 1 else "x1^2 + x2^2 - 100"
    studies = (Study(), Study(event=far, stops=True), Study(exponents=1))
    runs = [make_stepper(setting.library, problem, options, len(z), study=study).run for study in studies]
    timings = [partial(_advance, run, z, workload.t_end, h) for run in runs]
    plain, *others = best_seconds(timings, 2 * setting.rounds)
    return [plain, *(seconds / plain for seconds in others)]


def watching(setting: Setting) -> Report:
    report = Report()
    for mode in setting.modes:
        costs = {
            (workload.name, way): _costs(setting, workload, mode, way)
            for workload in setting.chosen(_WORKLOADS)
            for way in _WAYS
        }
        if not costs:
            break
        rows = [[*key, number(1e3 * plain), *map(number, ratios)] for key, (plain, *ratios) in costs.items()]
        header = ["Workload", "Steps", "A plain run, ms", "With an event", "With the largest exponent"]
        report.blocks += ["Ensembles:" if mode == "ensemble" else "Single trajectories:", table(header, "llrrr", rows)]
        if mode == "ensemble":
            event, exponent = (max(cost[i] for cost in costs.values()) for i in (1, 2))
            report.figures += [
                Figure("An ensemble with an event that never fires, in plain runs, at worst", event, "at most", 1.25),
                Figure("An ensemble with its largest exponents, in plain runs, at worst", exponent, "at most", 3),
            ]
    return report
