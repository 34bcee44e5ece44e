"""Fits the friction of a pendulum, and the speed at which it was let go, to measured angles.

It needs SciPy and matplotlib, and plots the result in fit_friction.png.
"""

import contact
import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

PENDULUM = """
positions a
L = a'^2/2 + cos(a) - gamma*u
"""

# The angles of a pendulum with gamma = 0.25 that was let go at a = 1 with a' = 0.4, read to two decimals.
TIMES = np.arange(1, 21)
ANGLES = np.array([
    0.95, 0.24, -0.50, -0.69, -0.31, 0.23, 0.46, 0.28, -0.08, -0.30,
    -0.23, 0.01, 0.19, 0.18, 0.02, -0.12, -0.13, -0.03, 0.07, 0.09,
])  # fmt: skip


def swing(
    gamma: float, speed: float, times: ArrayLike | None = None
) -> contact.Solution:
    """Only the first call compiles the model."""
    return contact.solve(
        PENDULUM,
        (0, 20),
        start={"a": 1, "a'": speed},
        parameters={"gamma": gamma},
        times=times,
    )


gamma, speed = least_squares(
    lambda guess: swing(guess[0], guess[1], TIMES)["a"] - ANGLES, [0.1, 0.1]
).x
print(f"gamma = {gamma:.2f}, a'(0) = {speed:.2f}")

fit = swing(gamma, speed)
plt.plot(TIMES, ANGLES, "o", label="measured")
plt.plot(fit.t, fit["a"], label=f"fitted, with gamma = {gamma:.3f}")
plt.xlabel("time")
plt.ylabel("angle")
plt.legend()
plt.savefig("fit_friction.png")
