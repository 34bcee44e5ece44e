"""Runs the command that CONTACT names for the tests, and has the solutions that several of them use."""

import cmath
import contextlib
import csv
import math
import os
import subprocess
import tempfile
import unittest
from collections.abc import Iterable
from pathlib import Path
from typing import Any

CONTACT = str(Path(os.environ["CONTACT"]).resolve())
PATIENCE = 60  # seconds

Row = dict[str, Any]


def contact(*words: str, **settings: Any) -> subprocess.CompletedProcess[str]:
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | settings
    return subprocess.run([CONTACT, *words], encoding="utf-8", timeout=PATIENCE, check=False, **settings)


def rows_of(text: str) -> list[Row]:
    header, *lines = csv.reader(text.splitlines())
    return [
        {name: cell if name == "status" else float(cell) for name, cell in zip(header, line, strict=True)}
        for line in lines
    ]


def largest(errors: Iterable[float]) -> float:
    """The largest magnitude. A NaN counts as infinite, since max() alone may drop it."""
    return max(math.inf if math.isnan(error) else abs(error) for error in errors)


def damped(t: float, gamma: float = 0.3) -> float:
    """x(t) for x'' + gamma x' + x = 0, from rest at x = 1."""
    rate = complex(-gamma / 2, math.sqrt(1 - gamma**2 / 4))
    return ((1 - 0.5j * gamma / rate.imag) * cmath.exp(rate * t)).real


def quarter_period(amplitude: float) -> float:
    """Of the pendulum, by the arithmetic-geometric mean."""
    a, b = 1.0, math.cos(amplitude / 2)
    for _ in range(8):
        a, b = (a + b) / 2, math.sqrt(a * b)
    return math.pi / (2 * a)


class Case(unittest.TestCase):
    """Each test runs in an empty folder."""

    def setUp(self) -> None:
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))

    def output(self, *words: str, note: str = "") -> str:
        done = contact(*words)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stderr, f"^contact: note: .*{note}" if note else r"\A\Z")
        return done.stdout

    def rows(self, *words: str, note: str = "") -> list[Row]:
        return rows_of(self.output("run", *words, note=note))

    def refuses(self, words: Iterable[str], message: str) -> None:
        done = contact(*words)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        self.assertRegex(done.stderr, f"^contact: .*{message}")

    def launch(self, *words: str, stderr: int = subprocess.PIPE) -> subprocess.Popen[str]:
        process = subprocess.Popen([CONTACT, *words], stdout=subprocess.PIPE, stderr=stderr, text=True)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process
