"""What the generated calls in _raw.py are built from: a loaded library, and Python's values as C takes them."""

import ctypes
import operator
import os
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray


class SharedLibrary:
    """A loaded library. Its symbols stay local, so that two builds cannot mix. A call of it releases the GIL."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)
        self._library = ctypes.CDLL(self.path, ctypes.RTLD_LOCAL)
        self._found: dict[str, Callable[..., Any]] = {}

    def find(self, name: str, result: type | None = ctypes.c_int32) -> Any:
        """The function of this name. It is looked up at its first use, since an older library lacks some."""
        if name not in self._found:
            function = self._library[name]
            function.restype = result
            self._found[name] = function
        return self._found[name]


def c_whole(value: int, kind: type[ctypes.c_int32] | type[ctypes.c_int64]) -> ctypes.c_int32 | ctypes.c_int64:
    """ctypes by itself would drop the bits that do not fit."""
    converted = kind(operator.index(value))
    if converted.value != value:
        raise OverflowError(f"the number {value} is too large")
    return converted


def c_string(value: str | None) -> bytes | None:
    """C would read only as far as a NUL. A file name may hold bytes that are not UTF-8."""
    if value is None:
        return None
    if "\0" in value:
        raise ValueError(f"the text {value!r} holds a NUL")
    return value.encode(errors="surrogateescape")


def c_array(values: NDArray[Any], element: type[np.generic]) -> object:
    """The address of the values, which keeps them alive."""
    if values.dtype != element or not values.flags.c_contiguous:
        raise TypeError(f"C needs a contiguous array of {element.__name__}")
    # NumPy's own way is slower, so it is kept for the arrays that ctypes refuses.
    if values.size == 0 or not values.flags.writeable:
        return values.ctypes
    return ctypes.byref(ctypes.c_char.from_buffer(values.data))


def c_routine(function: Any, kind: Any) -> object:
    """A function pointer of this kind, or NULL."""
    if function is not None and not isinstance(function, kind):
        raise TypeError("C needs a pointer to a function of another type")
    return function
