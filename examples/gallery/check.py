"""Compares a few members of each whole study in the gallery with SciPy's DOP853. Usage: check.py PATH_OF_CONTACT"""

import sys
import unittest
from collections.abc import Callable, Sequence
from math import cos, log, pi, sin, sqrt
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from studies import rows_of

State = Sequence[float]


def solve(rates: Callable[..., State], span: tuple[float, float], start: State, **more: Any) -> Any:
    return solve_ivp(rates, span, start, method="DOP853", rtol=1e-11, atol=1e-11, **more)


def pendulum(t: float, z: State, force: float) -> State:
    x, v = z
    return v, force * cos(2 * t / 3) - sin(x) - v / 2


def duffing(t: float, z: State, force: float, frequency: float) -> State:
    """With a small change of the start."""
    x, v, dx, dv = z
    return v, x - x**3 - v / 4 + force * cos(frequency * t), dv, (1 - 3 * x**2) * dx - dv / 4


def largest_exponent(force: float, frequency: float) -> float:
    z, growth = np.array([1.0, 0, 1, 0]), 0.0
    for t in range(0, 400, 10):
        z = solve(duffing, (t, t + 10), list(z), args=(force, frequency)).y[:, -1]
        stretch = float(np.hypot(z[2], z[3]))
        growth += log(stretch) if t >= 100 else 0
        z[2:] /= stretch
    return growth / 300


def henon_heiles(_t: float, z: State) -> State:
    x, y, vx, vy = z
    return vx, vy, -x - 2 * x * y, -y - x**2 + y**2


class Studies(unittest.TestCase):
    program = Path()

    def test_bifurcation(self) -> None:
        rows = rows_of("bifurcation", self.program)
        for force, period in ((0.95, 1), (1.07, 2), (1.35, 1)):
            member = rows[rows["F"] == force][:5]
            velocities = solve(pendulum, (0, member["t"][-1]), (0, 0), t_eval=member["t"], args=(force,)).y[1]
            assert_allclose(member["p"], velocities, atol=1e-6)
            self.assertEqual(len(np.unique(velocities.round(3))), period)

    def test_lyapunov(self) -> None:
        rows = rows_of("lyapunov", self.program)
        assert_allclose(rows["lyapunov1"] + rows["lyapunov2"], -0.25, atol=1e-6)

        def excess(force: float, frequency: float) -> float:
            (member,) = rows[(rows["F"] == force) & (rows["w"] == frequency)]
            return float(member["lyapunov1"]) - largest_exponent(force, frequency)

        # These members are periodic.
        assert_allclose([excess(0.1, 0.6), excess(0.42, 0.75), excess(0.7, 1)], 0, atol=0.005)
        # Chaos parts any two solvers. Their exponents then scatter by 0.02 around 0.17, so only the means agree.
        self.assertLess(abs(np.mean([excess(force, 1) for force in (0.38, 0.39, 0.4, 0.41)])), 0.05)

    def test_escape(self) -> None:
        def outside(_t: float, z: State) -> float:
            return z[0] ** 2 + z[1] ** 2 - 4

        outside.terminal = True  # type: ignore[attr-defined]
        rows = rows_of("escape", self.program)
        for p1, p2 in ((0, 0.8), (0.64, 0.16), (-0.4, 0.56), (0.16, -0.64), (0.4, 0)):
            (member,) = rows[(rows["start_p1"] == p1) & (rows["start_p2"] == p2)]
            run = solve(henon_heiles, (0, 50), (0, 0, p1, p2), events=outside)
            self.assertEqual(member["status"], "stopped" if run.t_events[0].size else "done")
            self.assertAlmostEqual(member["t"], run.t[-1], delta=1e-5)

    def test_section(self) -> None:
        def plane(_t: float, z: State) -> float:
            return z[0]

        plane.direction = 1  # type: ignore[attr-defined]
        rows = rows_of("section", self.program)
        for number in (3, 9, 15):
            member = rows[(rows["member"] == number) & (rows["t"] < 15 * pi)]
            y = member["start_x2"][0]
            run = solve(henon_heiles, (0, 15 * pi), (0, y, sqrt(1 / 4 - y**2 + 2 * y**3 / 3), 0), events=plane)
            assert_allclose(member["t"], run.t_events[0], atol=1e-7)
            assert_allclose([member["x2"], member["p2"]], run.y_events[0].T[[1, 3]], atol=1e-7)


if __name__ == "__main__":
    Studies.program = Path(sys.argv.pop(1))
    unittest.main()
