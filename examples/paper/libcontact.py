"""The runs of the experiments, through the Python package of this checkout. A state is (x, u, p)."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "capi/python/src"))
import contact
from contact import ContactError as ContactError
from contact import Library as Library

Array = NDArray[np.float64]
State = tuple[float, float, float] | Array


@dataclass(frozen=True)
class Piece:
    """A term of H, with the options of contact_hamiltonian_add_formula."""

    formula: str
    options: str = ""


@dataclass(frozen=True)
class Method:
    """Pieces, the first outermost, and the scheme that composes them."""

    pieces: tuple[Piece, ...]
    scheme: str = "strang"


@dataclass(frozen=True)
class Orbit:
    """Samples of a trajectory. The rows of z are x, u and p, and log_c is log|c| of the conformal factor c."""

    t: Array
    z: Array
    log_c: Array

    @classmethod
    def of(cls, samples: Array) -> Self:
        """Each row has t, x, u, p and log|c|."""
        columns = samples.T
        return cls(columns[0], columns[1:4], columns[4])


class Integrator:
    """A compiled method."""

    def __init__(self, library: Library, method: Method, parameters: Mapping[str, float] | None = None) -> None:
        hamiltonian = contact.Hamiltonian(1, library=library)
        for piece in method.pieces:
            options: dict[str, Any] = dict(word.partition("=")[::2] for word in piece.options.split())
            hamiltonian.add(piece.formula, **options)
        self._run = contact.Integrator(hamiltonian, parameters, split="given", scheme=method.scheme)

    def set_parameter(self, name: str, value: float) -> None:
        self._run.set_parameter(name, value)

    def orbit(self, start: State, h: float, steps: int, stride: int = 1, t0: float = 0.0) -> Orbit:
        """Takes steps of size h from the time t0, and gives the start and every stride-th step."""
        if steps % stride != 0:
            raise ValueError(f"a stride of {stride} does not divide {steps} steps")
        times = t0 + h * np.arange(0, steps + 1, stride)
        return Orbit.of(self._run.set_state(start, t0).sample(times[-1], h, times, "t;x;u;p;log_conformal"))

    def orbit_until_blow_up(self, start: State, h: float, steps: int, stride: int = 1) -> Orbit:
        """As orbit, but a blow-up only ends it early."""
        try:
            return self.orbit(start, h, steps, stride)
        except contact.RunError as error:
            if error.status not in (contact.Status.ERROR_BLOW_UP, contact.Status.ERROR_NOT_FINITE):
                raise
            return Orbit.of(error.partial[~np.isnan(error.partial[:, 0])])

    def advance(self, start: State, h: float, steps: int = 1, t0: float = 0.0) -> Array:
        """The state after these steps."""
        return self._run.set_state(start, t0).step(h, steps).state()
