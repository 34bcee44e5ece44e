"""The search for a contestant's cheapest setting that meets an error. It reads no clock.

The settings are the rungs of a ladder. Each takes 2% more steps than the one below.
"""

from collections.abc import Callable
from math import ceil, isfinite, log

RATIO = 1.02
# The error of one trajectory has dips, so a rung may do where the next does not. This many below are tried as well.
_DIPS = 20


def rung_of(steps: float) -> int:
    return ceil(log(steps) / log(RATIO))


def tolerance_of(rung: int) -> float:
    """The steps of a method of order 8 grow as tolerance^(−1/8)."""
    return RATIO ** (-8 * rung)


def least_tolerance_rung(error_at: Callable[[int], float], target: float, mode: str) -> int | None:
    """As least_rung, on the ladder of tolerances from 1e-2 to 1e-16."""
    guess, loosest, tightest = (rung_of(tolerance ** (-1 / 8)) for tolerance in (target / 100, 1e-2, 1e-16))
    return least_rung(error_at, target, guess, range(loosest, tightest), mode)


def least_rung(error_at: Callable[[int], float], target: float, guess: int, ladder: range, mode: str) -> int | None:
    """The lowest rung whose error is at most the target, if there is one. error_at should remember its values."""

    def distance(rung: int) -> int:
        """The rungs from here to the target, for a method of order 8."""
        error = error_at(rung)
        return round(log(max(error, 1e-18) / target) / (8 * log(RATIO))) if isfinite(error) else 35

    low, high = ladder.start - 1, ladder.stop  # the first does not meet the target, and the second does
    rung, stride = guess, 1
    while high - low > 1:
        rung = min(max(rung, low + 1), high - 1)
        if error_at(rung) <= target:
            high = rung
        else:
            low = rung
        if low not in ladder:
            rung += min(distance(rung), -stride)
        elif high not in ladder:
            rung += max(distance(rung), stride)
        else:
            above, below = max(distance(low), 0) + 0.5, 0.5 - min(distance(high), 0)
            rung = low + round((high - low) * above / (above + below))
        stride *= 2
    if high not in ladder:
        return None
    first = max(high - _DIPS, ladder.start) if mode == "single" else high
    return next(rung for rung in range(first, high + 1) if error_at(rung) <= target)
