"""What the sections find, and how it is written in Markdown."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import floor, isfinite, log10
from operator import ge, gt, le, lt
from pathlib import Path

_RELATIONS = {"at least": ge, "over": gt, "at most": le, "under": lt}


def number(value: float) -> str:
    """Three significant digits, with no exponent. A figure that could not be measured is a dash."""
    if not isfinite(value):
        return "–"
    return f"{value:.{max(0, 2 - floor(log10(abs(value)))) if value else 0}f}"


def power(value: float) -> str:
    """1e-7 rather than 1e-07."""
    mantissa, exponent = f"{value:e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def table(header: Sequence[str], alignment: str, rows: Iterable[Sequence[str]]) -> str:
    """`alignment` has an l or an r for each column."""
    rule = ["---" if side == "l" else "--:" for side in alignment]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    relation: str  # one of _RELATIONS
    target: float

    def row(self) -> list[str]:
        if not isfinite(self.value):
            verdict = "**not measured**"
        else:
            verdict = "yes" if _RELATIONS[self.relation](self.value, self.target) else "**no**"
        return [self.what, number(self.value), f"{self.relation} {self.target:g}", verdict]


@dataclass
class Report:
    blocks: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    digest: str = ""  # a shorter form of the blocks, for the manual

    def extend(self, other: "Report") -> None:
        self.blocks += other.blocks
        self.figures += other.figures

    def text(self) -> str:
        return "\n\n".join(self.blocks)


def targets(figures: Iterable[Figure]) -> str:
    return table(["Figure", "Measured", "Target", "Met"], "lrll", (figure.row() for figure in figures))


def replace_parts(page: Path, parts: Mapping[str, str]) -> None:
    """Puts the part NAME between each pair of lines <!-- bench:NAME --> and <!-- /bench --> that the page has."""
    marked = re.compile(r"^(<!-- bench:(\w+) -->\n).*?^(<!-- /bench -->)$", re.DOTALL | re.MULTILINE)
    text = marked.sub(lambda found: f"{found[1]}\n{parts[found[2]]}\n\n{found[3]}", page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")
