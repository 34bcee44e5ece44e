"""The damped oscillator H = p²/2 + x²/2 + γu, against its closed form and against plain RK4."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from claims import DEFECT_TOLERANCE, Claim, Verdict, figures, slope_claim
from diagnostics import Convergence, contact_defect, largest
from libcontact import Array, Integrator, Library, Method, Orbit, Piece, State

GAMMA = 0.3
START = (1.0, 0.0, 0.0)
END = 20
STEP_SIZES = 10 ** np.linspace(-1, -2.5, 15)
HORIZONS = (10, 50, 500)  # for the error of H; the paper stops at 50

SPLITTING_1 = (Piece("p^2/2"), Piece("x^2/2 + gamma*u"))
SPLITTING_2 = (Piece("p^2/2 + x^2/2"), Piece("gamma*u"))
SPLITTING_3 = (Piece("p^2/2"), Piece("x^2/2"), Piece("gamma*u"))
LIE_TROTTER = {
    "SP 1": Method(SPLITTING_1, "lie_trotter"),
    "PS 1": Method(SPLITTING_1[::-1], "lie_trotter"),
    "SP 2": Method(SPLITTING_2, "lie_trotter"),
    "PS 2": Method(SPLITTING_2[::-1], "lie_trotter"),
    "KVD 3": Method(SPLITTING_3, "lie_trotter"),
}
STRANG = {"Strang 1": Method(SPLITTING_1), "Strang 2": Method(SPLITTING_2), "Strang 3": Method(SPLITTING_3)}
SPLITTINGS = LIE_TROTTER | STRANG | {"Yoshida-4": Method(SPLITTING_1, "yoshida4")}
# Splitting 2 with a first-order step in place of the exact rotation.
EULER_2 = Method((Piece("p^2/2 + x^2/2", "lift=symplectic_euler"), Piece("gamma*u")), "lie_trotter")
# The same x(t) from a Hamiltonian that is affine in p, as a prolonged lift needs. Here u is the velocity.
LIENARD = Method((Piece("p*u + gamma*u + x", "lift=rk4"),))


def hamiltonian(z: Array) -> Array:
    x, u, p = z
    return np.asarray(p**2 / 2 + x**2 / 2 + GAMMA * u)


def exact(t: Array) -> Array:
    """The solution from START. u follows from H(t) = H(0) exp(−γt)."""
    omega = math.sqrt(1 - GAMMA**2 / 4)
    x = np.exp(-GAMMA * t / 2) * (np.cos(omega * t) + GAMMA / (2 * omega) * np.sin(omega * t))
    p = -np.exp(-GAMMA * t / 2) * np.sin(omega * t) / omega
    return np.array([x, (np.exp(-GAMMA * t) - p**2 - x**2) / (2 * GAMMA), p])


def lienard_error(orbit: Orbit) -> float:
    """The error in x, u and arctan p. p has poles: it is the slope of a tangent, which moves as (x, u) itself does."""
    x, _, velocity = exact(orbit.t)
    angle = np.arctan(orbit.z[2]) - np.arctan2(velocity, x)
    return largest(np.array([orbit.z[0] - x, orbit.z[1] - velocity, np.sin(angle)]))


def state_error(orbit: Orbit) -> float:
    return largest(orbit.z - exact(orbit.t))


def relative_error_of_h(orbit: Orbit) -> Array:
    return np.abs(hamiltonian(orbit.z) / hamiltonian(exact(orbit.t)) - 1)


def error_of_lambda(orbit: Orbit) -> Array:
    """The error of λ = log(H(t)/H(0)), which should be −γt."""
    h = hamiltonian(orbit.z)
    return np.asarray(np.abs(np.log(h / h[0]) + GAMMA * orbit.t))


class PlainRk4:
    """The classical Runge-Kutta method on all three equations. It is not contact, so it has no conformal factor."""

    @staticmethod
    def field(z: Array) -> Array:
        x, u, p = z.tolist()
        return np.array([p, p * p / 2 - x * x / 2 - GAMMA * u, -x - GAMMA * p])

    def advance(self, start: State, h: float, steps: int = 1) -> Array:
        z = np.array(start)
        for _ in range(steps):
            k1 = self.field(z)
            k2 = self.field(z + h / 2 * k1)
            k3 = self.field(z + h / 2 * k2)
            k4 = self.field(z + h * k3)
            z = z + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        return z

    def orbit(self, start: State, h: float, steps: int, stride: int = 1) -> Orbit:
        states = [np.array(start)]
        for _ in range(steps // stride):
            states.append(self.advance(states[-1], h, stride))
        t = h * stride * np.arange(len(states), dtype=np.float64)
        return Orbit(t, np.array(states).T, np.full_like(t, math.nan))


@dataclass(frozen=True)
class Results:
    """Each by the name of the method."""

    spirals: dict[str, Orbit]  # h = 0.05
    long_runs: dict[str, Orbit]  # h = 0.1
    convergence: dict[str, Convergence]
    defects: dict[str, float]  # h = 0.1


def sweep(method: Integrator | PlainRk4) -> list[Orbit]:
    """An orbit for each step size, sampled about every 0.1 up to the sample nearest END."""
    strides = [round(0.1 / h) for h in STEP_SIZES]
    return [method.orbit(START, h, k * round(END / (k * h)), k) for h, k in zip(STEP_SIZES, strides, strict=True)]


def measure(library: Library) -> Results:
    methods: dict[str, Integrator | PlainRk4] = {"RK4": PlainRk4()}
    for name, method in (SPLITTINGS | {"SP 2, Euler": EULER_2, "lifted RK4": LIENARD}).items():
        methods[name] = Integrator(library, method, {"gamma": GAMMA})
    convergence = {}
    for name, stepper in methods.items():
        error = lienard_error if name == "lifted RK4" else state_error
        convergence[name] = Convergence(STEP_SIZES, np.array([error(orbit) for orbit in sweep(stepper)]))
    return Results(
        spirals={name: methods[name].orbit(START, 0.05, round(END / 0.05)) for name in STRANG},
        long_runs={
            name: methods[name].orbit(START, 0.1, round(HORIZONS[-1] / 0.1))
            for name in ("Strang 1", "Strang 3", "Yoshida-4", "RK4")
        },
        convergence=convergence,
        defects={name: contact_defect(partial(stepper.advance, h=0.1), START) for name, stepper in methods.items()},
    )


def convergence_claims(results: Results) -> list[Claim]:
    curves = results.convergence
    error = {name: curve.error for name, curve in curves.items()}
    gain = np.min([error[name] for name in LIE_TROTTER], axis=0) / np.max([error[name] for name in STRANG], axis=0)
    strang, trotter, euler = (
        error[one] / error[two] for one, two in (("Strang 1", "Strang 2"), ("SP 1", "SP 2"), ("SP 1", "SP 2, Euler"))
    )
    return [
        slope_claim(f"Lie-Trotter has order 1 ({', '.join(LIE_TROTTER)})", 1, [curves[name] for name in LIE_TROTTER]),
        slope_claim("Strang has order 2 (splittings 1, 2, 3)", 2, [curves[name] for name in STRANG]),
        slope_claim(
            "Yoshida-4, RK4 and lifted RK4 have order 4",
            4,
            [curves[name] for name in ("Yoshida-4", "RK4", "lifted RK4")],
        ),
        Claim("Strang beats every Lie-Trotter splitting", f"by {gain.min():.1f} times at least", bool(gain.min() > 1)),
        Claim(
            "Splitting 1 beats splitting 2",
            f"Its error is {np.median(strang):.1f} times that of splitting 2 under Strang, and {np.median(trotter):.1f}"
            f" times under Lie-Trotter; {np.median(euler):.2f} times if splitting 2 uses symplectic Euler",
            bool(strang.min() > 1 and trotter.min() > 1 and euler.max() < 1),
            Verdict.DIFFERS,
        ),
    ]


def structure_claims(results: Results) -> list[Claim]:
    runs = results.long_runs
    contact = [name for name in runs if name != "RK4"]
    claims = []
    for quantity, error in (("relative error of H", relative_error_of_h), ("error of λ", error_of_lambda)):
        peaks = {name: [largest(error(run)[run.t <= end]) for end in HORIZONS] for name, run in runs.items()}
        claims += [
            Claim(
                f"The {quantity} stays bounded (its peak up to t = 10, 50, 500)",
                "; ".join(f"{name}: {figures(peaks[name])}" for name in contact),
                all(peaks[name][-1] < 1.1 * peaks[name][0] for name in contact),
            ),
            Claim("Under RK4 it grows", figures(peaks["RK4"]), bool(np.diff(np.log(peaks["RK4"])).min() > 1)),
        ]
    factor = max(largest(runs[name].log_c + GAMMA * runs[name].t) for name in contact)
    defect = max(value for name, value in results.defects.items() if name != "RK4")
    return [
        *claims,
        Claim("The maps' own log c is −γt to round-off", f"within {figures([factor])}", factor < 1e-9, Verdict.OURS),
        Claim(
            "The splittings and lifted RK4 are contact, and RK4 is not",
            f"defect at most {figures([defect])}; RK4: {figures([results.defects['RK4']])}",
            defect < DEFECT_TOLERANCE < results.defects["RK4"],
        ),
    ]


def claims(results: Results) -> list[Claim]:
    errors = [state_error(orbit) for orbit in results.spirals.values()]
    alike = Claim("At h = 0.05 the three Strang splittings look alike", f"errors {figures(errors)}", max(errors) < 1e-3)
    return [alike, *convergence_claims(results), *structure_claims(results)]
