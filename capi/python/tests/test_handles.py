import copy
import gc
import multiprocessing
import pickle
import tempfile
import unittest
from pathlib import Path

import numpy as np
from known import BLOWS_UP, close, exact, oscillator, spring, with_potential

import contact
from contact import ContactMap, Ensemble, Hamiltonian, InputError, Integrator, RunError, Status

STATES = np.array([[1, 0, 0], [2, 0, 0]])
COPIERS = (copy.copy, copy.deepcopy, lambda handle: pickle.loads(pickle.dumps(handle)))


def finished(run):
    return run.advance(2, 0.1)


class Integrators(unittest.TestCase):
    def test_step_sample_and_evaluate(self):
        run = oscillator(order=8).step(0.1, 10)
        close(run.state()[0], exact(0.3, 1))
        close(run.sample(3, 0.1, [2, 3], "x"), exact(0.3, np.array([2, 3])))
        self.assertEqual(run.sample(4, 0.1, [4]).shape, (1, 3))
        close(run.evaluate(["t", "H"]), [4, np.exp(-1.2) / 2])
        close(run.evaluate("t"), run.current_time())
        close(run.conformal(), [-1.2, 1])
        self.assertEqual((run.poles(), run.names_of("parameters")), (0, ["gamma"]))
        self.assertIn("scheme:", str(run))

    def test_choose_a_step(self):
        run = Integrator("p^2/2 + x^4").set_start({"x": 1})
        close(run.advance(5, run.choose_step(5, 1e-8).h).evaluate("H"), 1, 1e-7)
        with self.assertRaises(RunError) as caught:
            Integrator("p^2/2 + x^4", order=2).set_start({"x": 1}).choose_step(50, 1e-12, max_steps=2000)
        self.assertGreater(caught.exception.partial.error, 1e-12)

    def test_stop_at_events(self):
        run = oscillator().add_event("t - 1").add_event("t - 2", stop=True).advance(3, 0.3)
        zeros = run.take_zeros()
        self.assertEqual((run.stopped, run.copy().stopped, zeros.event.tolist()), (True, True, [0, 1]))
        close(zeros.state[:, 0], exact(0.3, np.array([1, 2])))
        self.assertFalse(run.clear_events().advance(3, 0.3).stopped)

    def test_track_jacobians(self):
        run = oscillator().track("jacobian", parameters=["gamma"])
        members = Ensemble(run, STATES).advance(2, 0.1)
        by_gamma = exact(0.3 + 1e-20j, 2).imag / 1e-20
        close(run.advance(2, 0.1).jacobian()[0, [0, 3]], [exact(0.3, 2), by_gamma])
        close(members.jacobian()[:, 0, 3], [by_gamma, 2 * by_gamma])
        self.assertLess(run.defect(0.1), 1e-14)
        members = Ensemble(run.track("lyapunov"), STATES).advance(2, 0.1)
        close([run.advance(4, 0.1).lyapunov().sum(), *members.lyapunov().sum(axis=1)], [-0.6] * 3)

    def test_refuse_what_c_would_misread(self):
        run = oscillator()
        self.assertRaises(TypeError, run.step, 0.1, 2.5)
        self.assertRaises(OverflowError, run.step, 0.1, 2**64 + 1)
        self.assertRaises(ValueError, run.evaluate, "x\0 + 1")
        self.assertRaises(InputError, run.set_state, [1, 0])
        self.assertRaises(InputError, Ensemble(run, 2).set_states, STATES.T)
        self.assertRaises(InputError, Integrator, "p", order=object())
        with run:
            close(run.set_state(np.arange(6)[::2]).state(), [0, 2, 4], 0)
        self.assertRaisesRegex(InputError, "closed", run.state)


class Ensembles(unittest.TestCase):
    def test_have_a_state_in_each_row(self):
        members = Ensemble(oscillator(), STATES, {"gamma": [0.1, 0.2]}, threads=1)
        expected = [exact(0.1, 2), 2 * exact(0.2, 2)]
        close(members.sample(2, 0.1, [2], "x"), [expected])
        close([members[0][0], members[-1][0]], expected)
        close([state[0] for state in members], expected)
        close(members.conformal().log_factor, [-0.2, -0.4])
        self.assertEqual((len(members), members.current_time(), members.poles().tolist()), (2, 2, [0, 0]))

    def test_raise_for_members_that_fail(self):
        members = Ensemble(Integrator(BLOWS_UP), [[0, 0, 0], [1, 0, 1]])
        self.assertRaises(RunError, members.advance, 2, 0.1)
        self.assertEqual((members.step(0.1, allow_failures=True).statuses() == Status.OK).tolist(), [True, False])
        self.assertLess(members.times()[1], 2)


class Copies(unittest.TestCase):
    def test_of_runs_go_on_bit_for_bit_and_alone(self):
        for copier in COPIERS:
            for run in (oscillator(backend="interpreter"), with_potential(spring, backend="interpreter")):
                for original, read in ((Ensemble(run, STATES), Ensemble.states), (run, Integrator.state)):
                    twin = copier(original.step(0.1, 3))
                    expected = read(finished(original))
                    original.close()
                    close(twin.current_time(), 0.3)
                    close(read(finished(twin)), expected, 0)
                    self.assertIn("backend: interpreter", twin.describe())

    def test_of_hamiltonians_and_maps_are_built_again(self):
        points = np.arange(5.0)
        hamiltonian = Hamiltonian("F(p)", tables={"F": (points, 3 * points)}).add_function("potential", spring)
        points[:] = 0
        kick = ContactMap("gradient_step", "k*x^2/2", parameters={"k": 2})
        kick.add(kick).add("gradient_step", "c*x").set_parameter("c", 3)
        for copier in COPIERS:
            close(Integrator(copier(hamiltonian).add("u")).set_state([2, 1, 1]).evaluate("H"), 6)
            close(copier(kick).apply([1, 0, 0]).state, [1, -5, -7])
        close(Integrator(hamiltonian).set_state([2, 1, 1]).evaluate("H"), 5)

    def test_travel_to_other_processes(self):
        members = Ensemble(oscillator(), np.tile(STATES, (100, 1))).step(0.1)
        for method in ("fork", "spawn"):
            with multiprocessing.get_context(method).Pool(1) as pool:
                run, many = pool.map(finished, [with_potential(spring), members])
            close([run.state()[0], many[0][0]], [exact(0.3, 2)] * 2, 1e-9)

    def test_are_kept_in_files(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "run γ")
            with_potential(spring).step(0.1).save(path)
            run = Integrator.load(path, Hamiltonian().add_function("potential", lambda x, t: spring(x, t)))
            gc.collect()
            close(finished(run).state()[0], exact(0.3, 2), 1e-9)
            self.assertRaisesRegex(contact.ContactError, "integrator", Ensemble.load, path)


class Algebra(unittest.TestCase):
    def test_gives_formulas(self):
        self.assertEqual(contact.derive("vector_field", "p^2/2 + x"), ["p", "p^2/2 - x", "-1"])
        self.assertIn("p' = -1", Integrator("p^2/2 + x").equations())
        self.assertEqual(contact.classify("u*p"), (False, True, 1))
        self.assertIn("tau^2", Integrator("p^2 + x^4", order=2).modified_hamiltonian(through=2, step="tau"))
        self.assertIn("order", [option.name for option in contact.list_options("contact_integrator_create")])
        box = {"u": (-3, 1), "others": (-1, 1)}
        surrogate = Hamiltonian("p^2 + sin(u*p)", surrogate="chebyshev", degree=3, box=box)
        self.assertRaisesRegex(RunError, "box", Integrator(surrogate).set_state([0, 2, 0]).step, 0.01)
