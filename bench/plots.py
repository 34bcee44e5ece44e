"""Work-precision plots: the time of each contestant against the error that it reached."""

from collections.abc import Sequence
from math import ceil
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from peers import NAMES
from race import Race
from report import power

# The label, the contestants of which the fastest is drawn, the colour and the format.
_LINES = (
    (NAMES["arkode"], ["arkode"], "#999999", "v-"),
    (NAMES["gsl"], ["gsl"], "#CC79A7", "^-"),
    (NAMES["odeint"], ["odeint"], "#009E73", "s-"),
    (NAMES["heyoka"], ["heyoka"], "#E69F00", "D-"),
    ("libcontact, default", ["default"], "#56B4E9", "o--"),
    ("libcontact, best", ["default", "ours"], "#0050A0", "o-"),
)


def plot_work_precision(races: Sequence[Race], title: str, path: Path) -> None:
    """A panel for each workload that was raced, and one for the legend."""
    races = [race for race in races if race.finishes]
    names = list(dict.fromkeys(race.course.workload.name for race in races))
    rows = ceil((len(names) + 1) / 3)
    figure = Figure(figsize=(8.4, 2.6 * rows), dpi=100, layout="constrained")
    legend = {}
    for place, name in enumerate(names, 1):
        axes = figure.add_subplot(rows, 3, place, xscale="log", yscale="log")
        own = [race for race in races if race.course.workload.name == name]
        for label, contestants, colour, form in _LINES:
            finishes = [finish for race in own if (finish := race.best(*contestants))]
            if finishes:
                errors, times = [f.entry.error for f in finishes], [1e3 * f.seconds for f in finishes]
                [legend[label]] = axes.plot(errors, times, form, color=colour, markersize=4, linewidth=1.4)
        axes.set_title(name, fontsize=11)
        axes.set_xticks([race.target for race in own], [power(race.target) for race in own])
        axes.xaxis.set_minor_locator(NullLocator())
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.yaxis.set_minor_locator(NullLocator())
        axes.invert_xaxis()
        axes.grid(color="#E4E4E4")
    corner = figure.add_subplot(rows, 3, 3 * rows)
    corner.axis("off")
    corner.legend(legend.values(), legend.keys(), loc="center", frameon=False, title=title)
    figure.supxlabel("error at the end", fontsize=11)
    figure.supylabel("time, ms", fontsize=11)
    figure.savefig(path)
