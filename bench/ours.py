"""libcontact's methods for a course, each at its fewest steps or its loosest tolerance that meets an error."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil

from entry import Course, Entry
from libcontact import ContactError, Library, Problem, Status, Stepper, make_stepper
from search import RATIO, least_rung, least_tolerance_rung, rung_of, tolerance_of
from workloads import error_of

# What a search for the best fixed step tries. The default comes first. A library skips those that it does not have.
HIGH_ORDERS = ("", *(f"order={order}" for order in (4, 6, 8, 10, 12, 16)))
ORDERS = (*HIGH_ORDERS, "order=2", "order=1")
# Add a scheme's name here to race it. Those left out have more stages and larger errors than others of their order.
SCHEMES = tuple(
    f"scheme={scheme}"
    for scheme in (
        "blanes_moan_srkn6b",
        "blanes_moan_s6",
        "blanes_moan_srkn11b",
        "blanes_moan_srkn14a",
        "force_gradient6",
        "force_gradient8",
        "blanes_moan_s10",
        "kahan_li_s9odr6a",
        "sofroniou_spaletta_s11odr6",
        "sofroniou_spaletta_s13odr6",
        "bce_a17",
        "bce_a18",
        "bce_a19",
        "bce_b17",
        "suzuki_umeno_s15odr8",
        "kahan_li_s17odr8a",
        "sofroniou_spaletta_s21odr8",
        "sofroniou_spaletta_s35odr10",
    )
)

# The search tries steps that are too long for the iteration. With more positions, Newton's method then takes minutes.
_MOST_COLLOCATED = 8
_MOST_STEPS = {"single": 100_000, "ensemble": 20_000}
# No method has steps so cheap that it could win with this many times the steps of another.
_HOPELESS = 24

_unknown: set[str] = set()  # the methods that have been reported as missing


@dataclass(frozen=True)
class Method:
    label: str
    problem: Problem
    options: str


def _skip(method: Method, error: ContactError) -> None:
    """A method may not fit H, or be newer than the library. A misspelt option is an error."""
    if error.status != Status.ERROR_OPTION or "unknown option" in str(error):
        raise error
    if "unknown" in str(error) and method.label not in _unknown:
        _unknown.add(method.label)
        print(f"A library does not have {method.label}, and runs without it.", file=sys.stderr)


def _contestant(method: Method) -> str:
    return "default" if method.label == "default" else "ours"


class _Candidate:
    def __init__(self, library: Library, course: Course, method: Method) -> None:
        self.method = method
        self.stepper = make_stepper(library, method.problem, method.options, len(course.starts))
        self._course = course
        self._errors: dict[int, float] = {}
        self._scout: _Candidate | None = None
        if course.mode == "ensemble":
            last = replace(course, mode="single", starts=course.starts[-1:], reference=course.reference[-1:])
            self._scout = _Candidate(library, last, method)

    def least_rung(self, target: float, guess: int, ladder: range) -> int | None:
        """An ensemble needs at least the steps of its last member, which is much quicker to try."""
        start = self._scout.least_rung(target, guess, ladder) if self._scout else guess
        return None if start is None else least_rung(self.error_at, target, start, ladder, self._course.mode)

    def error_at(self, rung: int) -> float:
        steps = ceil(RATIO**rung)
        if steps not in self._errors:
            _, z = self.stepper.solve(self._course.starts, self._course.workload.t_end / steps, steps)
            self._errors[steps] = error_of(z, self._course.reference)
        return self._errors[steps]

    def entry(self, rung: int) -> Entry:
        steps = ceil(RATIO**rung)
        starts, h = self._course.starts, self._course.workload.t_end / steps
        setting = f"{self.method.label}, {steps} steps"
        return Entry(
            _contestant(self.method), setting, self.error_at(rung), partial(self.stepper.seconds, starts, h, steps)
        )


class Methods:
    """The methods that fit H, compiled. Of those with the same plan, only the first is kept."""

    def __init__(self, library: Library, course: Course, methods: Sequence[Method]) -> None:
        self._course = course
        self._candidates: dict[str, _Candidate] = {}
        for method in methods:
            if course.workload.n > _MOST_COLLOCATED and {"order=12", "order=16"} & set(method.options.split()):
                continue
            try:
                candidate = _Candidate(library, course, method)
            except ContactError as error:
                _skip(method, error)
                continue
            lines = candidate.stepper.run.describe().splitlines()
            plan = [line for line in lines if not line.startswith(("why:", "  why:"))]
            self._candidates.setdefault("\n".join([method.problem.options, *plan]), candidate)

    def entries(self, target: float) -> list[Entry]:
        """The contestant is "default" for the method of that label, and "ours" for the others."""
        found = []
        guess = rung_of(3 * self._course.workload.t_end * (1e-7 / target) ** (1 / 8))
        limit = rung_of(_MOST_STEPS[self._course.mode])
        for candidate in self._candidates.values():
            rung = candidate.least_rung(target, guess, range(limit))
            if rung is not None:
                found.append(candidate.entry(rung))
                limit = min(limit, rung + rung_of(_HOPELESS))
        return found


def _tolerance_entry(library: Library, course: Course, method: Method, target: float) -> Entry | None:
    t_end = course.workload.t_end
    tried: dict[int, tuple[Stepper, float]] = {}

    def error_at(rung: int) -> float:
        if rung not in tried:
            options = f"{method.options} tolerance={tolerance_of(rung)!r}"
            stepper = make_stepper(library, method.problem, options, len(course.starts))
            tried[rung] = stepper, error_of(stepper.advance(course.starts, t_end)[1], course.reference)
        return tried[rung][1]

    rung = least_tolerance_rung(error_at, target, course.mode)
    if rung is None:
        return None
    stepper, error = tried[rung]
    setting = f"{method.label}, tolerance {tolerance_of(rung):.1e}"
    return Entry(_contestant(method), setting, error, partial(stepper.advance_seconds, course.starts, t_end))


def tolerance_entries(library: Library, course: Course, methods: Sequence[Method], target: float) -> list[Entry]:
    """As Methods.entries, but the library gets a tolerance from the peers' ladder, and no step."""
    found = []
    for method in methods:
        try:
            if entry := _tolerance_entry(library, course, method, target):
                found.append(entry)
        except ContactError as error:
            _skip(method, error)
    return found
