"""The calls that need no handle."""

from ctypes import c_int32, c_int64
from functools import partial
from typing import NamedTuple

from ._arguments import Formula, formula_list, formula_text, option_text
from ._library import own_library


class Classification(NamedTuple):
    """The class of a Hamiltonian. `degree` is that in p, or None if it is no polynomial in p."""

    strict: bool
    prolonged: bool
    degree: int | None


class OptionHelp(NamedTuple):
    """An option. All but its name are for people to read."""

    name: str
    values: str
    default: str
    meaning: str


def derive(operation: str, *formulas: Formula, n: int = 1, **options: object) -> list[str]:
    """The formulas that an operation of contact_formula_derive gives, as in `derive("bracket", "-u^2/2", "p^2")`."""
    library, text = own_library(), ";".join(formula_list(formulas))
    write = partial(library.contact_formula_derive, n, operation, text, option_text(options))
    return formula_list(library.read_text(write))


def classify(formula: Formula, n: int = 1) -> Classification:
    """Whether a Hamiltonian is free of u, and its degree in p."""
    library, strict, degree = own_library(), c_int32(), c_int64()
    library.check(library.contact_formula_classify(n, formula_text(formula), strict, degree))
    return Classification(strict.value == 1, degree.value in (0, 1), None if degree.value < 0 else degree.value)


def list_options(name: str) -> list[OptionHelp]:
    """The options of the function of contact.h with this name, such as "contact_integrator_create"."""
    library = own_library()
    text = library.read_text(partial(library.contact_list_options, name))
    return [OptionHelp(*line.split("\t")[:4]) for line in text.splitlines()]
