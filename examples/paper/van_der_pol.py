"""Van der Pol's oscillator H = pu − ε(1 − x²)u + x − A cos ωt: prolonged lifts against the splitting CBABC.

The paper prints −x²/2 + A cos ωt for the last two terms. That Hamiltonian does not oscillate, as one claim shows.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from claims import DEFECT_TOLERANCE, Claim, Verdict, figures, slope_claim
from diagnostics import Convergence, contact_defect, largest, lyapunov_exponent
from libcontact import Array, Integrator, Library, Method, Orbit, Piece
from reference import solve

EPSILON = 5.0
FORCE = 5.0
START = (1.0, 0.0, 0.0)
TRANSIENT = 50
LONG = 1000  # the time over which a Lyapunov exponent is measured

# The unforced convergence study, for which the paper gives only ε = 5.
END = 10
EPSILONS = (0.1, 0.5, 1.0, 2.0, 5.0, 10.0)
STEP_SIZES = 0.04 / 2.0 ** np.arange(6)

WHOLE = "p*u - eps*(1-x^2)*u + x - A*cos(omega*t)"
METHODS = {
    "lifted DOP853": Method((Piece(WHOLE, "lift=dop853 rtol=1e-10 atol=1e-12"),)),
    "lifted RK4": Method((Piece(WHOLE, "lift=rk4"),)),
    "CBABC": Method((Piece("p*u"), Piece("x - A*cos(omega*t)"), Piece("-eps*(1-x^2)*u"))),
}
FIXED_STEP = ("lifted RK4", "CBABC")
AS_PRINTED = Method((Piece("p*u - eps*(1-x^2)*u - x^2/2 + A*cos(omega*t)", "lift=dop853"),))


@dataclass(frozen=True)
class Run:
    """A forced run."""

    method: str
    omega: float
    h: float
    end: float


# The paper calls the first frequency chaotic, and the second regular.
OMEGAS = (2.463, 2.466)
RUNS = (
    Run("lifted DOP853", 2.463, 0.1, 600),
    Run("lifted RK4", 2.463, 0.01, 500),
    Run("CBABC", 2.463, 0.01, 500),
    Run("lifted DOP853", 2.466, 0.1, 300),
    Run("lifted RK4", 2.466, 0.02, 200),
    Run("CBABC", 2.466, 0.02, 200),
)
REFERENCE_ENDS = {2.463: 500, 2.466: 200}


def reference(epsilon: float, force: float, omega: float, times: Array, rtol: float = 1e-13) -> Array:
    """The solution from START: x, u, and the angle and log length of a tangent whose slope is p.

    The angle is smooth where p has a pole.
    """

    def rates(t: float, z: list[float]) -> list[float]:
        x, u, angle, _ = z
        cos, sin, gain = math.cos(angle), math.sin(angle), epsilon * (1 - x * x)
        shear = gain * sin - 2 * epsilon * x * u * cos
        return [u, gain * u - x + force * math.cos(omega * t), shear * cos - 1, shear * sin]

    return solve(rates, np.array([*START[:2], math.atan(START[2]), 0]), times, rtol)


def error(orbit: Orbit, exact: Array) -> float:
    """The largest error in x, u and arctan p."""
    return max(largest(orbit.z[:2] - exact[:2]), largest(np.sin(np.arctan(orbit.z[2]) - exact[2])))


@dataclass(frozen=True)
class Results:
    references: dict[float, Array]  # by ω: x and u, after the transient
    attractors: dict[Run, Array]  # x, u and p, after the transient
    exponents: dict[tuple[str, float], float]  # by method and ω
    adaptive_error: float  # of lifted DOP853, forced, up to END
    convergence: dict[tuple[str, float], Convergence]  # by method and ε
    defects: list[float]  # of the methods of fixed step
    as_printed: Orbit


def unforced_convergence(integrators: dict[str, Integrator]) -> dict[tuple[str, float], Convergence]:
    curves = {}
    for epsilon in EPSILONS:
        exact = reference(epsilon, 0, 0, np.linspace(0, END, round(END / STEP_SIZES[0]) + 1))
        for name in FIXED_STEP:
            integrator = integrators[name]
            integrator.set_parameter("eps", epsilon)
            orbits = [integrator.orbit(START, h, round(END / h), round(STEP_SIZES[0] / h)) for h in STEP_SIZES]
            curves[name, epsilon] = Convergence(STEP_SIZES, np.array([error(orbit, exact) for orbit in orbits]))
    return curves


def exponent(integrator: Integrator, h: float) -> float:
    span = 5
    return lyapunov_exponent(lambda z, t: integrator.advance(z, h, round(span / h), t), START, span, LONG // span)


def reference_exponent(omega: float) -> float:
    """The growth of the tangent, over the same time."""
    times = np.array([0, LONG / 10, LONG])
    log_length = reference(EPSILON, FORCE, omega, times, rtol=1e-8)[3]
    return float((log_length[2] - log_length[1]) / (times[2] - times[1]))


def reference_attractor(omega: float) -> Array:
    return reference(EPSILON, FORCE, omega, np.append(0, np.arange(TRANSIENT, REFERENCE_ENDS[omega], 0.04)))[:2, 1:]


def measure(library: Library, for_plots: bool) -> Results:
    """Unless it is for plots, leaves out the orbits on which no claim rests."""
    sampled = OMEGAS if for_plots else OMEGAS[:1]
    forced = {"eps": EPSILON, "A": FORCE, "omega": OMEGAS[0]}
    integrators = {name: Integrator(library, method, forced) for name, method in METHODS.items()}
    early = integrators["lifted DOP853"].orbit(START, 0.1, round(END / 0.1))
    defects = [contact_defect(partial(integrators[name].advance, h=0.02), (1.5, -0.5, 0.7)) for name in FIXED_STEP]

    attractors = {}
    exponents = {("reference", omega): reference_exponent(omega) for omega in OMEGAS}
    for run in RUNS:
        integrator = integrators[run.method]
        integrator.set_parameter("omega", run.omega)
        if run.omega in sampled:
            orbit = integrator.orbit(START, run.h, round(run.end / run.h))
            attractors[run] = orbit.z[:, orbit.t >= TRANSIENT]
        exponents[run.method, run.omega] = exponent(integrator, run.h)

    for name in FIXED_STEP:
        integrators[name].set_parameter("A", 0)
    return Results(
        references={omega: reference_attractor(omega) for omega in sampled},
        attractors=attractors,
        exponents=exponents,
        adaptive_error=error(early, reference(EPSILON, FORCE, OMEGAS[0], early.t)),
        convergence=unforced_convergence(integrators),
        defects=defects,
        as_printed=Integrator(library, AS_PRINTED, forced).orbit(START, 0.1, 1000, 250),
    )


def attractor_claims(results: Results) -> list[Claim]:
    def bounds(z: Array) -> Array:
        return np.array([z[:2].min(axis=1), z[:2].max(axis=1)])

    weak, strong = OMEGAS
    box = bounds(results.references[weak])
    misfits = {
        run.method: largest((bounds(results.attractors[run]) - box) / (box[1] - box[0]))
        for run in RUNS
        if run.omega == weak
    }
    rate = results.exponents
    accurate = ("reference", "lifted DOP853", "lifted RK4")
    drift = results.as_printed.z[0, 1:]
    return [
        Claim(
            "The Hamiltonian as printed has a limit cycle",
            f"x = {', '.join(f'{x:.1f}' for x in drift)} at t = 25, 50, 75, 100",
            bool(np.diff(drift).min() > 1),
            Verdict.DIFFERS,
        ),
        Claim(
            f"All three methods find the attractor at ω = {weak} (error of its bounds in x and u, over its size)",
            "; ".join(f"{name}: {100 * value:.1f}%" for name, value in misfits.items()),
            all(value < 0.05 for value in misfits.values()),
        ),
        Claim(
            f"ω = {weak} is chaotic (Lyapunov exponent by the {', '.join(accurate)})",
            ", ".join(f"{rate[name, weak]:.3f}" for name in accurate),
            all(rate[name, weak] > 0 for name in accurate),
        ),
        Claim(
            f"ω = {strong} is regular (the same)",
            ", ".join(f"{rate[name, strong]:.3f}" for name in accurate),
            all(rate[name, strong] > 0 for name in accurate),
            Verdict.DIFFERS,
        ),
        Claim(
            "At the paper's steps CBABC loses the chaos (its exponents at both ω)",
            ", ".join(f"{rate['CBABC', omega]:.3f}" for omega in OMEGAS),
            all(rate["CBABC", omega] < 0 for omega in OMEGAS),
            Verdict.OURS,
        ),
    ]


def convergence_claims(results: Results) -> list[Claim]:
    curves = results.convergence
    rk4, cbabc = (np.array([curves[name, epsilon].error for epsilon in EPSILONS]) for name in FIXED_STEP)
    middle = STEP_SIZES.tolist().index(0.01)
    ratio, gap = (cbabc / rk4)[:, middle], (cbabc - rk4)[:, middle]
    sweep = ", ".join(f"{epsilon:g}" for epsilon in EPSILONS)
    return [
        slope_claim(f"Lifted RK4 has order 4 (ε = {sweep})", 4, [curves["lifted RK4", e] for e in EPSILONS]),
        slope_claim("CBABC has order 2 (the same ε)", 2, [curves["CBABC", e] for e in EPSILONS]),
        Claim(
            "Lifted RK4 is the more accurate at every h and ε",
            f"by {(cbabc / rk4).min():.0f} times at least",
            bool((cbabc > rk4).all()),
        ),
        Claim(
            "Its advantage grows with ε (h = 0.01, from ε = 0.1 to 10)",
            f"The difference of the errors grows from {figures(gap[:1])} to {figures(gap[-1:])},"
            f" but their ratio falls from {figures(ratio[:1])} to {figures(ratio[-1:])}",
            bool(gap[-1] > gap[0] and ratio[-1] < ratio[0]),
            Verdict.PARTLY,
        ),
        Claim(
            "Lifted RK4 and CBABC are contact",
            f"defects {figures(results.defects)}",
            max(results.defects) < DEFECT_TOLERANCE,
        ),
        Claim(
            "Lifted DOP853 follows the forced reference, p included",
            f"error {figures([results.adaptive_error])} up to t = {END}",
            results.adaptive_error < 1e-8,
        ),
    ]


def claims(results: Results) -> list[Claim]:
    return attractor_claims(results) + convergence_claims(results)
