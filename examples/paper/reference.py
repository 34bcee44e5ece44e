"""Solutions that owe nothing to the library: SciPy's DOP853, on vector fields that are written out in Python."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import ode

from libcontact import Array, State

Field = Callable[[float, list[float]], list[float]]


def solve(field: Field, start: State, times: Array, rtol: float = 1e-13) -> Array:
    """The solution through `start` at times[0], with a column for each time. atol is rtol/100, as in the paper."""
    solver = ode(lambda t, z: field(t, z.tolist()))
    solver.set_integrator("dop853", rtol=rtol, atol=rtol / 100, nsteps=1_000_000)
    solver.set_initial_value(start, times[0])
    states = [np.array(start, dtype=np.float64)]
    for t in times[1:]:
        states.append(solver.integrate(t).copy())
        if not solver.successful():
            raise ArithmeticError(f"the reference solver stopped at t = {solver.t}")
    return np.array(states).T
