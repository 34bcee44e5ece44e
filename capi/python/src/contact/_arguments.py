"""Formulas, options and numbers, as the library takes them."""

import numbers
import re
import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array: TypeAlias = NDArray[np.float64]
Formula: TypeAlias = Any  # text or a SymPy expression. SymPy is not needed unless it is used.


def is_formula(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return isinstance(value, str) or (sympy is not None and isinstance(value, sympy.Basic))


def formula_text(formula: Formula, tables: Collection[str] = ()) -> str:
    """`tables` are the names of functions that take points, so that F(t) is not read as a variable."""
    if isinstance(formula, str):
        return formula
    if not is_formula(formula):
        raise TypeError(f"a formula or a name is text or a SymPy expression, not {formula!r}")
    from ._sympy import FormulaPrinter

    return str(FormulaPrinter(tables).doprint(formula))


def formula_list(formulas: Formula | Iterable[Formula], tables: Collection[str] = ()) -> list[str]:
    """One formula or several, each by itself. Text may hold several that are separated by ";"."""
    texts = [formula_text(formula, tables) for formula in ([formulas] if is_formula(formulas) else formulas)]
    return [part.strip() for text in texts for part in text.split(";")]


def real_array(values: ArrayLike, what: str) -> Array:
    """NumPy by itself would drop imaginary parts and masks, and read text as a number."""
    try:
        given = np.asarray(values)
        if given.dtype.kind in "biufO" and not np.ma.is_masked(values):
            return np.asarray(given, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        pass
    raise InputError(f"{what} must be real numbers, not {values!r}")


def real_vector(values: ArrayLike, what: str) -> Array:
    vector = real_array(values, what)
    if vector.ndim != 1:
        raise InputError(f"{what} must be a list of numbers, but its shape is {vector.shape}")
    return vector


def _option_value(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, tuple) and len(value) == 2 and all(isinstance(end, numbers.Real) for end in value):
        return ":".join(map(_option_value, value))
    text = ";".join(formula_list(value))
    if '"' in text:
        raise InputError(f"the value {text} of an option holds a quotation mark")
    return f'"{text}"' if re.search(r"[\s,]", text) else text


def option_text(options: Mapping[str, object]) -> str:
    """Leaves out what is None. box={"u": (-3, 1), "others": (-1, 1)} gives box.u and box itself."""
    words = []
    for key, value in options.items():
        if isinstance(value, Mapping):
            words.append(
                option_text(
                    {key if (key, part) == ("box", "others") else f"{key}.{part}": v for part, v in value.items()}
                )
            )
        elif value is not None:
            try:
                words.append(f"{key}={_option_value(value)}")
            except TypeError:
                raise InputError(f"the option {key} cannot be {value!r}") from None
    return " ".join(words)
