"""The double well H = p²/2 + (x² − 1)² + σp²u: two splittings into exact flows, against the commutator gadgets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from claims import Claim, Verdict, figures, slope_claim
from diagnostics import Convergence, largest
from libcontact import Array, Integrator, Library, Method, Piece, State
from reference import Field, solve

START = (0.5, 0.0, 1.0)
H = 0.01

# The convergence study. The paper's gadgets need the smallest of these steps to reach their slopes.
END = 2
SIGMAS = (0.5, 1.0, 2.0)
STEPS = tuple(100 * 2**k for k in range(11))
HIGH_ORDER_STEPS = (50, 70, 100, 140, 200, 280, 400, 560, 800)

# The attracting sets. The paper gives the first start alone. The second leaves its well at σ = 1 and 2.
STARTS = (START, (-0.5, 0.0, 0.5), (1.3, 0.0, -0.3), (-1.25, 0.0, 0.0))
PORTRAIT_SIGMAS = (0.0, 0.5, 1.0, 2.0)
PORTRAIT_END = 150
LATE = 140
STRIDE = 5
PROJECTION_ENDS = {0.5: 300, 1.0: 200, 2.0: 150}
PROBE_SIGMAS = (0.5, 1.0, 2.0, 5.0)
PROBE_END = 200  # the longest of the paper's stability probes

MECHANICAL = Piece("p^2/2 + (x^2-1)^2", "lift=verlet")
CONJUGATE = (Piece("p^2/2"), Piece("(x^2-1)^2"), Piece("sigma*p^2*u", "gadget=conjugate"))
METHODS = {
    "TV": Method((Piece("(x^2-1)^2"), Piece("(1+2*sigma*u)*p^2/2"))),
    "CSC": Method((Piece("sigma*p^2*u"), MECHANICAL)),
    "basic": Method((Piece("sigma*p^2*u", "gadget=basic"), MECHANICAL)),
    "symmetric": Method((Piece("sigma*p^2*u", "gadget=symmetric substeps=4"), MECHANICAL)),
    "Yoshida": Method((Piece("sigma*p^2*u", "gadget=yoshida substeps=4"), MECHANICAL)),
    "conjugate": Method(CONJUGATE),
}
HIGH_ORDER = {"conjugate 4": Method(CONJUGATE, "suzuki4"), "conjugate 6": Method(CONJUGATE, "yoshida6")}
GADGETS = ("basic", "symmetric", "Yoshida")


def field(sigma: float) -> Field:
    """The rates of x, u, p and log c."""

    def rates(t: float, z: list[float]) -> list[float]:
        x, u, p, _ = z
        well, friction = x * x - 1, sigma * p * p
        return [p + 2 * sigma * p * u, p * p / 2 + friction * u - well * well, -4 * x * well - friction * p, -friction]

    return rates


@dataclass(frozen=True)
class Results:
    """By the name of the method, or "reference", and by σ."""

    convergence: dict[tuple[str, float], Convergence]  # of the state and log c at END
    local: dict[str, Convergence]  # of one gadget, against ε
    portraits: dict[tuple[str, float], list[Array]]  # an orbit for each start, cut short by any blow-up
    projections: dict[tuple[str, float], Array]
    horizons: dict[tuple[str, float], int]  # the last whole time that is reached, up to PROBE_END


def convergence(integrator: Integrator, sigma: float, steps: Sequence[int]) -> Convergence:
    reference = solve(field(sigma), np.append(START, 0), np.array([0.0, END]))[:, -1]
    orbits = [integrator.orbit(START, END / count, count, count) for count in steps]
    errors = [largest(np.append(orbit.z[:, -1], orbit.log_c[-1]) - reference) for orbit in orbits]
    return Convergence(END / np.array(steps), np.array(errors))


def local_convergence(library: Library, gadget: str) -> Convergence:
    """One gadget for the time ε², against the Bernoulli flow of p²u."""
    integrator = Integrator(library, Method((Piece("p^2*u", f"gadget={gadget.lower()}"),)))
    x, u, p = start = (0.5, 0.3, 1.0)
    epsilons = 0.2 / 2.0 ** np.arange(7)
    errors = []
    for tau in epsilons**2:
        root = math.sqrt(1 + 2 * p * p * tau)
        errors.append(largest(integrator.advance(start, tau) - np.array([x + 2 * p * u * tau, u * root, p / root])))
    return Convergence(epsilons, np.array(errors))


def sample_times(end: float) -> Array:
    return np.linspace(0, end, round(end / (H * STRIDE)) + 1)


def measure(library: Library, for_plots: bool) -> Results:
    """Unless it is for plots, leaves out the orbits on which no claim rests."""
    integrators = {name: Integrator(library, method) for name, method in (METHODS | HIGH_ORDER).items()}

    def at(name: str, sigma: float) -> Integrator:
        integrators[name].set_parameter("sigma", sigma)
        return integrators[name]

    def orbit(name: str, sigma: float, start: State, end: float) -> Array:
        if name == "reference":
            return solve(field(sigma), np.append(start, 0), sample_times(end), rtol=1e-12)[:3]
        return at(name, sigma).orbit_until_blow_up(start, H, round(end / H), STRIDE).z

    def horizon(name: str, sigma: float) -> int:
        return len(at(name, sigma).orbit_until_blow_up(START, H, round(PROBE_END / H), round(1 / H)).t) - 1

    return Results(
        convergence={
            (name, sigma): convergence(at(name, sigma), sigma, STEPS if name in METHODS else HIGH_ORDER_STEPS)
            for name in integrators
            for sigma in SIGMAS
        },
        local={gadget: local_convergence(library, gadget) for gadget in GADGETS},
        portraits={
            (name, sigma): [orbit(name, sigma, start, PORTRAIT_END) for start in STARTS]
            for name in ("reference", *METHODS)
            for sigma in (PORTRAIT_SIGMAS if for_plots else SIGMAS)
        },
        projections={
            (name, sigma): orbit(name, sigma, START, end)
            for name in ("reference", "TV")
            for sigma, end in PROJECTION_ENDS.items()
            if for_plots
        },
        horizons={(name, sigma): horizon(name, sigma) for name in METHODS for sigma in PROBE_SIGMAS},
    )


def convergence_claims(results: Results) -> list[Claim]:
    def curves(name: str) -> list[Convergence]:
        return [results.convergence[name, sigma] for sigma in SIGMAS]

    error = {name: np.array([curve.error for curve in curves(name)]) for name in METHODS}
    alike, worse = error["CSC"] / error["TV"], error["basic"] / np.maximum(error["TV"], error["CSC"])
    return [
        slope_claim("TV has order 2 (σ = 0.5, 1, 2)", 2, curves("TV")),
        slope_claim("CSC has order 2", 2, curves("CSC")),
        slope_claim("The basic gadget has order ½", 0.5, curves("basic")),
        slope_claim("The symmetric gadget has order 1", 1, curves("symmetric")),
        slope_claim("The Yoshida gadget has order 1", 1, curves("Yoshida")),
        slope_claim("The conjugate gadget has order 2 under `strang`", 2, curves("conjugate"), Verdict.OURS),
        slope_claim("It has order 4 under `suzuki4`", 4, curves("conjugate 4"), Verdict.OURS),
        slope_claim("It has order 6 under `yoshida6`", 6, curves("conjugate 6"), Verdict.OURS),
        slope_claim("The basic gadget's local rate in ε is 3", 3, [results.local["basic"]]),
        slope_claim("The other two have the rates 3.99 and 4.00", 4, [results.local[name] for name in GADGETS[1:]]),
        Claim(
            "TV and CSC perform alike",
            f"CSC has {alike.min():.1f} to {alike.max():.1f} times the error of TV",
            bool(alike.min() > 1 / 3 and alike.max() < 3),
        ),
        Claim("The basic gadget is much worse", f"by {worse.min():.0f} times at least", bool(worse.min() > 10)),
    ]


def settles(orbit: Array, sigma: float) -> bool:
    """Whether it ends in a well. Otherwise 1 + 2σu turns negative, and x swings between the wells while u falls."""
    return bool(1 + 2 * sigma * orbit[1, -1] > 0)


def late_bounds(orbit: Array) -> Array:
    """The least and the greatest x, u and p from the time LATE on, or NaN if the orbit blew up."""
    late = sample_times(PORTRAIT_END) >= LATE
    if orbit.shape[1] < len(late):
        return np.full((3, 2), math.nan)
    return np.array([orbit[:, late].min(axis=1), orbit[:, late].max(axis=1)]).T


def attractor_claims(results: Results) -> list[Claim]:
    bounds = {
        name: np.array([late_bounds(z) for sigma in SIGMAS for z in results.portraits[name, sigma]])
        for name in ("reference", *METHODS)
    }
    settled = np.array([settles(z, sigma) for sigma in SIGMAS for z in results.portraits["reference", sigma]])
    off = {name: largest((bounds[name] - bounds["reference"])[settled]) for name in METHODS}
    # Between the wells p dies away, so an error shows in how far it still reaches.
    reach = {name: largest(bounds[name][~settled, 2]) / largest(bounds["reference"][~settled, 2]) for name in METHODS}

    def reaches(*names: str) -> str:
        return "; ".join(f"{n}: blows up" if math.isnan(reach[n]) else f"{n}: {reach[n]:.2f}" for n in names)

    return [
        Claim(
            f"TV and CSC agree in the wells (error of the late bounds of {settled.sum()} orbits)",
            figures([off["TV"], off["CSC"]]),
            off["TV"] < 0.01 and off["CSC"] < 0.01,
        ),
        Claim(
            "The symmetric and Yoshida gadgets come closer there than the basic one",
            f"{figures([off['symmetric'], off['Yoshida']])} against {figures([off['basic']])}",
            off["symmetric"] < off["basic"] and off["Yoshida"] < off["basic"],
        ),
        Claim(
            "So does the conjugate gadget", figures([off["conjugate"]]), off["conjugate"] < off["basic"], Verdict.OURS
        ),
        Claim(
            f"The basic gadget differs in kind (late size of p over the reference's, {(~settled).sum()} orbits between"
            " the wells)",
            reaches("TV", "CSC", "basic"),
            abs(reach["TV"] - 1) < 0.1 and abs(reach["CSC"] - 1) < 0.1 and reach["basic"] > 2,
        ),
        Claim(
            "All three gadgets give similar sets (the same)",
            f"In the wells they do. Between them, {reaches('symmetric', 'Yoshida', 'conjugate')}",
            all(off[name] < 0.1 for name in GADGETS) and all(math.isnan(reach[name]) for name in GADGETS[1:]),
            Verdict.PARTLY,
        ),
    ]


def stability_claim(results: Results) -> Claim:
    stopped = {key: end for key, end in results.horizons.items() if end < PROBE_END}
    listed = "; ".join(f"{name} at σ = {sigma:g}, t = {end}" for (name, sigma), end in stopped.items())
    return Claim(
        f"From the paper's start every method reaches t = {PROBE_END} for σ ≤ 2, and TV and CSC also for σ = 5",
        f"Blow-ups: {listed or 'none'}",
        all(sigma > 2 and name not in ("TV", "CSC") for name, sigma in stopped),
        Verdict.OURS,
    )


def claims(results: Results) -> list[Claim]:
    return [*convergence_claims(results), *attractor_claims(results), stability_claim(results)]
