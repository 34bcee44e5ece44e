"""The module built from native/, which native.hpp describes."""

import ctypes
from ctypes import c_char_p, c_double, c_int64, c_void_p
from math import isnan
from pathlib import Path
from typing import Any

import numpy as np

from workloads import Array

_PEER = [c_char_p, c_double, c_double, c_void_p, c_int64]
_STEPS = [c_void_p, c_double, c_int64, c_int64, c_void_p, c_int64]
_SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "odeint": (c_double, _PEER),
    "gsl": (c_double, _PEER),
    "arkode": (c_double, _PEER),
    "reference": (c_double, _PEER),
    "integrator": (c_double, _STEPS),
    "ensemble": (c_double, _STEPS),
    "potential": (c_void_p, [c_char_p]),
    "by_hand": (c_double, [c_char_p, c_double, c_int64, c_void_p, c_int64, c_void_p]),
    "lanes": (c_int64, []),
}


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

    def step(self, kind: str, handle: c_void_p, h: float, steps: int, calls: int, z: Array) -> float:
        return _checked(self._functions[kind](handle, h, steps, calls, z.ctypes.data, z.size), z)

    def by_hand(self, workload: str, h: float, steps: int, z: Array, log_factor: Array) -> float:
        arguments = (workload.encode(), h, steps, z.ctypes.data, z.size, log_factor.ctypes.data)
        return _checked(self._functions["by_hand"](*arguments), z)

    def potential(self, workload: str) -> c_void_p:
        return c_void_p(self._functions["potential"](workload.encode()))


def _checked(seconds: float, z: Array) -> float:
    if isnan(seconds):
        z.fill(np.nan)
    return seconds
