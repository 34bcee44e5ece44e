import contextlib
import io
import pickle
import unittest
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
from known import BLOWS_UP, OSCILLATOR, close, exact, spring

import contact
from contact import InputError, RunError, solve

CHAIN = "sum(i=1:n, p[i]^2/(2*m[i]) + x[i]^2/2)"
THROW = "positions y; g = 9.81; L = y'^2/2 - g*y"


def damped(gamma=0.3, x=1, **keywords):
    return solve(OSCILLATOR, (0, 20), start={"x": x}, parameters={"gamma": gamma}, **keywords)


class OneTrajectory(unittest.TestCase):
    def test_is_right_to_round_off_by_default(self):
        run = damped()
        self.assertEqual((run.t[0], run.t[-1], run.status, run.shape), (0, 20, "done", ()))
        self.assertEqual(run.names, ["x", "u", "p", "H", "log_conformal"])
        close(run["x"], exact(0.3, run.t))
        close(run["H"], np.exp(-0.3 * run.t) / 2)
        close(run.final["log_conformal"], -6)

    def test_takes_times_columns_a_step_and_options(self):
        run = damped(times=[10, 20], columns=["2*x", "x'"])
        close(run["2*x"], 2 * exact(0.3, np.array([10, 20])))
        close(run["x'"], damped(times=[10, 20])["p"])
        errors = [abs(solve("p^2/2 + x^4", (0, 1), {"x": 1}, step=h, order=2)["H"][-1] - 1) for h in (0.02, 0.01)]
        self.assertAlmostEqual(errors[0] / errors[1], 4, delta=0.1)

    def test_runs_backwards_and_in_any_units(self):
        run = solve("p^2/(2*m) + k*x^2/2", (0, -1e-12), {"x": 1e-10}, {"m": 1e-26, "k": 1})
        close(run["x"] / 1e-10, np.cos(1e13 * run.t))

    def test_uses_the_names_of_a_model(self):
        run = solve(THROW, (1, 3), start={"y'": 5}, times=[2])
        close(run["y"], [5 - 9.81 / 2])
        close(run["p_y"], [5 - 9.81])
        with self.assertRaisesRegex(KeyError, "y, u, p_y"):
            run["x"]

    def test_takes_a_hamiltonian_with_callbacks(self):
        hamiltonian = contact.Hamiltonian("p^2/2 + 0.3*u").add_function("potential", spring)
        close(solve(hamiltonian, (0, 2), {"x": 1}, times=[2], tolerance=1e-10)["x"], [exact(0.3, 2)], 1e-8)
        drift = contact.Hamiltonian("x").add_method("symplectic", lambda y, t, h: (y, 0), order=2)
        self.assertEqual(solve(drift, (0, 1), step=0.5, times=[1]).names, ["x", "u", "p", "log_conformal"])

    def test_interpolates_tables(self):
        points = np.linspace(-2, 2, 9)
        for stiffness in (1, 4):
            run = solve("p^2/2 + V(x)", (0, 3), {"x": 1}, tables={"V": (points, stiffness * points**2 / 2)})
            close(run["x"], np.cos(np.sqrt(stiffness) * run.t), 1e-9)

    def test_prints_and_pickles(self):
        run = damped()
        lines = repr(run).splitlines()
        self.assertEqual(lines[0], "Solution: done at t = 20")
        self.assertEqual(lines[1].split(), ["t", *run.names])
        self.assertEqual((len(lines), lines[-1].split()[:2]), (9, ["20", "0.0360254"]))
        close(pickle.loads(pickle.dumps(run))["x"], run["x"], 0)

    def test_reports_progress(self):
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            damped(progress=True)
        self.assertIn("100%", shown.getvalue())
        with self.assertRaises(contact.ContactError) as caught:
            solve("p^2/2 + x^4", (0, 1e15), {"x": 1}, progress=lambda t, fraction: "cancel")
        self.assertEqual(caught.exception.status, contact.Status.ERROR_CANCELLED)


class Sweeps(unittest.TestCase):
    def test_broadcast_and_put_the_times_last(self):
        gamma, x, times = np.array([0.1, 0.2, 0.3]), np.array([[1], [2]]), np.array([5, 10, 15, 20])
        run = damped(gamma, x, times=times)
        close(run["x"], x[..., None] * exact(gamma[:, None], times))
        close(run.final.t, np.full((2, 3), 20))
        self.assertEqual(run.status.tolist(), [["done"] * 3] * 2)
        self.assertEqual(repr(run).splitlines()[0], "Solution of 2 x 3 members: 6 done")
        close(damped([0.3])["x"], [[exact(0.3, 20)]])

    def test_are_told_apart_from_arrays_of_the_model(self):
        m, x = np.array([1, 4, 9]), np.array([1, 2, 3])
        run = solve(CHAIN, (0, 2), {"x[:]": x}, {"m[:]": m}, times=[2])
        close(run["x"], (x * np.cos(2 / np.sqrt(m)))[:, None])
        close(run["x[2]"], run["x2"], 0)
        masses = m[:, None] * np.array([1, 2])
        close(solve(CHAIN, (0, 2), {"x[:]": x}, {"m[:]": masses})["x"][..., 0], x[:, None] * np.cos(2 / masses**0.5))
        for count in (3, 2):
            free = solve("positions q[0:N]; L = sum(i=0:N, q[i]'^2)", (0, 2), {"q'[:]": x[:count]}, {"N": count - 1})
            close(free.final["q"], 2 * x[:count])

    def test_find_the_lyapunov_exponents_of_the_physical_variables(self):
        # Both roots of s^2 + gamma*s + 1 are real.
        gamma = np.array([2.5, 4.25])
        roots = np.array([[-0.5, -2], [-0.25, -4]])
        close(solve(OSCILLATOR, (0, 60), {"x": 1}, {"gamma": gamma}, lyapunov=True, after=40).lyapunov, roots, 1e-7)
        run = solve(OSCILLATOR, (0, 60), {"x": 1}, {"gamma": 2.5}, lyapunov=1, after=40)
        close(run.lyapunov, [-0.5], 1e-7)
        self.assertEqual(run.t[0], 40)


class Events(unittest.TestCase):
    def test_give_zeros_with_the_columns(self):
        run = damped(events=["t - 7", ("p", {"direction": "rising"})], after=5, columns="x; H")
        half = np.pi / np.sqrt(1 - 0.3**2 / 4)
        close(run.zeros.t, [7, 3 * half, 5 * half])
        close(run.zeros["x"], exact(0.3, run.zeros.t))
        self.assertEqual(run.zeros.event.tolist(), [0, 1, 1])
        self.assertEqual(damped().zeros["x"].size, 0)

    def test_stop_each_member_at_its_own_time_but_not_at_the_start(self):
        run = solve(THROW, (0, 3), {"y'": [5, 10, 20]}, events={"y": {"stop": True}}, times=[1.5])
        self.assertEqual(run.status.tolist(), ["stopped", "stopped", "done"])
        close(run.final.t, [10 / 9.81, 20 / 9.81, 3])
        close(run.final["p_y"][:2], [-5, -10])
        self.assertEqual(np.isnan(run["y"]).ravel().tolist(), [True, False, False])
        self.assertEqual(run.zeros.member.tolist(), [0, 1])
        self.assertEqual(solve(THROW, (0, 3), {"y'": 5}, events=("y", {"stop": True})).status, "stopped")


class Failures(unittest.TestCase):
    def test_of_a_run_raise_with_what_there_is(self):
        with self.assertRaises(RunError) as caught:
            solve(BLOWS_UP, (0, 2), {"x": 1, "p": 1}, times=[0.5, 2])
        run = pickle.loads(pickle.dumps(caught.exception)).partial
        close(run["x"], [2, np.nan])
        self.assertEqual(run.status, "failed")
        self.assertIn(run.message, str(caught.exception))

    def test_of_a_member_never_look_like_a_success(self):
        start = {"x": [0.25, 1], "p": [0.0625, 1]}
        self.assertRaises(RunError, solve, BLOWS_UP, (0, 2), start)
        run = solve(BLOWS_UP, (0, 2), start, allow_failures=True, lyapunov=1)
        self.assertEqual(run.status.tolist(), ["done", "failed"])
        close(run["x"], [[0.5], [np.nan]])
        close(run.final["x"], [0.5, np.nan])
        close(run.final.t, [2, 1], 1e-3)
        self.assertEqual(np.isnan(run.lyapunov).tolist(), [[False], [True]])
        self.assertIn("1 done, 1 failed", repr(run))
        self.assertIn("the result's status tells which", run.message)

    def test_of_the_input_say_what_is_wrong(self):
        chain = {"model": CHAIN, "start": {"x[:]": [1, 2]}}
        for words, keywords in {
            r'write "2\*x"': {"model": "2x"},
            '"gamma"': {"parameters": {}},
            '"q" is not a variable': {"start": {"q": 1}},
            "real numbers": {"start": {"x": 1j}},
            "finite": {"start": {"x": np.nan}},
            "map names to values": {"start": [1, 0, 0]},
            "do not broadcast": {"start": {"x": [1, 2], "p": [1, 2, 3]}},
            "no members": {"start": {"x": []}},
            "first time and the last": {"span": 20},
            "not in the span": {"after": 2},
            "unknown option": {"ordre": 4},
            "step": {"step": 0},
            "rtol, give tolerance": {"rtol": 1e-6},
            "not a function": {"events": lambda t, y: y[0]},
            "map names to points": {"tables": [[0, 1], [0, 1]]},
            "a table is a pair": {"tables": {"F": np.cos}},
            r'as "m\[:\]"': {**chain, "parameters": {"m": [1, 2]}},
            "has 2 elements": {**chain, "parameters": {"m[:]": [1, 2, 3]}},
            "given twice": {**chain, "parameters": {"m[:]": 1, "m[2]": 2}},
        }.items():
            with self.subTest(words), self.assertRaisesRegex(InputError, words):
                solve(**{"model": OSCILLATOR, "span": (0, 1), "parameters": {"gamma": 1}, **keywords})


class LaterCalls(unittest.TestCase):
    def test_make_no_new_integrator_and_give_the_same_bits(self):
        first = damped()
        with mock.patch.object(contact.Library, "contact_integrator_create", side_effect=AssertionError):
            damped(1, 3, events=("x", {"stop": True}), lyapunov=True)
            damped([0.1, 0.2])
            close(damped()["x"], first["x"], 0)

    def test_do_not_inherit_parameters(self):
        for given, g in (({}, 9.81), ({"g": 1.62}, 1.62), ({}, 9.81)):
            close(solve(THROW, (0, 1), parameters=given).final["y"], -g / 2)
        damped()
        self.assertRaisesRegex(InputError, "gamma", solve, OSCILLATOR, (0, 1))

    def test_may_come_from_several_threads(self):
        gammas = np.linspace(0, 1, 12)
        with ThreadPoolExecutor(3) as pool:
            close(list(pool.map(lambda gamma: damped(gamma).final["x"], gammas)), exact(gammas, 20))
