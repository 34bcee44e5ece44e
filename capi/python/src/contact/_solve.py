"""A trajectory or a sweep in one call."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _compiled
from ._arguments import Array, Formula, formula_list, formula_text, is_formula, real_array, real_vector
from ._callbacks import ProgressReport
from ._ensemble import Ensemble
from ._errors import ContactError, InputError, RunError
from ._functions import list_options
from ._hamiltonian import Hamiltonian, Model, Recipe, Tables, callbacks_in, recipe_for, tables_in
from ._inputs import by_name, least_n, one_by_one, sweep_shape
from ._integrator import Integrator
from ._library import own_library
from ._raw import Status
from ._runner import Formulas, Values
from ._solution import Columns, Solution, ZeroColumns

_Options: TypeAlias = Mapping[str, object]
Events: TypeAlias = Formula | Iterable[Formula | tuple[Formula, _Options]] | Mapping[Formula, _Options]

_DEFAULT_TIMES = 1001
_BAR_WIDTH = 30
_IN_PLACE_OF_SCIPYS = {"rtol": "tolerance", "atol": "tolerance", "t_eval": "times", "max_step": "step with tolerance"}


def solve(
    model: Model | Hamiltonian,
    span: ArrayLike,
    start: Values | None = None,
    parameters: Values | None = None,
    *,
    times: ArrayLike | None = None,
    columns: Formulas | None = None,
    events: Events = (),
    tables: Tables | None = None,
    lyapunov: bool | int = False,
    after: float | None = None,
    step: float | None = None,
    progress: bool | ProgressReport = False,
    allow_failures: bool = False,
    **options: object,
) -> Solution:
    """Integrates a model over the span (first time, last time), for one trajectory or a sweep.

    >>> run = solve("p^2/2 + x^2/2 + gamma*u", (0, 20), start={"x": 1}, parameters={"gamma": 0.3})
    >>> run.t, run["x"]

    model           A formula, model text, a SymPy expression, a list of statements, or a `Hamiltonian`.
    start           Variables or velocities such as "x'", by name. What is left out starts at rest.
    parameters      Values by name. Arrays here and in `start` broadcast to a sweep. A name such as "m[:]" or "x[:]"
                    stands for all the elements of an array, which run along the first axis of its value.
    times           The times of the results. By default 1001 for one trajectory, and the last time for a sweep.
    columns         Formulas to give in place of the variables, H and log_conformal.
    events          Formulas whose zeros are found, each alone or with options: ["p", ("x", {"stop": True})].
    tables          Functions that are interpolated from points: {"F": (arguments, values)}.
    lyapunov        True for the Lyapunov exponents of the physical variables, or the number of the largest to find.
    after           Leaves the run before this time out of the default times, the zeros and the exponents.
    step            A fixed step. Without it the run chooses its steps, at a tolerance near round-off. With the
                    option `tolerance` it is the largest step.
    progress        True for a progress bar, or a function as `Integrator.set_progress` takes it.
    allow_failures  Returns the result also if a trajectory has failed. Otherwise that raises a `RunError`, whose
                    `partial` is the result.
    options         Those of a model, an integrator and an ensemble, such as `tolerance`, `order` and `threads`.
    """
    for key in sorted(options.keys() & _IN_PLACE_OF_SCIPYS.keys()):
        if "lift" not in options:  # An adaptive lift has tolerances by those names.
            raise InputError(f"in place of SciPy's {key}, give {_IN_PLACE_OF_SCIPYS[key]}")
    first, last, after = _read_span(span, after)
    starts, values = by_name(start, "start"), by_name(parameters, "parameters")
    threads = options.pop("threads", None)
    if step is None and options.get("tolerance") is None:
        options["tolerance"] = "auto"
    if isinstance(model, Hamiltonian):
        if tables:
            raise InputError("give the tables to the Hamiltonian, before the formulas that use them")
        library, recipe = model._library, model._recipe
    else:
        library, recipe = own_library(), recipe_for(model, _take_model_options(options, starts), tables)

    compiled = _compiled.take(library, recipe, options, values, may_be_sizes=not isinstance(model, Hamiltonian))
    try:
        integrator = compiled.integrator
        varied = one_by_one(values, compiled.parameters, is_start=False)
        starts = one_by_one(starts, compiled.variables, is_start=True)
        shape = sweep_shape(varied, starts)
        names = _column_names(columns, compiled, recipe)
        _watch(integrator, events, names, tables_in(recipe))
        if lyapunov:
            count = None if isinstance(lyapunov, bool | np.bool_) else lyapunov
            integrator.track("lyapunov", variables="physical", count=count, after=after)
        if not shape:
            compiled.changed |= values.keys()
        runner = _started(integrator, shape, first, starts, varied, threads)
        if times is None:
            times = [last] if shape else np.linspace(first if after is None else after, last, _DEFAULT_TIMES)
        instants = real_vector(np.atleast_1d(real_array(times, "the times")), "the times").copy()
        with _reporting(runner, progress, last):
            samples, failure = _sampled(runner, last, step or 0, instants, names)

        varied = varied | {f"start_{name}": value for name, value in starts.items()}
        status = _statuses(runner, samples, failure).reshape(shape)
        solution = Solution(
            Columns(names, instants, np.moveaxis(samples, 0, -2).reshape(*shape, instants.size, len(names))),
            status,
            str(failure or "").replace("contact_ensemble_get_status", "the result's status"),
            _final(runner, names, status),
            _zeros(runner, names, first, after),
            _exponents(runner, status) if lyapunov else None,
            {name: np.broadcast_to(value.copy(), shape) for name, value in varied.items() if value.ndim > 0},
        )
    finally:
        _compiled.give_back(compiled)
    if failure is not None and not allow_failures:
        advice = ". With allow_failures=True, solve returns what there is"
        raise RunError(f"{solution.message}{advice}", failure.status, solution)
    return solution


def _read_span(span: ArrayLike, after: float | None) -> tuple[float, float, float | None]:
    ends = real_array(span, "the span")
    if ends.shape != (2,) or not np.isfinite(ends).all():
        raise InputError(f"the span is the first time and the last, as in (0, 20), and not {span!r}")
    if after is not None and not ends.min() <= after <= ends.max():
        raise InputError(f"after is {after}, which is not in the span")
    return float(ends[0]), float(ends[1]), None if after is None else float(after)


def _take_model_options(options: dict[str, object], start: Mapping[str, Array]) -> dict[str, object]:
    """Moves the options of the model out from among those of the integrator."""
    keys = {option.name.partition(".")[0] for option in list_options("contact_hamiltonian_parse")}
    taken = {key: options.pop(key) for key in sorted(keys & options.keys())}
    return taken if taken.get("n") is not None else {"min_n": least_n(start), **taken}


def _column_names(columns: Formulas | None, compiled: _compiled.Compiled, recipe: Recipe) -> list[str]:
    if columns is not None:
        return formula_list(columns, tables_in(recipe))
    # A piece that is a method has no value, and a parameter hides what the library offers under its name.
    has_value = all(callback.role != "method" for callback in callbacks_in(recipe))
    further = ["H", "log_conformal"] if has_value else ["log_conformal"]
    return compiled.variables + [name for name in further if name not in {*compiled.parameters, *compiled.variables}]


def _watch(integrator: Integrator, events: Events, names: Sequence[str], tables: Sequence[str]) -> None:
    """An event that stops the run ignores a zero at the start, unless its options say otherwise."""
    if callable(events) and not is_formula(events):
        raise InputError('an event is a formula whose zeros are found, such as "x - 1", and not a function')
    is_one = is_formula(events) or (isinstance(events, tuple) and len(events) == 2 and isinstance(events[1], Mapping))
    for event in [events] if is_one else events.items() if isinstance(events, Mapping) else events:
        formula, options = (event, {}) if is_formula(event) else event
        if not isinstance(options, Mapping) or "log" in options:
            raise InputError(f'give an event as "x" or as ("x", {{"stop": True}}), with no option log, not {event!r}')
        defaults = {"at_start": options.get("stop") not in (True, "yes"), "log": names}
        integrator.add_event(formula_text(formula, tables), **(defaults | dict(options)))


def _started(
    integrator: Integrator,
    shape: tuple[int, ...],
    t: float,
    starts: Mapping[str, Array],
    parameters: Mapping[str, Array],
    threads: object,
) -> Integrator | Ensemble:
    if not shape:
        for name, value in parameters.items():
            integrator.set_parameter(name, float(value))
        return integrator.set_start(starts, t)

    def flat(values: Mapping[str, Array]) -> dict[str, Array]:
        return {name: np.broadcast_to(v, shape).ravel() if v.ndim else v for name, v in values.items()}

    return Ensemble(integrator, int(np.prod(shape)), flat(parameters), threads=threads).set_starts(flat(starts), t)


@contextmanager
def _reporting(runner: Integrator | Ensemble, progress: bool | ProgressReport, last: float) -> Iterator[None]:
    if callable(progress) or not progress:
        runner.set_progress(progress if callable(progress) else None)
        yield
        return

    def draw(t: float, fraction: float) -> None:
        bar = "#" * int(fraction * _BAR_WIDTH)
        print(f"\r[{bar:{_BAR_WIDTH}}] {int(100 * fraction):3}%  t = {t:<12.6g}", end="", file=sys.stderr, flush=True)

    runner.set_progress(draw)
    try:
        yield
        if isinstance(runner, Ensemble) or runner.current_time() == last:
            draw(last, 1)
    finally:
        print(file=sys.stderr)


def _sampled(
    runner: Integrator | Ensemble, last: float, h: float, times: Array, names: Sequence[str]
) -> tuple[Array, RunError | None]:
    try:
        return runner.sample(last, h, times, names), None
    except RunError as failure:
        return failure.partial, failure
    except ContactError as error:
        error.partial = None  # It has the layout of a handle, and not that of a solution.
        raise


def _statuses(runner: Integrator | Ensemble, samples: Array, failure: RunError | None) -> Any:
    if isinstance(runner, Integrator):
        return np.array("failed" if failure else "stopped" if runner.stopped else "done")
    statuses = runner.statuses()
    is_done = statuses == Status.OK
    if failure:  # A member goes on when only the side step to one of its samples has failed.
        is_done &= ~np.isnan(samples).all(axis=-1).any(axis=0)
    return np.where(is_done, "done", np.where(statuses == Status.STOPPED, "stopped", "failed"))


def _final(runner: Integrator | Ensemble, names: Sequence[str], status: Any) -> Columns:
    values = runner.evaluate(names).reshape(*status.shape, len(names))
    values[status == "failed"] = np.nan
    t = runner.current_time() if isinstance(runner, Integrator) else runner.times().reshape(status.shape)
    return Columns(names, t, values)


def _zeros(runner: Integrator | Ensemble, names: Sequence[str], first: float, after: float | None) -> ZeroColumns:
    zeros = runner.take_zeros()
    member = getattr(zeros, "member", np.zeros_like(zeros.event))
    values = zeros.state if zeros.t.size else np.empty((0, len(names)))
    kept = np.abs(zeros.t - first) >= (0 if after is None else abs(after - first))
    return ZeroColumns(names, zeros.t[kept], values[kept], zeros.event[kept], member[kept])


def _exponents(runner: Integrator | Ensemble, status: Any) -> Array:
    """They are NaN for a trajectory that has failed, or has stopped before the sums began."""
    count = runner.size_of("exponents")
    exponents: Array = runner.evaluate([f"lyapunov[{k + 1}]" for k in range(count)]).reshape(*status.shape, count)
    exponents[status == "failed"] = np.nan
    return exponents
