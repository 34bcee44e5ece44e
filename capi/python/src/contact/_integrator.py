"""One trajectory."""

from ctypes import c_double, c_int32, c_int64
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Array, Formula, formula_text, option_text, real_array, real_vector
from ._callbacks import CallingBack
from ._errors import ContactError
from ._hamiltonian import Hamiltonian, Model
from ._library import Library
from ._raw import IntegratorPointer, Status
from ._runner import Conformal, Formulas, Runner, Values


class StepChoice(NamedTuple):
    """A step size, and the estimate of the error of the run."""

    h: float
    error: float


class Zeros(NamedTuple):
    """Zeros of events: for each the number of its event, from 0, its time, and a row with its state.

    For an event with the option `log`, the row has the values of those formulas.
    """

    event: NDArray[np.int64]
    t: Array
    state: Array


class Integrator(Runner[IntegratorPointer]):
    """A compiled method with one trajectory. A state is [x1, ..., xn, u, p1, ..., pn].

    `model` is a `Hamiltonian`, or what that takes, with `n` if it cannot be found from the formula. An array in
    `parameters` is all of an indexed parameter. The other keywords are the options of an integrator, such as `order=8`
    or `tolerance="auto"`. A method that changes the integrator returns it, unless it has another result.

    `stopped` tells whether an event ended the last call of `step`, `advance` or `sample`.
    """

    _KIND = "integrator"
    _POINTER = IntegratorPointer
    _LOADED_OPTIONS = ("backend",)
    stopped = False

    def __init__(
        self, model: Hamiltonian | Model, parameters: Values | None = None, *, n: int | None = None, **options: object
    ) -> None:
        if isinstance(model, Hamiltonian):
            hamiltonian, options = model, {"n": n, **options}  # The library refuses an n that comes too late.
        else:
            hamiltonian = Hamiltonian(model, n=n)
        library, pointer = hamiltonian._library, IntegratorPointer()
        with hamiltonian._lock:
            hamiltonian._call(library.contact_integrator_create, option_text(options), pointer)
            self._begin(library, pointer, hamiltonian._recipe, options)
        for name, value in (parameters or {}).items():
            values = real_array(value, f"the parameter {name}")
            if values.ndim == 0:
                self.set_parameter(name, float(values))
            else:
                self.set_parameter_array(name, values)

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"stopped": self.stopped}

    def _restore(self, library: Library | None, state: dict[str, Any]) -> None:
        super()._restore(library, state)
        self.stopped = state["stopped"]

    def set_parameter(self, name: Formula, value: float) -> "Integrator":
        """Gives a parameter such as "gamma" or "m[3]" its value. The state is kept, and nothing is compiled."""
        self._call(self._library.contact_integrator_set_parameter, formula_text(name), value)
        return self

    def set_state(self, z: ArrayLike, t: float = 0) -> "Integrator":
        """Sets the state and the time, and so starts a new run."""
        state = real_vector(z, "the state")
        self._call(self._library.contact_integrator_set_state, t, state, state.size)
        self.stopped = False
        return self

    def set_start(self, start: Values, t: float = 0) -> "Integrator":
        """As `set_state`, with variables or velocities by name, such as {"x": 1, "x'": 2}. The rest start at rest."""
        values = real_vector(list(start.values()), "the start")  # type: ignore[arg-type]
        names = ";".join(map(formula_text, start))
        self._call(self._library.contact_integrator_set_start, t, names, values, values.size)
        self.stopped = False
        return self

    def _step(self, name: str, *arguments: object, found: object = None) -> "Integrator":
        self.stopped = False
        self.stopped = self._run(name, *arguments, tolerated=Status.STOPPED, found=found) == Status.STOPPED
        return self

    def step(self, h: float, steps: int = 1) -> "Integrator":
        """Takes steps of size h. After a failure or Ctrl-C, the run stands at its last completed step."""
        return self._step("step", h, steps)

    def advance(self, t_end: float, h: float = 0) -> "Integrator":
        """Takes steps of size |h| toward t_end, and ends on it exactly.

        With the option `tolerance` the run chooses its steps, and h is the largest allowed, or 0 for no limit.
        """
        return self._step("advance", t_end, h)

    def sample(self, t_end: float, h: float, times: ArrayLike, formulas: Formulas | None = None) -> Array:
        """Advances, and returns what `evaluate` would give at each of the times, which are the first axis.

        Without formulas it gives the states. Where the run ends early, the values beyond are NaN. After a failure they
        are the `partial` of the error.
        """
        return self._sample(t_end, h, times, formulas, self._step)

    def choose_step(self, t_end: float, tolerance: float, **options: object) -> StepChoice:
        """A step with which `advance` reaches t_end within the tolerance. The integrator may change its scheme.

        If the tolerance is out of reach, `partial.error` of the exception is the error of the best trial.
        """
        h, error = c_double(np.nan), c_double(np.nan)
        try:
            self._run("choose_step", t_end, tolerance, option_text(options), h, error)
        except ContactError as failure:
            if failure.status == Status.ERROR_TOLERANCE:
                failure.partial = StepChoice(h.value, error.value)
            raise
        return StepChoice(h.value, error.value)

    def _read_state(self) -> tuple[float, Array]:
        t, z = np.empty(1), np.empty(2 * self.n + 1)
        self._call(self._library.contact_integrator_get_state, t, z, z.size)
        return float(t[0]), z

    def state(self) -> Array:
        """The state, in a new array."""
        return self._read_state()[1]

    def current_time(self) -> float:
        """The time of the state."""
        return self._read_state()[0]

    def conformal(self) -> Conformal:
        """The conformal factor since the state was set."""
        log_factor, sign = c_double(), c_int32()
        self._call(self._library.contact_integrator_get_conformal, log_factor, sign)
        return Conformal(log_factor.value, sign.value)

    def poles(self) -> int:
        """The net number of poles of p that the run has crossed."""
        poles = c_int64()
        self._call(self._library.contact_integrator_get_poles, poles)
        return poles.value

    def add_event(self, formula: Formula, **options: object) -> "Integrator":
        """Logs the zeros of a formula for `take_zeros`, with options such as `direction="rising", stop=True`."""
        self._call(self._library.contact_integrator_add_event, formula_text(formula), option_text(options))
        return self

    def clear_events(self) -> "Integrator":
        """Removes all events, and empties their log."""
        self._call(self._library.contact_integrator_clear_events)
        return self

    def take_zeros(self) -> Zeros:
        """Empties the log of the events, the oldest zero first."""
        count = self.size_of("zeros")
        event, t, z = np.empty(count, np.int64), np.empty(count), np.empty((count, self.size_of("logged")))
        self._call(self._library.contact_integrator_take_zeros, event, t, count, z, z.size)
        return Zeros(event, t, z)

    def track(self, kind: str, **options: object) -> "Integrator":
        """Carries the derivative of the steps along. The kind is "jacobian", "lyapunov" or "none".

        With `parameters=["gamma"]`, the Jacobian has a further column for each of those.
        """
        self._call(self._library.contact_integrator_track, kind, option_text(options))
        return self

    def jacobian(self) -> Array:
        """The tracked derivative of the state: by the starting state, and then by each parameter."""
        columns = np.empty((self.size_of("columns"), 2 * self.n + 1))
        self._call(self._library.contact_integrator_get_jacobian, columns, columns.size)
        return columns.T

    def lyapunov(self) -> Array:
        """The tracked Lyapunov exponents, the largest first."""
        exponents = np.empty(self.size_of("exponents"))
        self._call(self._library.contact_integrator_get_lyapunov, exponents, exponents.size)
        return exponents

    def defect(self, h: float) -> float:
        """How far a step of size h from the present state is from a contact map."""
        defect = c_double()
        with CallingBack():
            self._call(self._library.contact_integrator_get_defect, h, defect)
        return defect.value

    def names_of(self, kind: str) -> list[str]:
        """The names of the "variables" of the state or of the "parameters", or those of t and n that are "used"."""
        text = self._read_text(self._library.contact_integrator_get_names, kind)
        return text.split(";") if text else []

    def equations(self) -> str:
        """The equations of motion as text, and before them the H of a model."""
        return self._read_text(self._library.contact_integrator_get_equations)

    def modified_hamiltonian(self, **options: object) -> str:
        """A formula for the series in the step size whose exact flow is a step. Options: `through` and `step`."""
        return self._read_text(self._library.contact_integrator_get_modified_hamiltonian, option_text(options))
