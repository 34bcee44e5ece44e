"""Compiled, exactly contact integrators for a Hamiltonian H(x, u, p, t), through libcontact.

`solve` gives a trajectory or a sweep in one call. The handles `Hamiltonian`, `Integrator`, `Ensemble` and `ContactMap`
offer all the rest of the library.
"""

from ._ensemble import Ensemble
from ._errors import ContactError, InputError, RunError
from ._functions import classify, derive, list_options
from ._hamiltonian import Hamiltonian
from ._integrator import Integrator
from ._library import Library
from ._map import ContactMap
from ._raw import Status
from ._solution import Solution
from ._solve import solve

__all__ = [
    "ContactError",
    "ContactMap",
    "Ensemble",
    "Hamiltonian",
    "InputError",
    "Integrator",
    "Library",
    "RunError",
    "Solution",
    "Status",
    "classify",
    "derive",
    "list_options",
    "solve",
]

# Tracebacks and pickles then have the public names, and do not depend on the files of the package.
for _name in __all__:
    globals()[_name].__module__ = __name__
