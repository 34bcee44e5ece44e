"""The package beside others. A test is skipped where its package is missing. tests/package/wheel.sh has all."""

import unittest
from importlib.util import find_spec

import numpy as np
from known import OSCILLATOR, close, exact, oscillator

import contact
from contact import InputError, solve


def needs(*packages):
    return unittest.skipUnless(all(map(find_spec, packages)), f"needs {' and '.join(packages)}")


class Neighbours(unittest.TestCase):
    @needs("pandas")
    def test_pandas_gets_a_row_for_each_member_and_time(self):
        run = solve(OSCILLATOR, (0, 2), {"x": [[1], [2]]}, {"gamma": [0.1, 0.2]}, times=[1, 2], events="x")
        frame = run.to_pandas()
        self.assertEqual(list(frame), ["member", "gamma", "start_x", "t", *run.names, "status"])
        self.assertEqual(list(frame["member"]), [0, 0, 1, 1, 2, 2, 3, 3])
        close(frame["x"], frame["start_x"] * exact(frame["gamma"], frame["t"]))
        self.assertEqual((run.zeros.to_pandas().shape, run.final.to_pandas().shape), ((4, 8), (4, 6)))

    @needs("sympy")
    def test_sympy_expressions_keep_their_values(self):
        import sympy

        x, p, k = sympy.symbols("x p k")
        m = sympy.IndexedBase("m")
        run = contact.Integrator(sympy.Sum(m[k] * p**2, (k, 1, 2)), {m: [1, 2]}).set_start({x: 0.3, p: -0.7})
        close(run.evaluate("H"), 3 * 0.49)
        for expression in (
            sympy.Rational(2, 3) * x ** sympy.Rational(-3, 2) - sympy.E * sympy.pi / p**2,
            sympy.Abs(p) * sympy.Heaviside(x) + sympy.Max(x, p, x * p) + sympy.sign(p) * sympy.atan2(p, x),
            sympy.Float(0.1234567890123456) ** x - 2.5e-7 * sympy.exp(-x) + sympy.Pow(-2.0, 2, evaluate=False),
            p / sympy.Derivative(x**2 + x, x),
        ):
            close(run.evaluate(expression), float(expression.doit().subs({x: 0.3, p: -0.7})), 1e-14)
        for expression in (sympy.I * x, sympy.besselj(0, x), sympy.Heaviside(x, 1)):
            self.assertRaises(InputError, run.evaluate, expression)

    @needs("sympy")
    def test_sympy_may_write_a_lagrangian(self):
        import sympy

        t, u, gamma, lagrangian = sympy.symbols("t u gamma L")
        q = sympy.Function("q")(t)
        model = ["positions q", sympy.Eq(lagrangian, q.diff(t) ** 2 / 2 - q**2 / 2 - gamma * u)]
        run = solve(model, (0, 5), {q: 1, q.diff(t): 0}, {gamma: 0.3})
        close(run[q], exact(0.3, run.t))

    @needs("sympy")
    def test_sympy_names_may_be_latex_but_no_formulas(self):
        import sympy

        x, p, omega = sympy.symbols(r"x p \omega_{0}")
        close(solve(p**2 / 2 + omega**2 * x**2 / 2, (0, 1), {x: 1}, {omega: 2}).final[x], np.cos(2))
        self.assertRaisesRegex(InputError, "a-b", solve, sympy.Symbol("a-b") * x, (0, 1), {}, {"a": 2, "b": 1})
        self.assertRaisesRegex(InputError, "with Max", solve, sympy.Piecewise((x, x > 0), (0, True)), (0, 1))

    @needs("joblib")
    def test_joblib_sends_handles_to_its_workers(self):
        from joblib import Parallel, delayed

        run = oscillator()
        ends = Parallel(n_jobs=2)(delayed(contact.Integrator.advance)(run, t, 0.1) for t in (1, 2))
        close([end.state()[0] for end in ends], exact(0.3, np.array([1, 2])))

    @needs("numba", "heyoka", "scipy")
    def test_three_copies_of_llvm_share_the_process(self):
        import heyoka
        import numba
        from numba.types import CPointer, float64, int32, int64, voidptr
        from scipy.integrate import solve_ivp

        ends = [solve("p^2/2 - cos(x) + 0.3*u", (0, 5), {"x": 1}).final["x"]]

        @numba.cfunc(int32(voidptr, float64, CPointer(float64), int64, CPointer(float64), CPointer(float64)))
        def gravity(user, t, x, length, value, gradient):
            value[0], gradient[0] = -np.cos(x[0]), np.sin(x[0])
            return 0

        x, p = heyoka.make_vars("x", "p")
        taylor = heyoka.taylor_adaptive([(x, p), (p, -heyoka.sin(x) - 0.3 * p)], [1.0, 0.0])
        taylor.propagate_until(5.0)
        rates = numba.njit(lambda t, y: np.array([y[1], -np.sin(y[0]) - 0.3 * y[1]]))
        ends.append(solve_ivp(rates, (0, 5), [1.0, 0.0], "DOP853", rtol=1e-13, atol=1e-13).y[0, -1])
        compiled = contact.Hamiltonian("p^2/2 + 0.3*u").add_function("potential", gravity.ctypes, thread_safe=True)
        ends += list(solve(compiled, (0, 5), {"x": [1, 1]}, threads=2).final["x"])
        close(ends, [taylor.state[0]] * 4)
        self.assertRaises(InputError, solve, "2x", (0, 1))
