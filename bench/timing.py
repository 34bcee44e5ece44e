"""Timings that are to be compared with each other, on a machine that is not quiet."""

from collections.abc import Callable, Sequence
from math import inf
from time import perf_counter

Run = Callable[[], float]  # runs once, and returns the seconds that count

# A turn repeats a short run for this long, so that the caches, the predictors and the clock rate are its own.
_TURN = 0.004


def best_seconds(runs: Sequence[Run], rounds: int) -> list[float]:
    """The shortest time of each run. They take turns, so that a slow spell of the machine falls on all."""
    best = [inf] * len(runs)
    for _ in range(rounds):
        for i, run in enumerate(runs):
            end = perf_counter() + _TURN
            best[i] = min(best[i], run())
            while perf_counter() < end:
                best[i] = min(best[i], run())
    return best
