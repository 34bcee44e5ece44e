"""The module built from native/, which native.hpp describes."""

import ctypes
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int64, c_void_p
from math import isnan
from pathlib import Path
from typing import Any

import numpy as np

from workloads import Array

_PEER = [c_char_p, c_double, c_double, c_void_p, c_int64]
_STEPS = [c_void_p, c_void_p, c_double, c_int64, c_int64, c_void_p, c_int64]
_ADVANCE = [c_void_p, c_void_p, c_double, c_void_p, c_int64]
_SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "odeint": (c_double, _PEER),
    "gsl": (c_double, _PEER),
    "arkode": (c_double, _PEER),
    "reference": (c_double, _PEER),
    "integrator_step": (c_double, _STEPS),
    "ensemble_step": (c_double, _STEPS),
    "integrator_advance": (c_double, _ADVANCE),
    "ensemble_advance": (c_double, _ADVANCE),
    "potential": (c_void_p, [c_char_p]),
    "by_hand": (c_double, [c_char_p, c_double, c_int64, c_void_p, c_int64, c_void_p]),
    "pairs": (c_double, [c_char_p, c_int64, c_void_p, c_void_p, c_int64, c_void_p]),
    "lanes": (c_int64, []),
}


class Calls:
    """The addresses that bench::Calls holds, from this copy of the library. `kind` is "integrator" or "ensemble"."""

    def __init__(self, find: Callable[[str], Any], kind: str) -> None:
        state = "state" if kind == "integrator" else "states"
        functions = [find(f"contact_{kind}_{name}") for name in (f"set_{state}", "step", "advance", f"get_{state}")]
        self.kind = kind
        self.addresses = (c_void_p * len(functions))(*(ctypes.cast(function, c_void_p) for function in functions))


class Native:
    """Its runs work on z in place and return the seconds. One that fails returns NaN, and fills z with NaN."""

    def __init__(self, path: Path) -> None:
        module = ctypes.CDLL(str(path))
        self._functions = {name: getattr(module, f"bench_{name}") for name in _SIGNATURES}
        for name, function in self._functions.items():
            function.restype, function.argtypes = _SIGNATURES[name]
        self.versions = path.with_name("versions.txt").read_text(encoding="utf-8")
        self.lanes = int(self._functions["lanes"]())

    def solve(self, peer: str, workload: str, t_end: float, tolerance: float, z: Array) -> float:
        return _checked(self._functions[peer](workload.encode(), t_end, tolerance, z.ctypes.data, z.size), z)

    def step(self, library: Calls, handle: c_void_p, h: float, steps: int, calls: int, z: Array) -> float:
        arguments = (library.addresses, handle, h, steps, calls, z.ctypes.data, z.size)
        return _checked(self._functions[f"{library.kind}_step"](*arguments), z)

    def advance(self, library: Calls, handle: c_void_p, t_end: float, z: Array) -> float:
        arguments = (library.addresses, handle, t_end, z.ctypes.data, z.size)
        return _checked(self._functions[f"{library.kind}_advance"](*arguments), z)

    def by_hand(self, workload: str, h: float, steps: int, z: Array, log_factor: Array) -> float:
        arguments = (workload.encode(), h, steps, z.ctypes.data, z.size, log_factor.ctypes.data)
        return _checked(self._functions["by_hand"](*arguments), z)

    def pairs(self, system: str, x: Array, q: Array, repeats: int, f: Array) -> float:
        arguments = (system.encode(), q.size, x.ctypes.data, q.ctypes.data, repeats, f.ctypes.data)
        return _checked(self._functions["pairs"](*arguments), f)

    def potential(self, workload: str) -> Callable[..., Any]:
        """A pointer to a contact_function."""
        return ctypes.CFUNCTYPE(None)(self._functions["potential"](workload.encode()))


def _checked(seconds: float, z: Array) -> float:
    if isnan(seconds):
        z.fill(np.nan)
    return seconds
