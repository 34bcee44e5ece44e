"""A course to be run, and a contestant that is ready to run it."""

from dataclasses import dataclass

from timing import Run
from workloads import Array, Workload


@dataclass(frozen=True)
class Course:
    workload: Workload
    mode: str
    starts: Array
    reference: Array

    @property
    def key(self) -> str:
        return f"{self.workload.name}-{self.mode}"


@dataclass(frozen=True)
class Entry:
    contestant: str
    setting: str
    error: float  # that the setting reaches
    run: Run
    overhead: Run | None = None  # the part of a run that is Python's
    compile_seconds: float = 0
