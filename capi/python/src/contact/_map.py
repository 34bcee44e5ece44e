"""Contact maps that stand alone. A map remembers the calls that built it, so that it can be built again."""

from collections.abc import Mapping
from ctypes import c_double, c_int32
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from ._arguments import Array, Formula, formula_list, formula_text, real_vector
from ._handle import Handle
from ._library import Library, own_library
from ._raw import MapPointer

_Recipe: TypeAlias = tuple[int, list[tuple[Any, ...]]]  # n, and the name and the arguments of each call


class Image(NamedTuple):
    """The image of a state, with log|c| and the sign of the map's conformal factor c there."""

    state: Array
    log_factor: float
    sign: int


class ContactMap(Handle[MapPointer]):
    """Contact maps that are applied one after another. With no kind it is the identity.

    The kinds and their formulas are those of contact_map_add_formula, as in `ContactMap("gradient_step", "x^2/2")`.
    """

    def __init__(
        self,
        kind: str | None = None,
        *formulas: Formula,
        n: int = 1,
        parameters: Mapping[Formula, float] | None = None,
    ) -> None:
        self._restore(None, (n, []))
        if kind is not None:
            self.add(kind, *formulas)
        for name, value in (parameters or {}).items():
            self.set_parameter(name, value)

    def __getstate__(self) -> _Recipe:
        values = [("parameter", name, value) for name, value in self._values.items()]
        return self.n, [*self._calls, *values]

    def _restore(self, library: Library | None, state: _Recipe) -> None:
        library, pointer = library or own_library(), MapPointer()
        self.n, calls = state
        library.check(library.contact_map_create(self.n, pointer))
        self._adopt(library, pointer, library.contact_map_free)
        self._calls: list[tuple[Any, ...]] = []
        self._values: dict[str, float] = {}  # that have been set since the last addition
        for name, *arguments in calls:
            if name == "parameter":
                self.set_parameter(*arguments)
            elif name == "formula":
                self.add(*arguments)
            else:
                part = object.__new__(ContactMap)
                part._restore(library, arguments[0])
                self.add(part)

    def add(self, kind: "str | ContactMap", *formulas: Formula) -> "ContactMap":
        """Appends a map of this kind that the formulas give, or a snapshot of another `ContactMap`."""
        if isinstance(kind, ContactMap):
            self._call(self._library.contact_map_add_map, kind.pointer)
            call: tuple[Any, ...] = ("map", kind.__getstate__())
        else:
            text = ";".join(formula_list(formulas))
            self._call(self._library.contact_map_add_formula, kind, text, None)
            call = ("formula", kind, text)
        self._calls, self._values = [*self.__getstate__()[1], call], {}
        return self

    def set_parameter(self, name: Formula, value: float) -> "ContactMap":
        """Gives a value to the parameter of this name in every part that the map has now."""
        self._call(self._library.contact_map_set_parameter, formula_text(name), value)
        self._values[formula_text(name)] = value
        return self

    def apply(self, z: ArrayLike) -> Image:
        """The image of the state z."""
        state, log_factor, sign = real_vector(z, "the state").copy(), c_double(), c_int32()
        self._call(self._library.contact_map_apply, state, state.size, log_factor, sign)
        return Image(state, log_factor.value, sign.value)
