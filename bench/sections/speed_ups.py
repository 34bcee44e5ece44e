"""The five workloads against the peers, as ensembles and as single trajectories."""

from collections.abc import Sequence
from math import nan, prod

import numpy as np

from libcontact import Problem
from ours import ORDERS, SCHEMES, Methods
from peers import NAMES, make_course
from plots import plot_work_precision
from race import Race, methods_of, run_race
from report import Figure, Report, number, power, table
from setting import Setting
from workloads import ERRORS, FIVE

_TARGETS = {
    ("ensemble", 1e-4): ("at least", 8),
    ("ensemble", 1e-7): ("at least", 5),
    ("ensemble", 1e-10): ("at least", 2.5),
    ("single", 1e-4): ("at least", 2),
    ("single", 1e-7): ("at least", 1.2),
    ("single", 1e-10): ("near", 1),
}
_TITLES = {"ensemble": "Ensembles", "single": "Single trajectories"}
_UNITS = {"ensemble": ("ms", 1e3), "single": ("µs", 1e6)}


def race_table(mode: str, rivals: Sequence[str], races: Sequence[tuple[str, Race]]) -> str:
    """A row for each named race."""
    unit, scale = _UNITS[mode]
    header = ["Workload", "Error", *(f"{NAMES[peer]}, {unit}" for peer in rivals), f"libcontact, {unit}"]
    rows = []
    for name, race in races:
        best = race.best("default", "ours")
        rows.append(
            [
                name,
                power(race.target),
                *(number(scale * race.seconds(peer)) for peer in rivals),
                number(scale * race.seconds("default", "ours")),
                best.entry.setting if best else "none meets the error",
                f"**{number(race.speed_up())}**",
                number(race.speed_up(["default"])),
            ]
        )
    return table([*header, "Its best method", "Speed-up", "By default"], f"ll{'r' * len(rivals)}rlrr", rows)


def _geometric_mean(values: Sequence[float]) -> float:
    return float(prod(values) ** (1 / len(values))) if values else nan


def _compare(setting: Setting, mode: str) -> Report:
    workloads, errors = setting.chosen(FIVE), setting.errors or ERRORS
    if not workloads or mode not in setting.modes:
        return Report()
    races = []
    for workload in workloads:
        course = make_course(setting.library.native, setting.cache, workload, mode)
        choices = methods_of(Problem(workload.n, workload.formula), setting.methods or (*ORDERS, *SCHEMES))
        methods = Methods(setting.library, course, choices)
        races += [run_race(setting, course, methods, setting.peers, error) for error in errors]
    plot_work_precision(races, _TITLES[mode], setting.output / f"work_precision_{mode}.png")

    figures, means = [], []
    scope = "" if len(workloads) == len(FIVE) else f" ({', '.join(workload.name for workload in workloads)} only)"
    for error in errors:
        best = _geometric_mean([race.speed_up() for race in races if race.target == error])
        default = _geometric_mean([race.speed_up(["default"]) for race in races if race.target == error])
        means.append(f"| geometric mean | {power(error)} |{' |' * (len(setting.peers) + 2)}")
        means[-1] += f" **{number(best)}** | {number(default)} |"
        if (mode, error) in _TARGETS:
            figures.append(Figure(f"{_TITLES[mode]}: speed-up at {power(error)}{scope}", best, *_TARGETS[mode, error]))
    if mode == "ensemble":
        least = races[int(np.argmin([race.speed_up() for race in races]))]
        what = f"Ensembles: the least speed-up, {least.course.workload.name} at {power(least.target)}"
        figures.append(Figure(what, least.speed_up(), "at least", 1))
    rows = race_table(mode, setting.peers, [(race.course.workload.name, race) for race in races])
    return Report(["\n".join([rows, *means])], figures)


def ensembles(setting: Setting) -> Report:
    return _compare(setting, "ensemble")


def singles(setting: Setting) -> Report:
    return _compare(setting, "single")
