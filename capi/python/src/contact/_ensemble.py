"""Many trajectories of one method."""

import numbers
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Array, Formula, formula_text, option_text, real_array, real_vector
from ._errors import InputError
from ._hamiltonian import Recipe
from ._integrator import Integrator
from ._library import Library
from ._raw import EnsemblePointer, Status
from ._runner import Conformal, Formulas, Runner, Values


class ZerosOfMembers(NamedTuple):
    """As the zeros of an integrator, with the number of each one's member, from 0."""

    member: NDArray[np.int64]
    event: NDArray[np.int64]
    t: Array
    state: Array


class Ensemble(Runner[EnsemblePointer]):
    """Many trajectories of an integrator's method, which take over its parameters, events and tracking.

    `members` is their number, or an array with a state in each row. An array in `parameters` has a value for each
    member. The option `threads` limits the threads. `ensemble[i]` is the state of a member.

    A member that fails stops, and the others go on. The call then raises an error, unless it has `allow_failures`.
    """

    _KIND = "ensemble"
    _POINTER = EnsemblePointer
    _LOADED_OPTIONS = ("backend", "threads")

    def __init__(
        self,
        integrator: Integrator,
        members: int | ArrayLike,
        parameters: Values | None = None,
        *,
        t: float = 0,
        **options: object,
    ) -> None:
        states = None if isinstance(members, numbers.Integral) else real_array(members, "the states")
        if states is not None and states.ndim != 2:
            raise InputError("give the number of members as a whole number, or an array with a state in each row")
        count: Any = members if states is None else len(states)
        library, pointer = integrator._library, EnsemblePointer()
        integrator._call(library.contact_ensemble_create, count, option_text(options), pointer)
        self._begin(library, pointer, integrator._recipe, integrator._options | options)
        for name, values in (parameters or {}).items():
            self.set_parameter(name, values)
        if states is not None:
            self.set_states(states, t)

    def _begin(self, library: Library, pointer: EnsemblePointer, recipe: Recipe, options: Mapping[str, object]) -> None:
        super()._begin(library, pointer, recipe, options)
        self._count = self.size_of("members")

    def _member_shape(self) -> tuple[int, ...]:
        return (self._count,)

    def _summary(self) -> str:
        return f"n={self.n}, {self._count} members"

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, members: Any) -> Array:
        return np.array(self.states()[members])

    def __iter__(self) -> Iterator[Array]:
        return iter(self.states())

    def set_parameter(self, name: Formula, values: ArrayLike) -> "Ensemble":
        """Gives a parameter one value for all members, or one for each."""
        what = f"the parameter {name}"
        vector = real_vector(np.atleast_1d(real_array(values, what)), what)
        self._call(self._library.contact_ensemble_set_parameter, formula_text(name), vector, vector.size)
        return self

    def set_states(self, z: ArrayLike, t: float = 0) -> "Ensemble":
        """Sets the time and the states, one in each row, and makes all members run again."""
        states, wanted = real_array(z, "the states"), (self._count, 2 * self.n + 1)
        if states.shape != wanted:
            raise InputError(f"the states are the rows of an array of the shape {wanted}, not {states.shape}")
        self._call(self._library.contact_ensemble_set_states, t, states, states.size)
        return self

    def set_starts(self, start: Values, t: float = 0) -> "Ensemble":
        """As `Integrator.set_start`. Each name has one value for all members, or one for each."""
        rows = np.empty((self._count, len(start)))
        for column, (name, given) in enumerate(start.items()):
            values = real_array(given, f"the start of {name}")
            if values.shape not in ((), (self._count,)):
                raise InputError(f"{name} needs one value, or {self._count}, but has the shape {values.shape}")
            rows[:, column] = values
        self._call(self._library.contact_ensemble_set_starts, t, ";".join(map(formula_text, start)), rows, rows.size)
        return self

    def _step(self, allow_failures: bool, name: str, *arguments: object, found: object = None) -> "Ensemble":
        self._run(name, *arguments, tolerated=Status.ERROR_MEMBERS_FAILED if allow_failures else Status.OK, found=found)
        return self

    def step(self, h: float, steps: int = 1, *, allow_failures: bool = False) -> "Ensemble":
        """As `Integrator.step`, for every running member."""
        return self._step(allow_failures, "step", h, steps)

    def advance(self, t_end: float, h: float = 0, *, allow_failures: bool = False) -> "Ensemble":
        """As `Integrator.advance`, for every running member."""
        return self._step(allow_failures, "advance", t_end, h)

    def sample(
        self,
        t_end: float,
        h: float,
        times: ArrayLike,
        formulas: Formulas | None = None,
        *,
        allow_failures: bool = False,
    ) -> Array:
        """As `Integrator.sample`. The axes are the times, the members and the formulas."""
        return self._sample(t_end, h, times, formulas, partial(self._step, allow_failures))

    def _read_states(self) -> tuple[float, Array]:
        t, z = np.empty(1), np.empty((self._count, 2 * self.n + 1))
        self._call(self._library.contact_ensemble_get_states, t, z, z.size)
        return float(t[0]), z

    def states(self) -> Array:
        """A new array with a state in each row."""
        return self._read_states()[1]

    def current_time(self) -> float:
        """The time of the running members, or of the one that is farthest behind."""
        return self._read_states()[0]

    def statuses(self) -> NDArray[np.int32]:
        """For each member `Status.OK`, or the reason why it stopped."""
        statuses = np.empty(self._count, np.int32)
        self._call(self._library.contact_ensemble_get_status, statuses, self._count)
        return statuses

    def times(self) -> Array:
        """The time of each member, which for one that has stopped is where it did."""
        times = np.empty(self._count)
        self._call(self._library.contact_ensemble_get_times, times, self._count)
        return times

    def conformal(self) -> Conformal:
        """The conformal factor of each member since the states were set."""
        log_factor, sign = np.empty(self._count), np.empty(self._count, np.int32)
        self._call(self._library.contact_ensemble_get_conformal, log_factor, sign, self._count)
        return Conformal(log_factor, sign)

    def poles(self) -> NDArray[np.int64]:
        """The net number of poles of p that each member has crossed."""
        poles = np.empty(self._count, np.int64)
        self._call(self._library.contact_ensemble_get_poles, poles, self._count)
        return poles

    def take_zeros(self) -> ZerosOfMembers:
        """Empties the log of the events. The zeros are ordered by member, and then by time."""
        count = self.size_of("zeros")
        member, event, t = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count)
        z = np.empty((count, self.size_of("logged")))
        self._call(self._library.contact_ensemble_take_zeros, member, event, t, count, z, z.size)
        return ZerosOfMembers(member, event, t, z)

    def jacobian(self) -> Array:
        """The tracked Jacobians, with the members as the first axis."""
        columns = np.empty((self._count, self.size_of("columns"), 2 * self.n + 1))
        self._call(self._library.contact_ensemble_get_jacobians, columns, columns.size)
        return columns.swapaxes(1, 2)

    def lyapunov(self) -> Array:
        """The tracked Lyapunov exponents, with a row for each member."""
        exponents = np.empty((self._count, self.size_of("exponents")))
        self._call(self._library.contact_ensemble_get_lyapunov, exponents, exponents.size)
        return exponents
