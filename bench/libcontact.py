"""The part of contact.h that sets a run up, through ctypes. The timed calls are in native/calls.cpp."""

import ctypes
import weakref
from collections.abc import Mapping
from ctypes import byref, c_char_p, c_double, c_int64, c_void_p
from dataclasses import dataclass, field
from math import isnan
from pathlib import Path

import numpy as np

from native import Calls, Native
from workloads import Array

_OPTION = 3


class ContactError(Exception):
    """A call of the library failed. The message is that of contact_last_error."""


class OptionError(ContactError):
    """The options do not fit this H, as an RKN scheme may not."""


@dataclass(frozen=True)
class Problem:
    n: int
    formula: str
    options: str = ""  # of the formula
    potential: str = ""  # the workload whose potential is added as a callback
    parameters: Mapping[str, float] = field(default_factory=dict)


class Library:
    """A loaded libcontact, and the native module. Its symbols stay local, so that two builds cannot mix."""

    def __init__(self, path: Path, native: Path) -> None:
        self.paths = (path, native)
        self.functions = ctypes.CDLL(str(path), ctypes.RTLD_LOCAL)
        self.functions.contact_last_error.restype = c_char_p
        self.native = Native(native)

    def last_error(self) -> str:
        return str(self.functions.contact_last_error().decode())

    def call(self, name: str, *arguments: object) -> None:
        """Calls contact_NAME, and raises its error if it fails. Numbers are int64_t or double."""
        status = getattr(self.functions, f"contact_{name}")(*map(for_c, arguments))
        if status != 0:
            raise (OptionError if status == _OPTION else ContactError)(self.last_error())


def for_c(value: object) -> object:
    match value:
        case str():
            return value.encode()
        case int():
            return c_int64(value)
        case float():
            return c_double(value)
        case np.ndarray():
            return c_void_p(value.ctypes.data)
    return value


class Stepper:
    """An integrator or an ensemble."""

    def __init__(self, library: Library, kind: str, *arguments: object) -> None:
        self.library = library
        self.kind = kind
        self._calls = Calls(library.functions, kind)
        self.handle = c_void_p()
        library.call(f"{kind}_create", *arguments, byref(self.handle))
        weakref.finalize(self, getattr(library.functions, f"contact_{kind}_free"), self.handle)

    def call(self, name: str, *arguments: object) -> None:
        self.library.call(f"{self.kind}_{name}", self.handle, *arguments)

    def describe(self) -> str:
        needed = c_int64()
        self.call("describe", None, 0, byref(needed))
        text = ctypes.create_string_buffer(needed.value)
        self.call("describe", text, needed, byref(needed))
        return text.value.decode()

    def described(self, key: str) -> str:
        """What follows "key: " in the description."""
        return self.describe().partition(f"\n{key}: ")[2].partition("\n")[0]

    def solve(self, starts: Array, h: float, steps: int, calls: int = 1) -> tuple[float, Array]:
        """The seconds, and the states at the end. Both are NaN if a step failed."""
        z = starts.copy()
        return self.library.native.step(self._calls, self.handle, h, steps, calls, z), z

    def seconds(self, starts: Array, h: float, steps: int, calls: int = 1) -> float:
        """As solve, for a run that must not fail."""
        return self._succeeded(self.solve(starts, h, steps, calls)[0])

    def advance(self, starts: Array, t_end: float) -> tuple[float, Array]:
        """As solve, with steps that the library chooses from its option tolerance."""
        z = starts.copy()
        return self.library.native.advance(self._calls, self.handle, t_end, z), z

    def advance_seconds(self, starts: Array, t_end: float) -> float:
        """As advance, for a run that must not fail."""
        return self._succeeded(self.advance(starts, t_end)[0])

    def _succeeded(self, seconds: float) -> float:
        if isnan(seconds):
            raise ContactError(self.library.last_error())
        return seconds


def make_stepper(library: Library, problem: Problem, options: str = "", members: int = 1, threads: int = 1) -> Stepper:
    """An integrator for one member, and an ensemble for more."""
    hamiltonian = c_void_p()
    library.call("hamiltonian_create", problem.n, byref(hamiltonian))
    try:
        library.call("hamiltonian_add_formula", hamiltonian, problem.formula, problem.options)
        if problem.potential:
            callback = library.native.potential(problem.potential)
            library.call("hamiltonian_add_function", hamiltonian, "potential", callback, None, None)
        integrator = Stepper(library, "integrator", hamiltonian, options)
    finally:
        library.functions.contact_hamiltonian_free(hamiltonian)
    for name, value in problem.parameters.items():
        integrator.call("set_parameter", name, float(value))
    return (
        integrator if members == 1 else Stepper(library, "ensemble", integrator.handle, members, f"threads={threads}")
    )
