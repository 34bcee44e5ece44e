"""Compiled, exactly contact integrators for a Hamiltonian H(x, u, p, t), through libcontact."""

from ._ensemble import Ensemble
from ._errors import ContactError, InputError, RunError
from ._functions import classify, derive, list_options
from ._hamiltonian import Hamiltonian
from ._integrator import Integrator
from ._library import Library
from ._map import ContactMap
from ._raw import Status

__all__ = [
    "ContactError",
    "ContactMap",
    "Ensemble",
    "Hamiltonian",
    "InputError",
    "Integrator",
    "Library",
    "RunError",
    "Status",
    "classify",
    "derive",
    "list_options",
]

# Tracebacks and pickles then have the public names, and do not depend on the files of the package.
for _name in __all__:
    globals()[_name].__module__ = __name__
