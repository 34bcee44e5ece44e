"""Python's functions as callbacks of C, and the way back for their exceptions and for Ctrl-C.

ctypes cannot carry an exception through C. So one that a callback raises is kept, and is raised again once the library
has returned. Python runs a signal's handler as it enters a callback, before any `try` of that callback. So for the time
of a call, the exceptions of the handlers are kept in the same way, and the next report of progress cancels the call.
"""

import _signal  # type: ignore[import-not-found]  # The module signal wraps this in enums, at ten times the cost.
import ctypes
import signal
import threading
from collections.abc import Callable
from types import FrameType, TracebackType
from typing import Any, TypeAlias

import numpy as np

from . import _raw
from ._arguments import Array, real_array
from ._errors import InputError
from ._raw import Status

ProgressReport: TypeAlias = Callable[[float, float], object]
_Handler: TypeAlias = Callable[[int, FrameType | None], object]

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2)
_running = threading.local()


class CallingBack:
    """Surrounds a call of the library that may enter Python again. At its end it raises what has been kept."""

    def __init__(self, progress: ProgressReport | None = None) -> None:
        self._progress = progress
        self._failure: BaseException | None = None  # the first of a callback
        self._interruption: BaseException | None = None  # of a signal's handler
        self._is_in_routine = False
        self._handlers: dict[int, _Handler] = {}

    def __enter__(self) -> None:
        self._outer: CallingBack | None = getattr(_running, "call", None)
        _running.call = self
        if threading.current_thread() is not threading.main_thread():
            return
        for number in _SIGNALS:
            if callable(handler := _signal.getsignal(number)):
                self._handlers[number] = handler
                _signal.signal(number, self._handle)

    def __exit__(self, kind: object, exception: BaseException | None, traceback: TracebackType | None) -> None:
        _running.call = self._outer
        for number, handler in reversed(self._handlers.items()):
            if _signal.getsignal(number) == self._handle:
                _signal.signal(number, handler)
        for kept in (self._interruption, self._failure):
            if kept is not None:
                raise kept from None

    def _handle(self, number: int, frame: FrameType | None) -> None:
        try:
            self._handlers[number](number, frame)
        except BaseException as exception:
            if self._interruption is not None and self._is_in_routine:
                raise  # A second Ctrl-C ends a callback that hangs.
            self._interruption = exception

    def run(self, routine: Callable[[], None]) -> Status:
        """Runs a callback, and keeps its exception."""
        try:
            try:
                self._is_in_routine = True
                routine()
            finally:
                self._is_in_routine = False
        except BaseException as exception:
            if self._failure is None:
                self._failure = exception
            return Status.ERROR_CALLBACK
        return Status.OK

    def report(self, t: float, fraction: float) -> Status:
        progress = self._progress
        answers: list[object] = []
        if progress is not None and self.run(lambda: answers.append(progress(t, fraction))) != Status.OK:
            return Status.ERROR_CANCELLED
        cancels = any(isinstance(answer, str) and answer == "cancel" for answer in answers)
        return Status.ERROR_CANCELLED if cancels or self._interruption is not None else Status.OK


# Every integrator and ensemble has this progress callback, so that Ctrl-C can end its calls.
report_progress = _raw.Progress(lambda _user, t, fraction: _running.call.report(t, fraction))


def _copy(address: Any, length: int) -> Array:
    return np.array(address[:length])


def _store(address: Any, values: Any, shape: tuple[int, ...], what: str) -> None:
    """C takes matrices column by column. With one variable, a plain number will do for any shape."""
    given = real_array(values, f"the {what} of a callback")
    if given.shape != shape and not given.size == 1 == np.prod(shape):
        raise InputError(f"the {what} of a callback must have the shape {shape}, not {given.shape}")
    ctypes.memmove(address, given.tobytes(order="F"), given.nbytes)


def _pair(result: Any, what: str) -> tuple[Any, Any]:
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise InputError(f"this kind of callback must return a pair: {what}")
    return result[0], result[1]


def _function(routine: Any, kind: str) -> Any:
    def call(t: float, y: Any, length: int, value: Any, derivative: Any) -> None:
        shape = (length,) if kind == "base_field" else ()
        found, slopes = _pair(routine(_copy(y, length), t), "the value and its derivative")
        _store(value, found, shape, "value")
        _store(derivative, slopes, (*shape, length), "derivative")

    return _raw.Function(lambda _user, *arguments: _running.call.run(lambda: call(*arguments)))


def _second_derivatives(routine: Any, kind: str) -> Any:
    def call(t: float, y: Any, length: int, _room: Any, second: Any) -> None:
        _store(second, routine(_copy(y, length), t), (length,) * (3 if kind == "base_field" else 2), "result")

    return _raw.Function(lambda _user, *arguments: _running.call.run(lambda: call(*arguments)))


def _method(routine: Any, kind: str) -> Any:
    def call(t: float, h: float, y: Any, length: int, extra: Any) -> None:
        moved, more = _pair(routine(_copy(y, length), t, h), "the new y, and G, the Jacobian or the factor")
        _store(y, moved, (length,), "new y")
        _store(extra, more, (length, length) if kind == "base_map" else (), "second result")

    return _raw.Method(lambda _user, *arguments: _running.call.run(lambda: call(*arguments)))


class Callback:
    """A routine of the user's, with the pointer by which C calls it. `role` is function, second or method.

    A routine that is a ctypes function pointer already is handed to C as it is.
    """

    def __init__(self, role: str, kind: str, routine: Any) -> None:
        if not callable(routine):
            raise TypeError(f"a callback must be callable, and {routine!r} is not")
        self.role, self.kind, self.routine = role, kind, routine
        self.is_compiled = isinstance(routine, _raw.Function.__base__)  # type: ignore[arg-type]
        if self.is_compiled:
            self.pointer = ctypes.cast(routine, _raw.Method if role == "method" else _raw.Function)
        else:
            self.pointer = {"function": _function, "second": _second_derivatives, "method": _method}[role](
                routine, kind
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return Callback, (self.role, self.kind, self.routine)
