"""Runs that choose their own steps: the reference runs of the command, and the cost of checking a whole run."""

import json
import subprocess
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from time import perf_counter

from libcontact import ContactError, Problem, Stepper, make_stepper
from report import Figure, Report, number, power, table
from setting import Setting
from timing import best_seconds
from workloads import ERRORS, FIVE, GENERIC, VAN_DER_POL, Workload

_RUNS = Path(__file__).resolve().parents[2] / "tests" / "data" / "runs.json"


def _command(setting: Setting) -> Path:
    """In a build tree or in an installed prefix."""
    top = setting.library.paths[0].parents[1]
    for path in (top / "src" / "cli" / "contact", top / "bin" / "contact"):
        if path.is_file():
            return path
    raise ContactError(f"the command contact is not with the library, under {top}")


def _command_seconds(command: Path, arguments: Sequence[str]) -> float:
    start = perf_counter()
    subprocess.run([command, "run", *arguments], stdout=subprocess.DEVNULL, check=True)
    return perf_counter() - start


def commands(setting: Setting) -> Report:
    runs = json.loads(_RUNS.read_text(encoding="utf-8"))
    timings = [partial(_command_seconds, _command(setting), run["arguments"]) for run in runs]
    seconds = best_seconds(timings, setting.rounds)
    rows = [[run["name"], number(taken)] for run, taken in zip(runs, seconds, strict=True)]
    figure = Figure("Seconds of the slowest reference run of the command", max(seconds), "under", 1)
    return Report([table(["Run", "Seconds"], "lr", rows)], [figure])


def _started(setting: Setting, workload: Workload, tolerance: str) -> Stepper:
    stepper = make_stepper(setting.library, Problem(workload.n, workload.formula), f"tolerance={tolerance}")
    stepper.run.set_state(workload.starts("single")[0])
    return stepper


def _run_seconds(setting: Setting, workload: Workload, tolerance: float | None) -> float:
    """What the command asks of the library, without or with --tolerance. The first compilation is left out."""
    stepper = _started(setting, workload, "auto" if tolerance is None else str(tolerance))
    t_end = float(workload.t_end)
    h = t_end / 64
    start = perf_counter()
    if tolerance is not None:
        h = stepper.run.choose_step(t_end, tolerance).h
    stepper.run.advance(t_end, h)
    return perf_counter() - start


def checked(setting: Setting) -> Report:
    errors = setting.errors or ERRORS
    rows, ratios = [], []
    for workload in setting.chosen([*FIVE, VAN_DER_POL, GENERIC]):
        runs = [partial(_run_seconds, setting, workload, tolerance) for tolerance in (None, *errors)]
        plain, *others = best_seconds(runs, setting.rounds)
        ratios += [seconds / plain for seconds in others]
        rows.append([workload.name, number(1e3 * plain), *(number(seconds / plain) for seconds in others)])
    header = ["Workload", "A plain run, ms", *(f"Plain runs for {power(error)}" for error in errors)]
    figure = Figure("The cost of --tolerance in plain runs, at worst", max(ratios), "at most", 5)
    return Report([table(header, "l" + "r" * (len(header) - 1), rows)], [figure])
