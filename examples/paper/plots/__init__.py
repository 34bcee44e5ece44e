"""The figures: a module for each experiment, which draws results and measures nothing."""

from pathlib import Path

import double_well
import oscillator
import van_der_pol
from plots import double_well_figures, front, oscillator_figures, van_der_pol_figures
from plots.style import save


def write(folder: Path, damped: oscillator.Results, forced: van_der_pol.Results, wells: double_well.Results) -> None:
    figures = {
        "front": front.picture(damped, forced, wells),
        "oscillator_orbits": oscillator_figures.orbits(damped),
        "oscillator_errors": oscillator_figures.errors(damped),
        "oscillator_convergence": oscillator_figures.convergence(damped),
        "van_der_pol_attractors": van_der_pol_figures.attractors(forced),
        "van_der_pol_projections": van_der_pol_figures.projections(forced),
        "van_der_pol_convergence": van_der_pol_figures.convergence(forced),
        "double_well_convergence": double_well_figures.convergence(wells),
        "double_well_gadgets": double_well_figures.gadgets(wells),
        "double_well_splittings": double_well_figures.portraits(wells, ("reference", "TV", "CSC", "basic")),
        "double_well_gadget_sets": double_well_figures.portraits(wells, ("basic", "symmetric", "Yoshida", "conjugate")),
        "double_well_projections": double_well_figures.projections(wells),
    }
    for name, figure in figures.items():
        save(figure, folder / f"{name}.png")
