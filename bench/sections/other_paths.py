"""Beside the nine workloads: Van der Pol, a Hamiltonian with no structure, callbacks, and the interpreter."""

from collections.abc import Sequence

from libcontact import Problem
from ours import HIGH_ORDERS, ORDERS, SCHEMES, Method, Methods
from peers import make_course
from race import Race, methods_of, run_race
from report import Figure, Report, power
from sections.speed_ups import digest, race_table
from setting import Setting
from workloads import FIVE, GENERIC, VAN_DER_POL, Workload

_ERROR = 1e-7
# With tolerances this loose, dop853 takes the steps that it is given.
_LIFTS = {"rk4": "lift=rk4", "adams": "lift=adams", "dop853": "lift=dop853 rtol=0.01 atol=0.01"}

Row = tuple[str, Workload, list[Method]]


def _races(setting: Setting, mode: str, rivals: Sequence[str], rows: Sequence[Row]) -> list[tuple[str, Race]]:
    races = []
    for name, workload, choices in rows:
        course = make_course(setting.library.native, setting.cache, workload, mode)
        methods = Methods(setting.library, course, choices)
        for error in setting.errors or [_ERROR]:
            races.append((name, run_race(setting, course, methods.entries(error), rivals, error)))
    return races


def _in_both_modes(setting: Setting, rivals: Sequence[str], rows: Sequence[Row]) -> Report:
    report = Report()
    all_races: list[Race] = []
    for mode in setting.modes if rows else []:
        races = _races(setting, mode, rivals, rows)
        all_races += [race for _, race in races]
        report.blocks.append("Ensembles:" if mode == "ensemble" else "Single trajectories:")
        report.blocks.append(race_table(mode, rivals, races))
    report.digest = digest(all_races)
    return report


def lifts(setting: Setting) -> Report:
    rows: list[Row] = []
    for workload in setting.chosen([VAN_DER_POL]):
        split = methods_of(Problem(1, workload.formula), setting.methods or (*ORDERS, *SCHEMES))
        whole = [
            Method(f"`lift={lift}`", Problem(1, workload.formula, options), "") for lift, options in _LIFTS.items()
        ]
        rows += [("van_der_pol, split", workload, split), ("van_der_pol, lifted whole", workload, whole)]
    for workload in setting.chosen([GENERIC]):
        rows.append((workload.name, workload, methods_of(Problem(1, workload.formula), setting.methods or HIGH_ORDERS)))
    return _in_both_modes(setting, setting.peers, rows)


def callbacks(setting: Setting) -> Report:
    rows = [
        (w.name, w, methods_of(Problem(w.n, w.without_potential, potential=w.name), setting.methods or HIGH_ORDERS))
        for w in setting.chosen(FIVE)
        if w.without_potential
    ]
    return _in_both_modes(setting, [peer for peer in setting.peers if peer in ("odeint", "heyoka")], rows)


def interpreter(setting: Setting) -> Report:
    rows = [
        (w.name, w, methods_of(Problem(w.n, w.formula), setting.methods or HIGH_ORDERS, "backend=interpreter"))
        for w in setting.chosen(FIVE)
    ]
    report = Report()
    all_races: list[Race] = []
    for mode in setting.modes if rows else []:
        races = _races(setting, mode, ["odeint"], rows)
        all_races += [race for _, race in races]
        report.blocks.append("Ensembles:" if mode == "ensemble" else "Single trajectories:")
        report.blocks.append(race_table(mode, ["odeint"], races))
        report.figures += [
            Figure(f"Interpreter: speed-up over Boost.odeint at {power(_ERROR)}, {name}", race.speed_up(), "over", 1)
            for name, race in races
            if mode == "ensemble" and race.target == _ERROR
        ]
    report.digest = digest(all_races)
    return report
