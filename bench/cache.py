"""What does not depend on libcontact, kept from run to run: references, the peers' errors, and heyoka's code."""

import hashlib
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

Value = TypeVar("Value")

_SOURCES = (
    "requirements.txt",
    "workloads.py",
    "peers.py",
    "taylor.py",
    "native/arkode.cpp",
    "native/equations.hpp",
    "native/gsl.cpp",
    "native/odeint.cpp",
)


class Cache:
    """It starts afresh when the machine changes, or one of the sources that its contents come from."""

    def __init__(self, folder: Path, machine: str) -> None:
        sources = b"".join((Path(__file__).parent / name).read_bytes() for name in _SOURCES)
        self._folder = folder / hashlib.sha256(machine.encode() + sources).hexdigest()[:16]
        self._folder.mkdir(parents=True, exist_ok=True)

    def get(self, key: str, make: Callable[[], Value]) -> Value:
        path = self._folder / f"{key}.pickle"
        if path.exists():
            return cast(Value, pickle.loads(path.read_bytes()))
        value = make()
        partial = path.with_suffix(f".partial{os.getpid()}")
        partial.write_bytes(pickle.dumps(value))
        partial.replace(path)
        return value
