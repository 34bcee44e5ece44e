"""Two threads, and two MPI ranks, against two independent processes with half of the members each."""

import multiprocessing
import os
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from time import monotonic, sleep

import numpy as np

from libcontact import Library, Problem, Stepper, make_stepper
from report import Figure, Report, number, table
from setting import Setting
from workloads import DUFFING, KEPLER, Array, Workload

_SHARE = 4096
_STEPS = 500
_PAIRS = 6  # for each round: the seconds apart, and right after them the seconds together
_UNMEASURED = np.full((1, 2), np.nan)
# Before each timing: long enough for the processes to get their orders, and for idle threads to stop spinning.
_PAUSE = 0.03
# On this machine alone, through shared memory, and also as root, who is the only user of many containers.
_OPEN_MPI = {
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
}


def _wall_seconds(ensemble: Stepper, starts: Array, h: float) -> float:
    start = monotonic()
    ensemble.seconds(starts, h, _STEPS)
    return monotonic() - start


@cache
def _own_ensemble(paths: tuple[Path, Path], n: int, formula: str) -> Stepper:
    return make_stepper(Library(*paths), Problem(n, formula), members=_SHARE)


def _run_apart(paths: tuple[Path, Path], n: int, formula: str, starts: Array, h: float, start: float) -> float:
    """In a process of its own, at the time `start`."""
    ensemble = _own_ensemble(paths, n, formula)
    sleep(max(0, start - monotonic()))
    return _wall_seconds(ensemble, starts, h)


def _time_threads(setting: Setting, workload: Workload) -> Array:
    starts, h = workload.starts("ensemble", _SHARE), workload.t_end / _STEPS
    ensemble = make_stepper(setting.library, Problem(workload.n, workload.formula), members=2 * _SHARE, threads=2)
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context) as first, ProcessPoolExecutor(1, context) as second:

        def apart() -> float:
            arguments = (setting.library.paths, workload.n, workload.formula, starts, h, monotonic() + _PAUSE)
            jobs = [process.submit(_run_apart, *arguments) for process in (first, second)]
            return max(job.result() for job in jobs)

        def together() -> float:
            sleep(_PAUSE)
            return _wall_seconds(ensemble, np.vstack([starts, starts]), h)

        apart()  # the processes start and compile at their own pace, so this run may not be side by side
        return np.array([(apart(), together()) for _ in range(_PAIRS * setting.rounds)])


def _time_ranks(setting: Setting, workload: Workload) -> Array:
    path, native = setting.library.paths
    # Where an installation has it, and where a build has it.
    found = [mpi for folder in (path.parent, path.parent / "mpi") if (mpi := folder / "libcontact_mpi.so.0").exists()]
    if not found:
        print(f"There is no libcontact_mpi beside {path}.", file=sys.stderr)
        return _UNMEASURED
    rank = [sys.executable, "-B", Path(__file__).parent.parent / "rank.py", path, found[0], native, workload.name]
    command = ["mpirun", "-n", 2, *rank, _SHARE, _STEPS, _PAIRS * setting.rounds]
    job = subprocess.run(
        list(map(str, command)), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, env=_OPEN_MPI | dict(os.environ)
    )
    return np.loadtxt(job.stdout.splitlines(), ndmin=2) if job.returncode == 0 else _UNMEASURED


def _compare(setting: Setting, title: str, time: Callable[[Setting, Workload], Array]) -> Report:
    rows, figures = [], []
    for workload in setting.chosen([DUFFING, KEPLER]):
        # Two virtual cores are at times two threads of one, so the best of each side may come from unlike moments.
        pairs = time(setting, workload)
        apart, together = np.median(pairs, axis=0)
        share = 100 * float(np.median(pairs[:, 0] / pairs[:, 1]))
        rows.append([workload.name, number(1e3 * apart), number(1e3 * together), number(share)])
        figures.append(Figure(f"{title}: % of the throughput of two processes, {workload.name}", share, "at least", 90))
    header = ["Workload", "Two processes, ms", f"{title}, ms", "Throughput, %"]
    return Report([table(header, "lrrr", rows)] if rows else [], figures)


def threads(setting: Setting) -> Report:
    return _compare(setting, "Two threads", _time_threads)


def ranks(setting: Setting) -> Report:
    return _compare(setting, "Two MPI ranks", _time_ranks)
