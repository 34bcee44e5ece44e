"""Checks or computes the end states in cases.json, without using libcontact.

SymPy differentiates H, and mpmath solves the equations by Taylor series. The momenta may pass through infinity, so the
unknowns are x, u, P = p/c and w = 1/c, where c is the conformal factor. These stay finite:

    x' = H_p,   u' = p·H_p - H,   P' = -w H_x,   w' = w H_u,   with p = P/w.

Each zero of w is a pole of p. The start, the times and the parameters are the doubles that the library is given, and
not their decimal digits. That matters in the last place.
"""

import argparse
import itertools
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mpmath
import sympy

CASES = Path(__file__).with_name("cases.json")
DIGITS = 24
POLE_SAMPLES = 2000  # The sign of w is read at this many times.

Case = dict[str, Any]


def equations(case: Case) -> Callable[[Any, list[Any]], list[Any]]:
    """The rates of (x, u, P, w) as a function of the time and of those unknowns."""
    subscripts = [""] if case["n"] == 1 else range(1, case["n"] + 1)
    x = [sympy.Symbol(f"x{i}") for i in subscripts]
    p = [sympy.Symbol(f"p{i}") for i in subscripts]
    t, u, w = sympy.symbols("t u w")
    values = {name: sympy.Rational(value) for name, value in case["parameters"].items()}
    h = sympy.sympify(case["formula"], locals=values, rational=True)
    rates = [
        *(h.diff(momentum) for momentum in p),
        sum(momentum * h.diff(momentum) for momentum in p) - h,
        *(-w * h.diff(position) for position in x),
        w * h.diff(u),
    ]
    at_p = sympy.lambdify([t, *x, u, *p, w], rates, "mpmath", cse=True)
    return lambda time, y: at_p(time, *state_of(y), y[-1])


def state_of(y: list[Any]) -> list[Any]:
    """Turns (x, u, P, w) into (x, u, p)."""
    base = len(y) // 2
    return [*y[:base], *(scaled / y[-1] for scaled in y[base:-1])]


def solve(case: Case) -> Case:
    """The entries of the case that describe its end."""
    t0, t1, *z0 = (mpmath.mpf(number) for number in (case["t0"], case["t1"], *case["z0"]))
    solution = mpmath.odefun(equations(case), t0, [*z0, mpmath.mpf(1)])
    path = [solution(time) for time in mpmath.linspace(t0, t1, POLE_SAMPLES)]
    w = path[-1][-1]
    return {
        "z1": [float(value) for value in state_of(path[-1])],
        "log_conformal": float(-mpmath.log(abs(w))),
        "conformal_sign": int(mpmath.sign(w)),
        "poles": sum(before[-1] * after[-1] < 0 for before, after in itertools.pairwise(path)),
    }


def numbers_of(end: Case) -> list[float]:
    return [*end["z1"], end["log_conformal"], end["conformal_sign"], end["poles"]]


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/cases", description=__doc__.splitlines()[0])
    parser.add_argument("--write", action="store_true", help="write the end states into the file")
    write = parser.parse_args().write
    mpmath.mp.dps = DIGITS
    cases = json.loads(CASES.read_text())
    if write:
        CASES.write_text("[\n" + ",\n".join(json.dumps(case | solve(case)) for case in cases) + "\n]\n")
        return 0

    wrong = 0
    for case in cases:
        pairs = zip(numbers_of(case), numbers_of(solve(case)), strict=True)
        errors = [abs(stored - exact) / max(1, abs(exact)) for stored, exact in pairs]
        agrees = all(error <= sys.float_info.epsilon for error in errors)
        wrong += not agrees
        print(f"{case['name']:<26}{max(errors):8.1e}{'' if agrees else '  WRONG'}", flush=True)
    print(f"{len(cases) - wrong} of {len(cases)} cases agree to the last place.")
    return 0 if cases and not wrong else 1


if __name__ == "__main__":
    sys.exit(main())
