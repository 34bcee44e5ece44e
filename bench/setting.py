"""What every section is given: the library, the folders, and the choices of the command line."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from cache import Cache
from libcontact import Library
from workloads import Workload


@dataclass(frozen=True)
class Setting:
    library: Library
    released: Library | None  # an earlier build, for the ensembles to race
    cache: Cache
    output: Path
    workloads: list[str]
    modes: list[str]
    errors: list[float]  # empty for the section's own
    peers: list[str]
    methods: list[str]  # empty for the section's own
    rounds: int
    shrink: int
    verbose: bool

    def chosen(self, workloads: Iterable[Workload]) -> list[Workload]:
        return [workload for workload in workloads if workload.name in self.workloads]
