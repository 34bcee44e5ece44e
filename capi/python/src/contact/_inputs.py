"""The starts and the parameters of `solve`: arrays of them are broadcast to a sweep, and "m[:]" names all of m."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from ._arguments import Array, formula_text, real_array
from ._errors import InputError
from ._runner import Values

_ALL = "[:]"


def by_name(values: Values | None, what: str) -> dict[str, Array]:
    if values is not None and not hasattr(values, "items"):
        raise InputError(f'the {what} must map names to values, as in {{"x": 1}}')
    named = {
        formula_text(name).strip().replace("′", "'"): value
        for name, value in ({} if values is None else values).items()
    }
    return {name: real_array(value, f"the value of {name}") for name, value in named.items()}


def least_n(start: Mapping[str, Array]) -> int:
    """The number of positions that a start such as x3 or x[:] calls for."""
    counts = [len(value) for name, value in start.items() if re.fullmatch(r"[xp]'?\[:]'?", name) and value.ndim > 0]
    counts += [int(found[1]) for name in start if (found := re.fullmatch(r"[xp]'?\[?(\d+)]?'?", name))]
    return max([1, *counts])


def elements_of(array: str, names: Collection[str]) -> dict[int, str]:
    """Those names that are elements of the array, by their index. Without the line "positions", x[2] is called x2."""
    pattern = re.compile(rf"{re.escape(array)}\[(-?\d+)]" + (rf"|{array}(\d+)" if array in ("x", "p") else ""))
    return {int(found[1] or found[2]): name for name in names if (found := pattern.fullmatch(name))}


def _expand(name: str, value: Array, known: Collection[str], is_start: bool) -> dict[str, Array]:
    """The elements that a name with [:] stands for. An indexed parameter may have some that H does not use."""
    array, primes = name.replace(_ALL, "").rstrip("'"), "'" * name.count("'")
    elements = elements_of(array, known)
    if not is_start:
        elements = {index: element for index, element in elements.items() if element.endswith("]")}
    if not elements and is_start and array in ("x", "p") and array in known:
        elements = {1: array}
    if not elements:
        raise InputError(f'the model has no array of {"variables" if is_start else "parameters"} "{array}"')
    first = min(elements) if is_start else min(1, *elements)
    count = max(elements) - first + 1
    if value.ndim > 0 and len(value) != count:
        raise InputError(f"{name} has {count} elements, but the first axis of its value has {len(value)}")
    return {element + primes: value[index - first] if value.ndim else value for index, element in elements.items()}


def one_by_one(values: Mapping[str, Array], known: Collection[str], is_start: bool) -> dict[str, Array]:
    """Gives each element of an array its own entry. `known` are the model's variables, or its parameters."""
    found: dict[str, Array] = {}
    known = dict.fromkeys(known)
    for name, value in values.items():
        array = name.rstrip("'")
        if "[" not in name and array not in known and len(elements_of(array, known)) > 1:
            whole = array + _ALL + name[len(array) :]
            raise InputError(f'{array} is an array in this model; give all of it as "{whole}", or its elements singly')
        entries = _expand(name, value, known, is_start) if _ALL in name else {name: value}
        if twice := [element for element in entries if element in found]:
            raise InputError(f"{twice[0]} is given twice")
        found |= entries
    return found


def sweep_shape(*inputs: Mapping[str, Array]) -> tuple[int, ...]:
    """The shape to which all values broadcast. It is () for one trajectory."""
    examples = {value.shape: name for values in inputs for name, value in values.items() if value.ndim > 0}
    shapes = ", ".join(f"{name} has {shape}" for shape, name in examples.items())
    try:
        shape = np.broadcast_shapes(*examples)
    except ValueError:
        advice = "For a grid give each its own axis, as in values[:, None]"
        raise InputError(f"the shapes do not broadcast: {shapes}. {advice}") from None
    if 0 in shape:
        raise InputError(f"the sweep has no members: {shapes}")
    return shape
