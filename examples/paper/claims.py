"""The table of claims against measurements. Every row is asserted, also one that contradicts the paper."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum

from diagnostics import Convergence

SLOPE_TOLERANCE = 0.1
DEFECT_TOLERANCE = 1e-9  # ten times what differences resolve


class Verdict(Enum):
    """How a measurement stands to the paper, provided that it meets its assertion."""

    HOLDS = "holds"
    PARTLY = "**in part**"
    DIFFERS = "**differs**"
    OURS = "ours"


@dataclass(frozen=True)
class Claim:
    """A statement, what was measured of it, and whether that supports the verdict."""

    statement: str
    measured: str
    met: bool
    verdict: Verdict = Verdict.HOLDS


def slope_claim(statement: str, order: float, curves: Iterable[Convergence], verdict: Verdict = Verdict.HOLDS) -> Claim:
    """The claim that every curve has this slope."""
    slopes = [curve.slope() for curve in curves]
    met = bool(slopes) and all(abs(slope - order) <= SLOPE_TOLERANCE for slope in slopes)
    return Claim(statement, ", ".join(f"{slope:.2f}" for slope in slopes), met, verdict)


def figures(values: Iterable[float]) -> str:
    """Numbers to two digits, such as "2.5e-3, 1.0e2"."""
    return ", ".join(f"{value:.1e}".replace("e-0", "e-").replace("e+0", "e") for value in values)


def table(sections: Mapping[str, list[Claim]]) -> str:
    """A Markdown table for each section."""
    lines = []
    for title, claims in sections.items():
        lines += [f"### {title}", "", "| Claim | Measured | Verdict |", "|---|---|---|"]
        lines += [f"| {c.statement} | {c.measured} | {c.verdict.value if c.met else '**FAILED**'} |" for c in claims]
        lines.append("")
    return "\n".join(lines)
