"""The picture at the top of the gallery."""

from matplotlib.figure import Figure

import double_well
import oscillator
import van_der_pol
from plots.style import COLOURS, grid


def picture(damped: oscillator.Results, forced: van_der_pol.Results, wells: double_well.Results) -> Figure:
    figure, ((left, middle, right),) = grid(1, 3, 2.7)
    x, _, p = damped.long_runs["Yoshida-4"].z
    left.plot(x, p, color=COLOURS[2], lw=1.2)
    x, u, _ = forced.attractors[van_der_pol.Run("lifted RK4", 2.466, 0.02, 200)]
    middle.plot(x, u, color="#7b3294", lw=0.6)
    for (x, _, p), colour in zip(wells.portraits["TV", 0.5][:2], COLOURS, strict=False):
        right.plot(x, p, color=colour, lw=0.5)
    titles = ("Damped oscillator, (x, p)", "Forced Van der Pol, (x, u)", "Double well with friction, (x, p)")
    for axes, title in zip((left, middle, right), titles, strict=True):
        axes.set_title(title, fontsize=11, color="0.25", y=-0.1)
        axes.set_axis_off()
    return figure
