"""The part of contact.h that the experiments use, through ctypes, for one position: a state is (x, u, p)."""

import ctypes
import weakref
from collections.abc import Iterator, Mapping
from contextlib import suppress
from ctypes import POINTER, byref, c_char_p, c_double, c_int32, c_int64, c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
State = tuple[float, float, float] | Array
Sample = tuple[float, float, float, float, float]  # t, x, u, p and log|c|

_BLOW_UP, _NOT_FINITE = 7, 8
_ARGUMENTS: dict[str, list[Any]] = {
    "hamiltonian_create": [c_int64, POINTER(c_void_p)],
    "hamiltonian_add_formula": [c_void_p, c_char_p, c_char_p],
    "integrator_create": [c_void_p, c_char_p, POINTER(c_void_p)],
    "integrator_set_parameter": [c_void_p, c_char_p, c_double],
    "integrator_set_state": [c_void_p, c_double, POINTER(c_double), c_int64],
    "integrator_step": [c_void_p, c_double, c_int64],
    "integrator_get_state": [c_void_p, POINTER(c_double), POINTER(c_double), c_int64],
    "integrator_get_conformal": [c_void_p, POINTER(c_double), POINTER(c_int32)],
}


class ContactError(Exception):
    """A call of the library failed. The message is that of contact_last_error."""


class BlowUpError(ContactError):
    """A step failed with CONTACT_ERROR_BLOW_UP or CONTACT_ERROR_NOT_FINITE."""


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
    def of(cls, samples: list[Sample]) -> Self:
        columns = np.array(samples).T
        return cls(columns[0], columns[1:4], columns[4])


class Library:
    """A loaded libcontact."""

    def __init__(self, path: Path) -> None:
        self.functions = ctypes.CDLL(str(path.resolve()))
        self.functions.contact_last_error.restype = c_char_p
        self._fallible = {name: getattr(self.functions, f"contact_{name}") for name in _ARGUMENTS}
        for name, function in self._fallible.items():
            function.argtypes = _ARGUMENTS[name]
        for free in (self.functions.contact_hamiltonian_free, self.functions.contact_integrator_free):
            free.argtypes = [c_void_p]
            free.restype = None

    def call(self, name: str, *arguments: object) -> None:
        """Calls contact_NAME, and raises its error if it fails."""
        status = self._fallible[name](*arguments)
        if status != 0:
            error = BlowUpError if status in (_BLOW_UP, _NOT_FINITE) else ContactError
            raise error(self.functions.contact_last_error().decode())


class Integrator:
    """A compiled method."""

    def __init__(self, library: Library, method: Method, parameters: Mapping[str, float] | None = None) -> None:
        self._call = library.call
        self._handle = c_void_p()
        hamiltonian = c_void_p()
        self._call("hamiltonian_create", 1, byref(hamiltonian))
        try:
            for piece in method.pieces:
                self._call("hamiltonian_add_formula", hamiltonian, piece.formula.encode(), piece.options.encode())
            options = f"split=given scheme={method.scheme}"
            self._call("integrator_create", hamiltonian, options.encode(), byref(self._handle))
        finally:
            library.functions.contact_hamiltonian_free(hamiltonian)
        weakref.finalize(self, library.functions.contact_integrator_free, self._handle)
        for name, value in (parameters or {}).items():
            self.set_parameter(name, value)

    def set_parameter(self, name: str, value: float) -> None:
        self._call("integrator_set_parameter", self._handle, name.encode(), value)

    def samples(self, start: State, h: float, steps: int, stride: int = 1, t0: float = 0.0) -> Iterator[Sample]:
        """Takes steps of size h from the time t0, and yields the start and every stride-th step."""
        if steps % stride != 0:
            raise ValueError(f"a stride of {stride} does not divide {steps} steps")
        t, z, log_c, sign = c_double(), (c_double * 3)(*start), c_double(), c_int32()
        self._call("integrator_set_state", self._handle, t0, z, 3)
        yield t0, z[0], z[1], z[2], 0.0
        for _ in range(steps // stride):
            self._call("integrator_step", self._handle, h, stride)
            self._call("integrator_get_state", self._handle, byref(t), z, 3)
            self._call("integrator_get_conformal", self._handle, byref(log_c), byref(sign))
            yield t.value, z[0], z[1], z[2], log_c.value

    def orbit(self, start: State, h: float, steps: int, stride: int = 1, t0: float = 0.0) -> Orbit:
        return Orbit.of(list(self.samples(start, h, steps, stride, t0)))

    def orbit_until_blow_up(self, start: State, h: float, steps: int, stride: int = 1) -> Orbit:
        """As orbit, but a blow-up only ends it early."""
        reached = []
        with suppress(BlowUpError):
            for sample in self.samples(start, h, steps, stride):
                reached.append(sample)
        return Orbit.of(reached)

    def advance(self, start: State, h: float, steps: int = 1, t0: float = 0.0) -> Array:
        """The state after these steps."""
        return self.orbit(start, h, steps, steps, t0).z[:, -1]
