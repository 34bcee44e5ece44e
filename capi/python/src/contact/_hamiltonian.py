"""The Hamiltonian. It remembers the calls that built it, and so can be built again as a copy or in another process."""

import numbers
from collections.abc import Callable, Iterable, Mapping, Sized
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, Formula, formula_text, is_formula, option_text, real_vector
from ._callbacks import Callback, CallingBack
from ._errors import InputError
from ._handle import Handle
from ._library import Library, own_library
from ._raw import HamiltonianPointer

Model: TypeAlias = Formula | Iterable[Formula]
Tables: TypeAlias = Mapping[str, tuple[ArrayLike, ArrayLike]]


class Addition(NamedTuple):
    """A call that helped to build a Hamiltonian. `kind` is create, parse, table, formula or callback."""

    kind: str
    value: Any
    options: str = ""


Recipe: TypeAlias = tuple[Addition, ...]


def callbacks_in(recipe: Recipe) -> list[Callback]:
    return [addition.value for addition in recipe if addition.kind == "callback"]


def tables_in(recipe: Recipe) -> list[str]:
    return [addition.value[0] for addition in recipe if addition.kind == "table"]


def _table(name: Formula, arguments: ArrayLike, values: ArrayLike, options: Mapping[str, object]) -> Addition:
    """The points are kept as bytes, which nobody can change, and which compare as a whole."""
    x, y = real_vector(arguments, f"the arguments of {name}"), real_vector(values, f"the values of {name}")
    if x.size != y.size:
        raise InputError(f"the table {name} has {x.size} arguments, but {y.size} values")
    return Addition("table", (str(name), x.tobytes(), y.tobytes()), option_text(options))


def recipe_for(model: Model | int, options: Mapping[str, object], tables: Tables | None) -> Recipe:
    """The recipe of a Hamiltonian that has just been made from these arguments."""
    if tables is not None and not isinstance(tables, Mapping):
        raise InputError('the tables must map names to points, as in {"F": (arguments, values)}')
    if any(not isinstance(points, Sized) or len(points) != 2 for points in (tables or {}).values()):
        raise InputError("a table is a pair (arguments, values); for an array with those as columns, give array.T")
    additions = tuple(_table(name, x, y, {}) for name, (x, y) in (tables or {}).items())
    if isinstance(model, numbers.Integral) and not is_formula(model):
        if option_text(options):
            raise InputError("an empty Hamiltonian takes no options; give them with each piece")
        return (Addition("create", model), *additions)
    statements = [model] if is_formula(model) or not isinstance(model, Iterable) else model
    names = tables_in(additions)
    text = "\n".join(formula_text(statement, names) for statement in statements)
    return (Addition("parse", text, option_text({**options, "tables": names or None})), *additions)


class Hamiltonian(Handle[HamiltonianPointer]):
    """An ordered list of pieces, whose sum is H.

    `model` is a formula, model text, a SymPy expression, or a list of statements, each of them text or a SymPy `Eq`.
    A whole number n makes an empty Hamiltonian with n positions. `tables` are functions that are interpolated from
    points, as in `{"F": (arguments, values)}`. The other keywords are the options of a model, such as `n=100`.
    """

    def __init__(
        self, model: Model | int = 1, *, tables: Tables | None = None, library: Library | None = None, **options: object
    ) -> None:
        self._restore(library, recipe_for(model, options, tables))

    @classmethod
    def _from_recipe(cls, library: Library | None, recipe: Recipe) -> "Hamiltonian":
        hamiltonian = object.__new__(cls)
        hamiltonian._restore(library, recipe)
        return hamiltonian

    def __getstate__(self) -> Recipe:
        return self._recipe

    def _restore(self, library: Library | None, state: Recipe) -> None:
        library = library or own_library()
        pointer = HamiltonianPointer()
        first, *rest = state
        if first.kind == "create":
            library.check(library.contact_hamiltonian_create(first.value, pointer))
        else:
            library.check(library.contact_hamiltonian_parse(first.value, first.options, pointer))
        self._adopt(library, pointer, library.contact_hamiltonian_free)
        self.n = first.value if first.kind == "create" else self._read_size(library.contact_hamiltonian_get_size, "n")
        self._recipe: Recipe = (first,)
        for addition in rest:
            self._add(addition)

    def _add(self, addition: Addition) -> "Hamiltonian":
        library, (kind, value, options) = self._library, addition
        with self._lock:
            if kind == "formula":
                self._call(library.contact_hamiltonian_add_formula, value, options)
            elif kind == "table":
                x, y = np.frombuffer(value[1]), np.frombuffer(value[2])
                self._call(library.contact_hamiltonian_add_table, value[0], x, y, x.size, options)
            elif "thread_safe=yes" in options and not value.is_compiled:
                raise InputError("thread_safe is for compiled callbacks, since Python runs on one thread at a time")
            elif value.role == "function":
                self._call(library.contact_hamiltonian_add_function, value.kind, value.pointer, None, options)
            elif value.role == "method":
                self._call(library.contact_hamiltonian_add_method, value.kind, value.pointer, None, options)
            else:
                self._call(library.contact_hamiltonian_add_second_derivatives, value.pointer, None)
            self._recipe += (addition,)
        return self

    def add(self, formula: Formula, **options: object) -> "Hamiltonian":
        """Adds a piece, with options such as `lift="rk4"` or `box=(-1, 1)`."""
        return self._add(Addition("formula", formula_text(formula, tables_in(self._recipe)), option_text(options)))

    def add_table(self, name: str, arguments: ArrayLike, values: ArrayLike, **options: object) -> "Hamiltonian":
        """Adds a function that is interpolated from points. The formulas that are added later may call it."""
        return self._add(_table(name, arguments, values, options))

    def add_function(self, kind: str, function: Callable[..., Any], **options: object) -> "Hamiltonian":
        """Adds a piece that `function(y, t)` computes.

        For the kinds kinetic, potential, strict and general it returns the value and the gradient. For base_field it
        returns the rates and their Jacobian. A ctypes function pointer is called as contact.h describes.
        """
        return self._add(Addition("callback", Callback("function", kind, function), option_text(options)))

    def add_second_derivatives(self, function: Callable[..., Any]) -> "Hamiltonian":
        """Gives the last piece, which must be a function, the second derivatives that tracking needs.

        `function(y, t)` returns the Hessian. For a base_field it returns an array whose element [i, j, k] is the
        derivative of the Jacobian's element [i, j] by y[k].
        """
        callbacks = callbacks_in(self._recipe)
        return self._add(Addition("callback", Callback("second", callbacks[-1].kind if callbacks else "", function)))

    def add_method(self, kind: str, method: Callable[..., Any], **options: object) -> "Hamiltonian":
        """Adds a piece of which `method(y, t, h)` takes one step, with options such as `order=2, symmetric=True`.

        It returns the new y, and with it G for the kind symplectic, the Jacobian for base_map, or the conformal factor
        for flow.
        """
        return self._add(Addition("callback", Callback("method", kind, method), option_text(options)))

    def check_callbacks(self, z: ArrayLike, t: float = 0, h: float = 0.1) -> None:
        """Raises an error if the derivatives of a callback at the state z disagree with differences of its values."""
        state: Array = real_vector(z, "the state")
        with CallingBack():
            self._call(self._library.contact_hamiltonian_check_callbacks, t, h, state, state.size)
