"""What all handles share: their pointer, its lifetime, and the rule that one call uses it at a time."""

import threading
import weakref
from collections.abc import Callable
from ctypes import c_int64, c_void_p
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from ._errors import InputError
from ._library import Library

Pointer = TypeVar("Pointer", bound=c_void_p)
_Arguments = ParamSpec("_Arguments")
_Self = TypeVar("_Self", bound="Handle[Any]")


class Handle(Generic[Pointer]):
    """Owns an object of the library. `n` is its number of positions."""

    n: int

    def _adopt(self, library: Library, pointer: Pointer, free: Callable[[Pointer], None]) -> None:
        self._library = library
        self._pointer = pointer
        self._free = weakref.finalize(self, free, pointer)
        self._free.atexit = False  # A daemon thread may still be stepping then.
        self._lock = threading.RLock()
        self._is_busy = False

    def _status(
        self,
        function: Callable[Concatenate[Pointer, _Arguments], int],
        /,
        *arguments: _Arguments.args,
        **keywords: _Arguments.kwargs,
    ) -> int:
        """Calls a function on this handle. Another thread waits for its turn, since the GIL is released meanwhile."""
        with self._lock:
            self._refuse_if_busy()
            try:
                self._is_busy = True
                return function(self.pointer, *arguments, **keywords)
            finally:
                self._is_busy = False

    def _call(
        self,
        function: Callable[Concatenate[Pointer, _Arguments], int],
        /,
        *arguments: _Arguments.args,
        **keywords: _Arguments.kwargs,
    ) -> None:
        """The same, but raises the error of a failure."""
        self._library.check(self._status(function, *arguments, **keywords))

    def _read_size(self, function: Callable[[Pointer, str, c_int64], int], name: str) -> int:
        size = c_int64()
        self._call(function, name, size)
        return size.value

    def _read_text(self, function: Callable[..., int], *arguments: str) -> str:
        with self._lock:
            return self._library.read_text(lambda *buffer: self._status(function, *arguments, *buffer))

    def _refuse_if_busy(self) -> None:
        if self._is_busy:
            raise InputError(f"a callback must not use the {type(self).__name__} that is running it")

    @property
    def pointer(self) -> Pointer:
        """The handle of contact.h, for your own compiled code. This object still owns it."""
        if not self._free.alive:
            raise InputError(f"this {type(self).__name__} has been closed")
        return self._pointer

    def close(self) -> None:
        """Frees the handle now, as the end of a `with` block does. Otherwise it is freed with its last reference."""
        with self._lock:
            self._refuse_if_busy()
            self._free()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __getstate__(self) -> Any:
        """All that is needed to make the handle again."""
        raise NotImplementedError

    def __setstate__(self, state: Any) -> None:
        self._restore(None, state)

    def _restore(self, library: Library | None, state: Any) -> None:
        raise NotImplementedError

    def copy(self: _Self) -> _Self:
        """An independent copy. It shares the callbacks of H, and has no progress callback."""
        twin = object.__new__(type(self))
        twin._restore(self._library, self.__getstate__())
        return twin

    __copy__ = copy

    def __deepcopy__(self: _Self, memo: object) -> _Self:
        return self.copy()

    def _summary(self) -> str:
        return f"n={self.n}"

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._summary()}{'' if self._free.alive else ', closed'}>"
