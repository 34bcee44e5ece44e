"""The nine workloads against the peers: at the best fixed step, and from a tolerance alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod

import numpy as np

from libcontact import Problem
from ours import HIGH_ORDERS, ORDERS, SCHEMES, Methods, tolerance_entries
from peers import NAMES, make_course
from plots import plot_work_precision
from race import Race, methods_of, run_race
from report import Figure, Report, number, power, table
from setting import Setting
from workloads import COMET, DOUBLE_PENDULUM, ERRORS, FIVE, NINE, SCHWARZSCHILD, Workload


@dataclass(frozen=True)
class _Group:
    """Workloads whose speed-ups are averaged."""

    name: str
    workloads: Sequence[Workload]
    targets: Mapping[str, Mapping[float, float]]  # of the geometric mean, by mode and error
    floors: Mapping[str, float]  # the targets of the least speed-up, by mode

    def among(self, races: Sequence[Race]) -> list[Race]:
        return [race for race in races if race.course.workload in self.workloads]

    def label(self, races: Sequence[Race]) -> str:
        """The name, unless the command line has left some of the workloads out."""
        names = dict.fromkeys(race.course.workload.name for race in self.among(races))
        return self.name if len(names) == len(self.workloads) else f"{', '.join(names)} only"


_FIRST_FIVE = _Group(
    "the first five",
    FIVE,
    {"ensemble": {1e-4: 8, 1e-7: 5, 1e-10: 2.5}, "single": {1e-4: 2, 1e-7: 1.2, 1e-10: 1.6}},
    {"ensemble": 1},
)
_NOT_SEPARABLE = _Group(
    "double_pendulum and schwarzschild",
    (DOUBLE_PENDULUM, SCHWARZSCHILD),
    {"ensemble": {1e-7: 1}, "single": {1e-7: 1.5}},
    {},
)
_FROM_A_TOLERANCE = _Group("all nine", NINE, {"ensemble": {1e-7: 1}, "single": {1e-7: 1, 1e-10: 1.25}}, {"single": 0.5})
_GAIN_OVER_RELEASED = 1.15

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
    return float(prod(values) ** (1 / len(values)))


def _by_error(races: Sequence[Race]) -> dict[float, list[Race]]:
    return {race.target: [other for other in races if other.target == race.target] for race in races}


def digest(races: Sequence[Race], groups: Sequence[_Group] = (), with_default: bool = False) -> str:
    """The speed-ups alone, with a row for each workload and group, and a column for each mode and error."""
    columns = list(dict.fromkeys((race.course.mode, race.target) for race in races))

    def row(name: str, own: Sequence[Race]) -> list[str]:
        cells = [name]
        for column in columns:
            alike = [race for race in own if (race.course.mode, race.target) == column]
            best = number(_geometric_mean([race.speed_up() for race in alike]))
            default = number(_geometric_mean([race.speed_up(["default"]) for race in alike]))
            cells.append(f"{best} ({default})" if with_default and default != best else best)
        return cells

    names = dict.fromkeys(race.course.workload.name for race in races)
    rows = [row(name, [race for race in races if race.course.workload.name == name]) for name in names]
    rows += [row(f"**Mean of {group.label(races)}**", own) for group in groups if (own := group.among(races))]
    header = ["Workload", *(f"{_TITLES[mode]}, {power(error)}" for mode, error in columns)]
    return table(header, "l" + "r" * len(columns), rows)


def _summary(setting: Setting, way: str, mode: str, races: Sequence[Race], groups: Sequence[_Group]) -> Report:
    """The table of the races, with the geometric means of each group below it."""
    lines = [race_table(mode, setting.peers, [(race.course.workload.name, race) for race in races])]
    figures = []
    for group in groups:
        own, label = group.among(races), group.label(races)
        title = f"{_TITLES[mode]}, {way}, {label}"
        for error, alike in _by_error(own).items():
            best = _geometric_mean([race.speed_up() for race in alike])
            default = _geometric_mean([race.speed_up(["default"]) for race in alike])
            gap = " |" * (len(setting.peers) + 2)
            lines.append(f"| geometric mean, {label} | {power(error)} |{gap} **{number(best)}** | {number(default)} |")
            if target := group.targets[mode].get(error):
                figures.append(Figure(f"{title}: speed-up at {power(error)}", best, "at least", target))
        if own and mode in group.floors:
            least = own[int(np.argmin([race.speed_up() for race in own]))]
            what = f"{title}: the least speed-up, {least.course.workload.name} at {power(least.target)}"
            figures.append(Figure(what, least.speed_up(), "at least", group.floors[mode]))
    return Report(["\n".join(lines)], figures)


def _against_released(races: Sequence[Race]) -> Report:
    rows, figures = [], []
    for race in races:
        best = race.best("released")
        times = (number(1e3 * seconds) for seconds in (race.seconds("released"), race.seconds("default", "ours")))
        method = best.entry.setting if best else "none meets the error"
        rows.append([race.course.workload.name, power(race.target), method, *times, f"**{number(race.gain())}**"])
    for error, alike in _by_error(races).items():
        gain = _geometric_mean([race.gain() for race in alike])
        rows.append(["geometric mean", power(error), "", "", "", f"**{number(gain)}**"])
        what = f"Ensembles, fixed step, {_FIRST_FIVE.label(races)}: speed-up over the released build at {power(error)}"
        figures.append(Figure(what, gain, "at least", _GAIN_OVER_RELEASED))
    header = ["Workload", "Error", "The released build's best method", "Released, ms", "This build, ms", "Ratio"]
    return Report(["Against the released build:", table(header, "lllrrr", rows)], figures)


def _fixed_step_races(setting: Setting, workload: Workload, mode: str) -> list[Race]:
    course = make_course(setting.library.native, setting.cache, workload, mode)
    problem = Problem(workload.n, workload.formula)
    # The named schemes are for an H that splits into exact flows.
    choices = (*ORDERS, *SCHEMES) if workload in (*FIVE, COMET) else HIGH_ORDERS
    methods = Methods(setting.library, course, methods_of(problem, setting.methods or choices))
    released = None
    if setting.released and mode == "ensemble" and workload in FIVE:
        released = Methods(setting.released, course, methods_of(problem, choices))
    races = []
    for error in setting.errors or ERRORS:
        entries = methods.entries(error)
        if released:
            entries += [replace(entry, contestant="released") for entry in released.entries(error)]
        races.append(run_race(setting, course, entries, setting.peers, error))
    return races


def _fixed_step(setting: Setting, mode: str) -> Report:
    workloads = setting.chosen(NINE)
    if not workloads or mode not in setting.modes:
        return Report()
    races = [race for workload in workloads for race in _fixed_step_races(setting, workload, mode)]
    plot_work_precision(races, _TITLES[mode], setting.output / f"work_precision_{mode}.png")
    report = _summary(setting, "fixed step", mode, races, [_FIRST_FIVE, _NOT_SEPARABLE])
    report.digest = digest(races, [_FIRST_FIVE, _NOT_SEPARABLE], with_default=True)
    if setting.released and mode == "ensemble" and (five := _FIRST_FIVE.among(races)):
        report.extend(_against_released(five))
    return report


def ensembles(setting: Setting) -> Report:
    return _fixed_step(setting, "ensemble")


def singles(setting: Setting) -> Report:
    return _fixed_step(setting, "single")


def tolerance(setting: Setting) -> Report:
    report, workloads = Report(), setting.chosen(NINE)
    all_races: list[Race] = []
    way = "tolerance and --methods" if any(setting.methods) else "tolerance alone"
    for mode in setting.modes if workloads else []:
        races = []
        for workload in workloads:
            course = make_course(setting.library.native, setting.cache, workload, mode)
            methods = methods_of(Problem(workload.n, workload.formula), setting.methods or [""])
            for error in setting.errors or _FROM_A_TOLERANCE.targets[mode]:
                entries = tolerance_entries(setting.library, course, methods, error)
                races.append(run_race(setting, course, entries, setting.peers, error))
        report.blocks.append(f"{_TITLES[mode]}:")
        report.extend(_summary(setting, way, mode, races, [_FROM_A_TOLERANCE]))
        all_races += races
    report.digest = digest(all_races, [_FROM_A_TOLERANCE])
    return report
