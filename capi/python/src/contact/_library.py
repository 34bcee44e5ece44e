"""Finds libcontact, and turns its statuses into exceptions."""

import ctypes
import functools
import os
import sysconfig
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._errors import error_for
from ._raw import ABI_VERSION, Functions, Status

_NAME = "libcontact.so.0"


class Library(Functions):
    """A build of libcontact at a path. It has a method for each function of contact.h, which returns the status.

    The package finds its own library. Make another only to compare two builds, and give it to `Hamiltonian`.
    """

    def last_error(self) -> str:
        """The message of this thread's last failure."""
        return self.contact_last_error().decode()

    def check(self, status: int, partial: Any = None) -> None:
        """Raises the error of this thread's last call, if its status is not OK."""
        if status != Status.OK:
            raise error_for(status, self.last_error(), partial)

    def read_bytes(self, write: Callable[[Any, int, ctypes.c_int64], int]) -> bytes:
        """What a function writes that takes a buffer, its capacity, and a place for the size that it needs."""
        needed = ctypes.c_int64()
        self.check(write(None, 0, needed))
        buffer = ctypes.create_string_buffer(needed.value)
        self.check(write(buffer, needed.value, needed))
        return buffer.raw

    def read_text(self, write: Callable[[Any, int, ctypes.c_int64], int]) -> str:
        """The same for a function that writes text."""
        return self.read_bytes(write)[:-1].decode()


def _path() -> str:
    """A wheel has the library beside this file. The package may also lie in PREFIX/share/contact/python, or in a
    checkout in capi/python/src.
    """
    if "CONTACT_LIBRARY" in os.environ:
        return os.environ["CONTACT_LIBRARY"]
    package = Path(__file__).resolve().parent
    folders = [package]
    if package.parts[-4:-1] == ("share", "contact", "python"):
        names = ("lib", "lib64", f"lib/{sysconfig.get_config_var('MULTIARCH')}")
        folders += [package.parents[3] / name for name in names]
    elif package.parts[-4:-1] == ("capi", "python", "src"):
        folders.append(package.parents[3] / "build/release/capi")
    return next((str(folder / _NAME) for folder in folders if (folder / _NAME).is_file()), _NAME)


@functools.cache
def own_library() -> Library:
    """The library of the package, which is loaded at its first use."""
    try:
        library = Library(_path())
    except OSError as error:
        raise ImportError(f"cannot load libcontact: {error}. Install it, or set CONTACT_LIBRARY to its path") from None
    if library.contact_abi_version() < ABI_VERSION:
        raise ImportError(f"{library.path} is older than the package contact; install a newer libcontact")
    return library
