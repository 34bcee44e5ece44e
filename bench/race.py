"""libcontact against the peers on one course, at one error."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, nan

import peers
import taylor
from entry import Course, Entry
from libcontact import Problem
from ours import Method
from report import number, power
from setting import Setting
from timing import best_seconds

# After the heats, those within this factor of the fastest of their side go on to the final.
_CLOSE = 1.6
_MOST_FINALISTS = 3
# A final of long runs has fewer rounds, but no fewer than two: each that was asked for adds this many seconds.
_ROUND_SECONDS = 0.15


@dataclass(frozen=True)
class Finish:
    entry: Entry
    seconds: float


@dataclass(frozen=True)
class Race:
    course: Course
    target: float
    finishes: list[Finish]  # the fastest first

    def best(self, *contestants: str) -> Finish | None:
        return next((finish for finish in self.finishes if finish.entry.contestant in contestants), None)

    def seconds(self, *contestants: str) -> float:
        finish = self.best(*contestants)
        return finish.seconds if finish else nan

    def speed_up(self, ours: Sequence[str] = ("default", "ours")) -> float:
        """Over the fastest peer."""
        return self.seconds(*peers.NAMES) / self.seconds(*ours)

    def gain(self) -> float:
        """The speed-up over the released build."""
        return self.seconds("released") / self.seconds("default", "ours")


def methods_of(problem: Problem, choices: Sequence[str], always: str = "") -> list[Method]:
    """A method for each choice of options, which `always` is added to."""
    return [
        Method(f"`{choice.removeprefix('scheme=')}`" if choice else "default", problem, f"{choice} {always}")
        for choice in choices
    ]


def _peer_entries(setting: Setting, peer: str, course: Course, target: float) -> list[Entry]:
    if peer == "heyoka":
        return taylor.entries(setting.cache, setting.library.native.lanes, course, target)
    return peers.entries(setting.library.native, setting.cache, peer, course, target)


def _net_seconds(entries: Sequence[Entry], rounds: int) -> list[float]:
    overheads = [entry.overhead for entry in entries if entry.overhead]
    seconds = best_seconds([*(entry.run for entry in entries), *overheads], rounds)
    deductions = iter(seconds[len(entries) :])
    return [seconds[i] - (next(deductions) if entry.overhead else 0) for i, entry in enumerate(entries)]


def run_race(setting: Setting, course: Course, ours: Sequence[Entry], rivals: Sequence[str], target: float) -> Race:
    """Every entry is timed in the heats. The final gives more turns to those that a ratio may be taken from.

    `ours` may include entries of the released build. If it is empty there is nothing to compare, and nothing is timed.
    """
    entries = [*ours, *(entry for peer in rivals if ours for entry in _peer_entries(setting, peer, course, target))]
    seconds = [inf] * len(entries)

    def time(places: Sequence[int], rounds: int) -> None:
        for i, net in zip(places, _net_seconds([entries[i] for i in places], rounds), strict=True):
            seconds[i] = min(seconds[i], net)

    def leaders(side: Sequence[int]) -> list[int]:
        ranked = sorted(side, key=seconds.__getitem__)
        return [i for i in ranked[:_MOST_FINALISTS] if seconds[i] < _CLOSE * seconds[ranked[0]]]

    def places_of(*contestants: str) -> list[int]:
        return [i for i, entry in enumerate(entries) if entry.contestant in contestants]

    our_side, released, their_side = places_of("default", "ours"), places_of("released"), places_of(*rivals)
    time(range(len(entries)), 1)
    time([*leaders(our_side), *leaders(released), *their_side], 1)
    if finalists := sorted({*places_of("default"), *leaders(our_side), *leaders(released), *leaders(their_side)}):
        affordable = int(setting.rounds * _ROUND_SECONDS / sum(seconds[i] for i in finalists))
        time(finalists, min(setting.rounds, max(2, affordable)))

    race = Race(course, target, sorted(map(Finish, entries, seconds), key=lambda finish: finish.seconds))
    print(f"{course.key} at {power(target)}: speed-up {number(race.speed_up())}", file=sys.stderr)
    for finish in race.finishes if setting.verbose else []:
        entry = finish.entry
        line = f"{number(1e6 * finish.seconds):>10} µs  error {entry.error:.1e}  {entry.contestant}: {entry.setting}"
        print(line, file=sys.stderr)
    return race
