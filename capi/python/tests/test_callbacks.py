import os
import signal
import sys
import threading
import time
import unittest

import numpy as np
from known import close, spring, with_potential

from contact import ContactError, Ensemble, Hamiltonian, InputError, Integrator, solve

FOR_EVER = 10**15
H = 1 / 8


def after_steps(model):
    return Integrator(model).set_state([1, 0, 0]).step(0.1, 5).state()


def signal_soon(number=signal.SIGINT):
    """The thread that sends it can run only if the call releases the GIL."""
    threading.Timer(0.05, os.kill, (os.getpid(), number)).start()


class Callbacks(unittest.TestCase):
    def test_of_every_kind_give_what_their_formulas_give(self):
        def field(y, t):
            return [y[1], -2 * y[0]], [[0, 1], [-2, 0]]

        def shear(y, t, h):
            return [y[0] + h * y[1], y[1]], [[1, h], [0, 1]]

        def drift(y, t, h):
            return [y[0] + h * y[1], y[1]], h * y[1] ** 2 / 2

        def decay(y, t, h):
            return y * [1, np.exp(-h), np.exp(-h)], np.exp(-h)

        for hamiltonian, formula in (
            (Hamiltonian().add_function("base_field", field), "u*p + 2*x"),
            (Hamiltonian("2*x").add_method("base_map", shear, order=8), "u*p + 2*x"),
            (Hamiltonian("x^4").add_method("symplectic", drift, order=8), "p^2/2 + x^4"),
            (Hamiltonian("p^2/2 + x").add_method("flow", decay), "p^2/2 + x + u"),
        ):
            hamiltonian.check_callbacks([0.3, 0.4, 0.5])
            close(after_steps(hamiltonian), after_steps(formula), 1e-8)

    def test_give_second_derivatives(self):
        hamiltonian = Hamiltonian().add_function(
            "base_field", lambda y, t: ([y[1] ** 2, -y[0]], [[0, 2 * y[1]], [-1, 0]])
        )
        hamiltonian.add_second_derivatives(lambda y, t: [[[0, 0], [0, 2]], [[0, 0], [0, 0]]])
        runs = [Integrator(model).track("jacobian").set_state([1, 1, 0]) for model in (hamiltonian, "u^2*p + x")]
        close(*(run.step(0.02, 5).jacobian() for run in runs), 1e-9)

    def test_hand_their_exceptions_back(self):
        run = with_potential(lambda x, t: spring(x, t) if t <= 0.3 else 1 / 0, order=2)
        self.assertRaises(ZeroDivisionError, run.step, 0.1, 10)
        close(run.current_time(), 0.3)
        self.assertRaisesRegex(InputError, "pair", with_potential(lambda x, t: 1.0).step, 0.1)
        self.assertRaisesRegex(InputError, "shape", with_potential(lambda x, t: (1, [1, 2])).step, 0.1)
        selfish = with_potential(lambda x, t: selfish.close())
        self.assertRaisesRegex(InputError, "must not use", selfish.step, 0.1)
        self.assertRaises(InputError, Hamiltonian().add_function, "potential", spring, thread_safe=True)

    def test_have_subnormal_numbers(self):
        tiny, quotients = 1e-308, []
        with_potential(lambda x, t: quotients.append(tiny / 10) or spring(x, t)).step(0.1)
        self.assertGreater(min(quotients), 0)

    def test_report_progress_and_cancel(self):
        seen = []
        run = Integrator("p^2 + x^4").set_state([1, 0, 0])
        run.set_progress(lambda t, fraction: seen.append(fraction) or (t > 2.5 and "cancel"), every=10)
        self.assertRaises(ContactError, run.advance, 10, 0.1)
        close(seen, [0.1, 0.2, 0.3])
        self.assertEqual(run.set_progress(None).advance(10, 0.1).current_time(), 10)


class Signals(unittest.TestCase):
    def setUp(self):
        # A test that is started in the background inherits an ignored SIGINT.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))

    def test_ctrl_c_leaves_the_run_at_a_completed_step(self):
        for run in (Integrator("p^2/2 + x^4").set_state([1, 0, 0]), with_potential(spring, order=2)):
            for handle, read in ((Ensemble(run, np.ones((3, 3))), Ensemble.states), (run, Integrator.state)):
                twin = handle.copy()
                with self.assertRaises(KeyboardInterrupt):
                    signal_soon()
                    handle.step(H, FOR_EVER)
                close(read(handle), read(twin.step(H, round(handle.current_time() / H))), 0)
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_ctrl_c_ends_a_sweep(self):
        with self.assertRaises(KeyboardInterrupt):
            signal_soon()
            solve("p^2/2 + x^4", (0, FOR_EVER), {"x": np.linspace(1, 2, 50)})

    def test_a_second_ctrl_c_ends_a_callback_that_hangs(self):
        def hang(x, t):
            while True:
                signal.raise_signal(signal.SIGINT)
                time.sleep(0.01)

        self.assertRaises(KeyboardInterrupt, with_potential(hang).step, H)

    def test_the_exception_of_another_handler_is_not_lost(self):
        self.addCleanup(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, lambda *_: sys.exit(3)))
        run = Integrator("p^2/2 + x^4").set_state([1, 0, 0])
        with self.assertRaises(SystemExit):
            signal_soon(signal.SIGTERM)
            run.step(H, FOR_EVER)
