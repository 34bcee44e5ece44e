"""Sets runs up through the Python package of this checkout. The timed calls are in native/calls.cpp."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import isnan
from pathlib import Path
from typing import Any

from native import Calls, Native
from workloads import Array

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "capi/python/src"))
import contact
from contact import ContactError as ContactError
from contact import Status as Status


@dataclass(frozen=True)
class Problem:
    n: int
    formula: str
    options: str = ""  # of the formula
    potential: str = ""  # the workload whose potential is added as a callback
    parameters: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Study:
    event: str = ""
    stops: bool = False
    exponents: int = 0  # how many of the physical variables' are tracked


class Library(contact.Library):
    """A build of libcontact, with the native module."""

    def __init__(self, path: Path, native: Path) -> None:
        super().__init__(path)
        self.paths = (path, native)
        self.native = Native(native)


class Stepper:
    """Times an integrator or an ensemble of the package, which is `run`."""

    def __init__(self, library: Library, run: contact.Integrator | contact.Ensemble) -> None:
        self.library = library
        self.run: Any = run
        self._calls = Calls(library.find, type(run).__name__.lower())

    def described(self, key: str) -> str:
        """What follows "key: " in the description."""
        return str(self.run.describe()).partition(f"\n{key}: ")[2].partition("\n")[0]

    def solve(self, starts: Array, h: float, steps: int, calls: int = 1) -> tuple[float, Array]:
        """The seconds, and the states at the end. Both are NaN if a step failed."""
        z = starts.copy()
        return self.library.native.step(self._calls, self.run.pointer, h, steps, calls, z), z

    def seconds(self, starts: Array, h: float, steps: int, calls: int = 1) -> float:
        """As solve, for a run that must not fail."""
        return self._succeeded(self.solve(starts, h, steps, calls)[0])

    def advance(self, starts: Array, t_end: float) -> tuple[float, Array]:
        """As solve, with steps that the library chooses from its option tolerance."""
        z = starts.copy()
        return self.library.native.advance(self._calls, self.run.pointer, t_end, z), z

    def advance_seconds(self, starts: Array, t_end: float) -> float:
        """As advance, for a run that must not fail."""
        return self._succeeded(self.advance(starts, t_end)[0])

    def _succeeded(self, seconds: float) -> float:
        if isnan(seconds):
            raise ContactError(self.library.last_error())
        return seconds


def _keywords(options: str) -> dict[str, Any]:
    """Of options such as "order=8 tolerance=1e-10"."""
    return dict(word.partition("=")[::2] for word in options.replace(",", " ").split())


def make_stepper(
    library: Library,
    problem: Problem,
    options: str = "",
    members: int = 1,
    threads: int = 1,
    study: Study | None = None,
) -> Stepper:
    """An integrator for one member, and an ensemble for more."""
    # ABI 1 cannot parse a model, so n is given.
    hamiltonian = contact.Hamiltonian(problem.n, library=library).add(problem.formula, **_keywords(problem.options))
    if problem.potential:
        hamiltonian.add_function("potential", library.native.potential(problem.potential))
    integrator = contact.Integrator(hamiltonian, problem.parameters, **_keywords(options))
    if study and study.event:
        integrator.add_event(study.event, stop=study.stops)
    if study and study.exponents:
        integrator.track("lyapunov", variables="physical", count=study.exponents)
    return Stepper(library, integrator if members == 1 else contact.Ensemble(integrator, members, threads=threads))
