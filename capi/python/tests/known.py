"""Problems whose solutions are known without the library."""

import numpy as np

import contact

OSCILLATOR = "p^2/2 + x^2/2 + gamma*u"
BLOWS_UP = "p^2/2 - x^4/2"  # From x = p^(1/2) = a, the solution is x = a/(1 - a*t).


def exact(gamma, t):
    """The x of the oscillator that starts at rest from 1."""
    omega = np.sqrt(1 - gamma**2 / 4)
    return np.exp(-gamma * t / 2) * (np.cos(omega * t) + gamma / (2 * omega) * np.sin(omega * t))


def oscillator(**options):
    return contact.Integrator(OSCILLATOR, {"gamma": 0.3}, **options).set_state([1, 0, 0])


def spring(x, t):
    return x @ x / 2, x


def with_potential(potential, **options):
    """The oscillator, if the potential is the spring."""
    hamiltonian = contact.Hamiltonian("p^2/2 + 0.3*u").add_function("potential", potential)
    return contact.Integrator(hamiltonian, **options).set_state([1, 0, 0])


def close(found, expected, tolerance=1e-11):
    assert np.shape(found) == np.shape(expected), f"the shape is {np.shape(found)}, and not {np.shape(expected)}"
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance)
