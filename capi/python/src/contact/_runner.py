"""What an integrator and an ensemble share. Their functions in contact.h differ only in the first word."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, ClassVar, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, Formula, formula_list, formula_text, is_formula, option_text, real_vector
from ._callbacks import CallingBack, ProgressReport, report_progress
from ._hamiltonian import Hamiltonian, Recipe, callbacks_in
from ._handle import Handle, Pointer
from ._library import Library, own_library
from ._raw import HamiltonianPointer, Status

Formulas: TypeAlias = Formula | Iterable[Formula]
Values: TypeAlias = Mapping[Formula, ArrayLike]
_Self = TypeVar("_Self", bound="Runner[Any]")


class Conformal(NamedTuple):
    """log|c| and the sign of the conformal factor c. For an ensemble both are arrays over the members."""

    log_factor: Any
    sign: Any


class Runner(Handle[Pointer]):
    """Takes steps."""

    _KIND: ClassVar[str]
    _POINTER: ClassVar[Any]
    _LOADED_OPTIONS: ClassVar[tuple[str, ...]]  # those that a checkpoint does not hold

    def _own(self, name: str, library: Library | None = None) -> Any:
        """The function contact_integrator_NAME or contact_ensemble_NAME."""
        return getattr(library or self._library, f"contact_{self._KIND}_{name}")

    def _begin(self, library: Library, pointer: Pointer, recipe: Recipe, options: Mapping[str, object]) -> None:
        """Takes over the pointer. The recipe keeps the callbacks alive."""
        self._adopt(library, pointer, self._own("free", library))
        self._recipe = recipe
        self._options = {key: value for key, value in options.items() if key in self._LOADED_OPTIONS}
        self._progress: ProgressReport | None = None
        self._progress_options = ""
        self.n = self.size_of("n")

    def _member_shape(self) -> tuple[int, ...]:
        return ()

    def _run(self, name: str, *arguments: object, tolerated: Status = Status.OK, found: object = None) -> int:
        """Makes a call that steps, and returns its status. The progress callback is set only for that time, so that
        compiled code that has the pointer never enters Python.
        """
        with self._lock, CallingBack(self._progress):
            self._call(self._own("set_progress"), report_progress, None, self._progress_options)
            try:
                status = self._status(self._own(name), *arguments)
                if status != tolerated:
                    self._library.check(status, found)
                return status
            finally:
                self._call(self._own("set_progress"), None, None, None)

    def _room_for(self, formulas: Formulas | None, *leading: int) -> tuple[str | None, Array]:
        """The text of the formulas, and an array for their values."""
        if formulas is None:
            return None, np.full((*leading, *self._member_shape(), 2 * self.n + 1), np.nan)
        texts = formula_list(formulas)
        last = () if is_formula(formulas) and len(texts) == 1 else (len(texts),)
        return ";".join(texts), np.full((*leading, *self._member_shape(), *last), np.nan)

    def _sample(
        self, t_end: float, h: float, times: ArrayLike, formulas: Formulas | None, run: Callable[..., object]
    ) -> Array:
        instants = real_vector(times, "the times")
        text, values = self._room_for(formulas, instants.size)
        run("sample", t_end, h, instants, instants.size, text, values, values.size, found=values)
        return values

    def size_of(self, name: str) -> int:
        """One of the sizes that contact.h lists, such as "n" or "zeros"."""
        return self._read_size(self._own("get_size"), name)

    def set_parameter_array(self: _Self, name: Formula, values: ArrayLike) -> _Self:
        """Sets all of an indexed parameter by its bare name: values[0] is m[1]. The members of an ensemble share it."""
        vector = real_vector(values, f"the parameter {name}")
        self._call(self._own("set_parameter_array"), formula_text(name), vector, vector.size)
        return self

    def set_progress(self: _Self, report: ProgressReport | None, every: int | None = None) -> _Self:
        """Has the calls that step call `report(t, fraction)`: about ten times a second, or `every` so many steps.

        If it returns "cancel" or raises an exception, the call ends, and the run can go on from its last completed
        step. Ctrl-C is noticed at the same moments. None removes the report.
        """
        options = option_text({"every": every})
        with self._lock:
            self._call(self._own("set_progress"), report_progress, None, options)
            self._call(self._own("set_progress"), None, None, None)
            self._progress, self._progress_options = report, options
        return self

    def evaluate(self, formulas: Formulas) -> Any:
        """The values of formulas now. They may use the parameters, H and log_conformal.

        The axes are the members and the formulas. An integrator has no axis for members, and a single formula that is
        in no list has none for formulas.
        """
        text, values = self._room_for(formulas)
        with CallingBack():
            self._call(self._own("evaluate"), text, values, values.size)
        return values[()]

    def describe(self) -> str:
        """The plan: the pieces, the scheme, the order and the back end. `print` shows it too."""
        return self._read_text(self._own("describe"))

    def __str__(self) -> str:
        return f"{self!r}\n{self.describe().rstrip()}" if self._free.alive else repr(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a checkpoint to a file. `pickle` keeps the same in memory."""
        self._call(self._own("save"), os.fspath(path))

    @classmethod
    def load(
        cls: type[_Self], path: str | os.PathLike[str], callbacks: Hamiltonian | None = None, **options: object
    ) -> _Self:
        """What was saved. If H had callbacks, `callbacks` is a Hamiltonian with the same ones in the same order.

        The options are `backend`, and for an ensemble `threads`.
        """
        runner = object.__new__(cls)
        runner._load(callbacks._library if callbacks else own_library(), callbacks, options, "load", os.fspath(path))
        return runner

    def _load(
        self, library: Library, callbacks: Hamiltonian | None, options: Mapping[str, object], name: str, *source: object
    ) -> None:
        pointer = self._POINTER()
        pieces = callbacks.pointer if callbacks else HamiltonianPointer()
        library.check(self._own(name, library)(*source, pieces, option_text(options), pointer))
        self._begin(library, pointer, callbacks._recipe if callbacks else (), options)

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            checkpoint = self._library.read_bytes(partial(self._status, self._own("save_to_memory")))
        recipe = self._recipe if callbacks_in(self._recipe) else ()
        return {"checkpoint": checkpoint, "recipe": recipe, "options": self._options}

    def _restore(self, library: Library | None, state: dict[str, Any]) -> None:
        library, checkpoint = library or own_library(), state["checkpoint"]
        callbacks = Hamiltonian._from_recipe(library, state["recipe"]) if state["recipe"] else None
        self._load(library, callbacks, state["options"], "load_from_memory", checkpoint, len(checkpoint))
