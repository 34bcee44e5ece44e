"""Large systems and large ensembles. Each measurement has a fresh process, which is ended if it takes too long."""

import multiprocessing
import re
import sys
from collections.abc import Callable
from functools import partial
from math import nan
from pathlib import Path
from time import perf_counter

import numpy as np

from libcontact import ContactError, Library, Problem, make_stepper
from report import Figure, Report, number, table
from setting import Setting
from timing import best_seconds
from workloads import CHAIN, DUFFING, MEMBERS, Array, chain_start

_H = 0.01
_PATIENCE = 40  # seconds

System = tuple[Problem, Array]  # with its start


def _chain(n: int) -> System:
    return Problem(n, CHAIN.formula), chain_start(1, n)


def _chain_of_varying_mass(n: int) -> System:
    formula = CHAIN.formula.replace("sum(i=1:n, p[i]^2)/2", "sum(i=1:n, p[i]^2/(2*(1+x[i]^2)))")
    return Problem(n, formula), chain_start(1, n)


def _bodies(count: int) -> System:
    """At rest on a cubic lattice, with unequal masses."""
    momentum = " + ".join(f"p[3*i{axis}]^2" for axis in ("-2", "-1", ""))
    distance = " + ".join(f"(x[3*i{axis}]-x[3*j{axis}])^2" for axis in ("-2", "-1", ""))
    formula = (
        f"sum(i=1:{count}, ({momentum})/(2*m[i]))"
        f" - sum(i=1:{count - 1}, sum(j=i+1:{count}, m[i]*m[j]/sqrt({distance}))) + 0.001*u"
    )
    masses = {f"m[{i}]": (1 + i / count) / count for i in range(1, count + 1)}
    side = int(count ** (1 / 3)) + 1
    places = np.column_stack(np.unravel_index(np.arange(count), (side, side, side)))
    return Problem(3 * count, formula, parameters=masses), np.concatenate([places.ravel(), np.zeros(3 * count + 1)])


def _ready_seconds(system: Callable[[int], System], size: int, library: Library) -> list[float]:
    """From the formula to the end of the first step."""
    problem, z = system(size)

    def run() -> float:
        start = perf_counter()
        make_stepper(library, problem).seconds(z, _H, 1)
        return perf_counter() - start

    first = run()
    return [first if first > _PATIENCE / 8 else min(first, *best_seconds([run], 2))]


def _step_seconds(lengths: list[int], rounds: int, library: Library) -> list[float]:
    """For each step and position of chains of these lengths. A run of no steps gives the cost of copying the state."""
    counts = [max(3, 1_000_000 // n) for n in lengths]
    runs = []
    for n, steps in zip(lengths, counts, strict=True):
        problem, z = _chain(n)
        integrator = make_stepper(library, problem)
        runs += [partial(integrator.seconds, z, _H, steps), partial(integrator.seconds, z, _H, 0)]
    seconds = best_seconds(runs, rounds)
    return [(seconds[2 * i] - seconds[2 * i + 1]) / (counts[i] * n) for i, n in enumerate(lengths)]


def _resident_bytes(field: str) -> int:
    status = Path("/proc/self/status").read_text(encoding="utf-8")
    return 1024 * int(re.findall(rf"{field}:\s*(\d+) kB", status)[0])


def _bytes_per_member(members: int, library: Library) -> list[float]:
    """The rise of the peak of resident memory. The caller's array and the compiler are resident before."""
    problem = Problem(1, DUFFING.formula)
    make_stepper(library, problem, members=MEMBERS).seconds(DUFFING.starts("ensemble"), _H, 1)
    z = np.full((members, 3), 0.5)
    before = _resident_bytes("VmRSS")
    ensemble = make_stepper(library, problem, members=members)
    ensemble.run.set_states(z).step(_H, 2)
    return [(_resident_bytes("VmHWM") - before) / members]


def _with_library(measure: Callable[[Library], list[float]], paths: tuple[Path, Path]) -> list[float]:
    return measure(Library(*paths))


def _apart(setting: Setting, measure: Callable[[Library], list[float]], count: int = 1) -> list[float]:
    """The `count` results of a measurement, or NaNs if the library refuses it or takes too long."""
    with multiprocessing.get_context("spawn").Pool(1) as process:
        try:
            return process.apply_async(_with_library, (measure, setting.library.paths)).get(_PATIENCE)
        except ContactError as error:
            print(f"libcontact: {error}", file=sys.stderr)
        except multiprocessing.TimeoutError:
            print(f"A measurement was ended after {_PATIENCE} s.", file=sys.stderr)
    return [nan] * count


def ready(setting: Setting) -> Report:
    n, count, varying = (max(2, size // setting.shrink) for size in (100_000, 300, 10_000))
    measures = {
        f"a chain with n = {n:,}": partial(_ready_seconds, _chain, n),
        f"{count} bodies with drag": partial(_ready_seconds, _bodies, count),
        f"a chain with position-dependent mass, n = {varying:,}": partial(
            _ready_seconds, _chain_of_varying_mass, varying
        ),
    }
    systems = {name: _apart(setting, measure)[0] for name, measure in measures.items()}
    return Report(
        [table(["System", "Ready in, s"], "lr", ([name, number(seconds)] for name, seconds in systems.items()))],
        [Figure(f"Seconds until ready: {name}", seconds, "under", 1) for name, seconds in systems.items()],
    )


def scaling(setting: Setting) -> Report:
    lengths = sorted({max(2, 10**exponent // setting.shrink) for exponent in range(3, 7)})
    seconds = _apart(setting, partial(_step_seconds, lengths, setting.rounds), len(lengths))
    rows = ([f"{n:,}", number(1e9 * s)] for n, s in zip(lengths, seconds, strict=True))
    what = f"Chain: the factor by which the time of a step and position changes, n = {lengths[0]:,} to {lengths[-1]:,}"
    return Report(
        [table(["n", "A step and position, ns"], "rr", rows)], [Figure(what, max(seconds) / min(seconds), "under", 4)]
    )


def memory(setting: Setting) -> Report:
    members = max(2, 10_000_000 // setting.shrink)
    [size] = _apart(setting, partial(_bytes_per_member, members))
    return Report(
        [table(["Members", "Bytes a member"], "rr", [[f"{members:,}", number(size)]])],
        [Figure(f"Bytes a member, of {members:,} with n = 1", size, "at most", 64)],
    )
