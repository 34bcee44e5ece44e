"""The result of `solve`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array, Formula, formula_text
from ._inputs import elements_of

_MOST_NAMES_SHOWN = 8
_ROWS_SHOWN_AT_EACH_END = 3


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names if len(names) <= _MOST_NAMES_SHOWN else [*names[:4], "...", *names[-3:]])


class Columns:
    """Arrays by name, with the times `t` that they belong to.

    `names` lists them. The name of an array of variables, such as "x", gives all its elements along a new first axis.
    """

    def __init__(self, names: Sequence[str], t: Any, values: Array) -> None:
        """The last axis of the values runs over the names."""
        self.names = list(names)
        self.t = t
        self._values = np.moveaxis(values, -1, 0)
        self._places = {name.replace(" ", ""): place for place, name in enumerate(names)}

    def __getitem__(self, name: Formula) -> Any:
        text = formula_text(name).replace(" ", "")
        for spelling in (text, re.sub(r"^([xp])\[(\d+)]$", r"\1\2", text)):
            if spelling in self._places:
                return self._values[self._places[spelling]]
        if elements := elements_of(text, self._places):
            return self._values[[self._places[elements[index]] for index in sorted(elements)]]
        if text == "t":
            return self.t
        raise KeyError(f"{text} is not among {_listed(self.names)}; ask solve for other formulas with columns=[...]")

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def keys(self) -> list[str]:
        """The names, so that `dict(run)` works."""
        return list(self.names)

    def _table(self) -> dict[str, Any]:
        """The columns of `to_pandas`, each in a shape that broadcasts to that of the values."""
        return {"t": self.t} | dict(zip(self.names, self._values, strict=True))

    def to_pandas(self) -> Any:
        """A data frame with a row for each time. In a sweep the rows are ordered by member, and then by time."""
        import pandas

        shape = self._values.shape[1:]
        return pandas.DataFrame({name: np.broadcast_to(part, shape).ravel() for name, part in self._table().items()})

    def _rows(self) -> str:
        """The first rows and the last, as a table."""
        shape, table = self._values.shape[1:], self._table()
        count, ends = int(np.prod(shape)), _ROWS_SHOWN_AT_EACH_END
        rows = list(range(count)) if count <= 2 * ends + 1 else [*range(ends), None, *range(count - ends, count)]
        names: list[str | None] = list(table)
        if len(names) > _MOST_NAMES_SHOWN + 2:
            names[_MOST_NAMES_SHOWN - 2 : -3] = [None]

        def cell(name: str | None, row: int | None) -> str:
            if name is None or row is None:
                return "..."
            value = np.broadcast_to(table[name], shape).flat[row]
            return f"{value:.6g}" if isinstance(value, float) else str(value)

        columns = [[name or "...", *(cell(name, row) for row in rows)] for name in names]
        columns = [[text.rjust(max(map(len, column))) for text in column] for column in columns]
        return "\n".join("  ".join(line) for line in zip(*columns, strict=True))

    def __repr__(self) -> str:
        return self._rows()


class ZeroColumns(Columns):
    """The zeros of the events, ordered by member and then by time.

    `event` is the place of each zero's event in `events`. `member` is the place of its member in the flattened sweep.
    """

    def __init__(
        self, names: Sequence[str], t: Array, values: Array, event: NDArray[np.int64], member: NDArray[np.int64]
    ) -> None:
        super().__init__(names, t, values)
        self.event = event
        self.member = member

    def _table(self) -> dict[str, Any]:
        return {"member": self.member, "event": self.event} | super()._table()


class Solution(Columns):
    """What `solve` returns. `run["x"]` has the shape of the sweep, followed by the times `run.t`.

    Values that a trajectory did not reach are NaN.

    shape     The shape of the sweep, or () for one trajectory.
    status    "done", "stopped" by an event, or "failed". For a sweep it is an array of those.
    message   The library's message about a failure, or "".
    final     The time and the values at which each trajectory ended, as in `run.final.t` and `run.final["x"]`. The
              values of one that failed are NaN.
    zeros     The zeros of the events, as in `run.zeros.t` and `run.zeros["x"]`.
    lyapunov  The exponents along the last axis, the largest first, or None if they were not asked for.
    """

    def __init__(
        self,
        samples: Columns,
        status: NDArray[np.str_],
        message: str,
        final: Columns,
        zeros: ZeroColumns,
        lyapunov: Array | None,
        varied: Mapping[str, Array],
    ) -> None:
        super().__init__(samples.names, samples.t, np.moveaxis(samples._values, 0, -1))
        self.shape = status.shape
        self.status: Any = status if self.shape else str(status)
        self.message = message
        self.final = final
        self.zeros = zeros
        self.lyapunov = lyapunov
        self._varied = varied

    def _table(self) -> dict[str, Any]:
        if not self.shape:
            return super()._table() | ({} if self.status == "done" else {"status": self.status})
        of_members = {"member": np.arange(self.status.size).reshape(self.shape), **self._varied}
        leading = {name: values[..., None] for name, values in of_members.items()}
        return leading | super()._table() | {"status": self.status[..., None]}

    def __repr__(self) -> str:
        if self.shape:
            counts = (f"{np.sum(self.status == word)} {word}" for word in np.unique(self.status))
            lines = [f"Solution of {' x '.join(map(str, self.shape))} members: {', '.join(counts)}"]
        else:
            lines = [f"Solution: {self.status} at t = {self.final.t:.6g}"]
        lines += [self.message] if self.message else []
        lines += [f"Zeros of events: {self.zeros.t.size}"] if self.zeros.t.size else []
        if self.lyapunov is not None and not self.shape:
            lines.append(f"Lyapunov exponents: {_listed([f'{exponent:.6g}' for exponent in self.lyapunov])}")
        return "\n".join([*lines, self._rows()])
