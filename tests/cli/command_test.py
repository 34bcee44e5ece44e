"""The `contact` command, as a user meets it. CONTACT_VERSION is its version."""

import itertools
import json
import math
import os
import pty
import re
import signal
import unittest
from pathlib import Path

from program import PATIENCE, Case, contact, damped, largest, quarter_period, rows_of

OSCILLATOR = ("p^2/2 + x^2/2 + gamma*u", "--set", "gamma=0.3", "--start", "x=1,p=0")
PENDULUM = ("p^2/2 - cos(x)", "--start", "x=1")
FORCED = "p^2/2 + x^4/4 - x^2/2 + 0.25*u - 0.3*x*cos(t)"
ENDLESS = ("run", *PENDULUM, "--until", "1e9", "--step", "0.001", "--every", "10")


def times_of(rows):
    return [row["t"] for row in rows]


class Values(Case):
    def test_follows_the_damped_oscillator(self):
        text = self.output("run", *OSCILLATOR, "--until", "20", "--step", "0.1")
        self.assertTrue(text.startswith("t,x,u,p,H,log_conformal\n0,1,0,0,0.5,0\n"))
        rows = rows_of(text)
        self.assertEqual(times_of(rows), [i / 10 for i in range(201)])
        for row in rows:
            self.assertAlmostEqual(row["x"], damped(row["t"]), delta=1e-13)
            self.assertAlmostEqual(row["H"], 0.5 * math.exp(-0.3 * row["t"]), delta=1e-13)
            self.assertAlmostEqual(row["log_conformal"], -0.3 * row["t"], delta=1e-13)

    def test_numbers_read_back_exactly_in_any_locale(self):
        x, u, p = 0.1 + 0.2, -1.7976931348623157e308, 2.2250738585072014e-308
        done = contact(
            *("run", "p", "--start", f"x={x!r},u={u!r}", "--start", f"p={p!r},t=pi/2", "--until", "π/2"),
            env=os.environ | {"LC_ALL": "de_DE.UTF-8"},
        )
        self.assertEqual(rows_of(done.stdout), [{"t": math.pi / 2, "x": x, "u": u, "p": p, "H": p, "log_conformal": 0}])

    def test_a_number_may_be_any_constant_formula(self):
        for text, value in (("1.5e9/2", 7.5e8), ("1.5d0*2²", 6), ("-.5e-1*SQRT(4)", -0.1), ("sum(i=1:3, i)", 6)):
            with self.subTest(text):
                flags = ("--until", text, "--start", f"u={text},p={text} x=0", "--set", f"a={text}", "--every", "1e9")
                end = self.rows("a*p", *flags)[-1]
                self.assertEqual((end["t"], end["u"], end["p"]), (value, value, value))
                self.assertAlmostEqual(end["x"] / value**2, 1, delta=1e-14)

    def test_a_variable_has_all_the_names_that_formulas_allow(self):
        row = self.rows("x*p", "--start", "x1=2,p[1]=3", "--until", "0")[0]
        self.assertEqual((row["x"], row["p"]), (2, 3))

    def test_runs_backwards_from_a_start_time(self):
        for step in ("0.25", "-0.25"):
            rows = self.rows("-t*x + p^2/2", "--start", "t=-1", "--until", "-3", "--step", step, "--every", "0.7")
            self.assertEqual(times_of(rows), [-1, -1.7, -2.4, -3])
            for row in rows:
                self.assertAlmostEqual(row["p"], (row["t"] ** 2 - 1) / 2, delta=1e-13)

    def test_takes_a_leading_minus_anywhere(self):
        flags = ("--set", "h=-1", "--until", "1", "--stop-when", "-p-0.5")
        for words in (("-h*x", *flags), (*flags, "-h*x"), (*flags, "--", "-h*x"), ("-h*x", "--set=h=-1", *flags[2:])):
            self.assertAlmostEqual(self.rows(*words)[-1]["t"], 0.5, delta=1e-14)

    def test_sets_lists_of_indexed_parameters(self):
        formula = "sum(i=1:3, p[i]^2/(2*m[i]))"
        flags = ("--set", "m[1]=1, m[2] = 2", "--set", "m[3]=2^2", "--start", "p1=1 p[2]=1,p3=1", "--until", "1")
        end = self.rows(formula, *flags, "--step", "1")[-1]
        self.assertEqual(list(end), ["t", "x1", "x2", "x3", "u", "p1", "p2", "p3", "H", "log_conformal"])
        self.assertEqual([end["x1"], end["x2"], end["x3"]], [1, 0.5, 0.25])

    def test_a_parameter_may_be_named_h(self):
        end = self.rows("p^2/2 + H*x", "--set", "H=2", "--start", "x=3", "--until", "1")[-1]
        self.assertAlmostEqual(end["H"], 6, delta=1e-12)
        end = self.rows("p^2/2 + H[1]*x", "--set", "H[1]=2", "--start", "x=3", "--until", "1")[-1]
        self.assertAlmostEqual(end["H"], 6, delta=1e-12)

    def test_options_reach_the_method_and_the_piece(self):
        # A step of the implicit midpoint rule turns the oscillator by 2 atan(h/2).
        flags = ("--start", "x=1", "--until", "1", "--step", "1", "--options", "lift=gauss order=2")
        self.assertAlmostEqual(self.rows("(p^2 + x^2)/2", *flags)[-1]["x"], 0.6, delta=1e-14)
        surrogate = "surrogate=chebyshev,degree=4,box=-1:1,box.u=0:3,order=2"
        self.assertIn("chebyshev", self.output("explain", "cos(p*u)", "--options", surrogate).lower())


class Rows(Case):
    def test_every_leaves_the_bits_of_the_run(self):
        run = ("run", FORCED, "--start", "t=1000.1,x=1", "--until", "1200.03", "--step", "0.07")
        ends = {self.output(*run, "--every", every).splitlines()[-1] for every in ("0.01", "0.07", "pi", "1000")}
        self.assertEqual(len(ends), 1)

    def test_every_leaves_the_bits_of_a_chosen_step(self):
        run = ("run", FORCED, "--start", "x=1", "--until", "50", "--stop-when", "x + 1.2")
        ends = {self.output(*run, *every).splitlines()[-1] for every in ((), ("--every", "0.013"))}
        self.assertEqual(len(ends), 1)

    def test_many_rows_fall_within_a_step(self):
        rows = self.rows(*OSCILLATOR, "--until", "3", "--step", "2", "--every", "1e-4")
        self.assertEqual(times_of(rows), [i / 10000 for i in range(30001)])
        self.assertLess(largest(row["x"] - damped(row["t"]) for row in rows), 1e-14)

    def test_the_end_has_one_row(self):
        for flags, times in (
            (("--until", "1", "--every", "0.4"), [0, 0.4, 0.8, 1]),
            (("--until", "1", "--every", "1/3"), [0, 1 / 3, 2 / 3, 1]),
            (("--until", "1", "--every", "5"), [0, 1]),
            (("--until", "1", "--step", "5"), [0, 1]),
            (("--until", "0"), [0]),
            (("--until", "9", "--every", "0.5", "--step", "0.1", "--stop-when", "t - 1"), [0, 0.5, 1]),
        ):
            with self.subTest(flags):
                self.assertEqual(times_of(self.rows(*PENDULUM, *flags)), times)

    def test_times_are_round_in_any_units(self):
        for exponent in (-30, -12, 30):
            rows = self.rows("p^2/2", "--start", "p=1", "--until", f"2e{exponent}")
            self.assertEqual(times_of(rows), [float(f"{i}e{exponent - 2}") for i in range(201)])

    def test_variable_steps_lose_no_row(self):
        for run in (OSCILLATOR, PENDULUM):
            rows = self.rows(*run, "--until", "30", "--every", "1e-3")
            self.assertEqual(times_of(rows), [i / 1000 for i in range(30001)])

    def test_an_exact_flow_still_has_rows(self):
        rows = self.rows(*OSCILLATOR, "--until", "20")
        self.assertEqual(times_of(rows), [i / 10 for i in range(201)])
        self.assertLess(largest(row["x"] - damped(row["t"]) for row in rows), 1e-13)

    def test_rows_come_while_the_run_goes_on_in_bounded_memory(self):
        process = self.launch("run", *PENDULUM, "--until", "1e9", "--step", "0.01")

        def peak_after(rows):
            self.assertEqual(sum(1 for _ in itertools.islice(process.stdout, rows)), rows)
            return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])

        early = peak_after(100_000)
        late = peak_after(400_000)
        if "libasan" not in Path(f"/proc/{process.pid}/maps").read_text():  # which holds on to what is freed
            self.assertLess(late - early, 8000)  # kB; those rows are 19,200


class Steps(Case):
    def test_meets_the_tolerance(self):
        until = repr(40 * quarter_period(1))
        for flags, tolerance in ((("--tolerance", "1e-5"), 1e-5), (("--tolerance", "1e-12"), 1e-12), ((), 1e-9)):
            end = self.rows(*PENDULUM, "--until", until, *flags)[-1]
            self.assertLess(largest((end["x"] - 1, end["p"])), tolerance)

    def test_gets_the_reference_runs_right(self):
        for run in json.loads((Path(__file__).parents[1] / "data/runs.json").read_text(encoding="utf-8")):
            with self.subTest(run["name"]):
                end = self.rows(*run["arguments"])[-1]
                for name, value in run["last_row"].items():
                    self.assertAlmostEqual(end[name], value, delta=run["within"][name])

    def test_a_tolerance_steps_over_no_pulse(self):
        end = self.rows("p^2/2 - 100*x*exp(-((t-23)/0.01)^2)", "--until", "100", "--tolerance", "1e-6")[-1]
        self.assertAlmostEqual(end["p"], math.sqrt(math.pi), delta=2e-6)

    def test_options_may_give_the_tolerance_of_a_step(self):
        until = repr(4 * quarter_period(1))
        loose, limited = (
            abs(self.rows(*PENDULUM, "--until", until, "--options", "tolerance=1e-3,order=2", *flags)[-1]["p"])
            for flags in ((), ("--step", "0.001"))
        )
        self.assertTrue(1e-6 < loose < 1e-3 and limited < 1e-7, (loose, limited))

    def test_a_fixed_step_gets_a_note_when_h_over_c_drifts(self):
        comet = ("(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2) + 1e-4*u", "--start", "x1=1.99,p2=sqrt(0.01/1.99)", "--until", "20")
        self.rows(*comet, "--step", "0.05", "--every", "20", note=r"H/c .* by t = 3\.[12]")
        self.rows(*comet, "--step", "1e-4", "--every", "20")
        # Here H is 0 all along, so any error is large beside it.
        self.rows("p^2/2 - cos(x)", "--start", "x=pi/2", "--until", "20", "--step", "0.1", "--options", "order=2")

    def test_variable_steps_get_that_note_when_round_off_ruins_an_orbit(self):
        kepler = ("(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2)", "--until", "7", "--start")
        self.rows(*kepler, "x1=1,p2=1e-7", note="near collision")
        self.rows(*kepler, "x1=1,p2=1e-3")
        self.rows("p^2/2 - cos(x) + u", "--start", "x=pi/2", "--until", "200", "--every", "200")

    def test_the_time_is_one_column_also_if_it_is_asked_for(self):
        self.assertEqual(self.output("run", "p", "--until", "0", "--columns", "x; t"), "t,x\n0,0\n")

    def test_a_start_on_a_jump_of_h_is_no_drift(self):
        for step in ((), ("--step", "0.01")):
            self.rows("p*u + x + 0.1*sign(u)", "--start", "x=1", "--until", "7", *step)
        self.rows("p^2/2 + 1e4*max(-x, 0)^2 + x", "--start", "x=1", "--until", "20", "--step", "0.1", note="drifted")

    def test_a_run_that_cannot_go_on_names_the_time_and_the_cause(self):
        for words, message in (
            (("p^2/2 - 1/x", "--start", "x=1"), r"t = 1\.110720734.*singularity"),
            (("p^2/2 - 1/x", "--start", "x=1", "--tolerance", "1e-6"), r"t = 1\.110720734.*singularity"),
            (("p^2/2 - 1/x", "--start", "x=1,t=-1.7e9"), r"t = -1699999998\.889.*singularity"),
            (("p1^2+p2^2-2/sqrt((x1-1e6)^2+x2^2)", "--start", "x1=1000001,p2=0.1", "--tolerance", "1e-6"), "round-off"),
            (("p^2/2 + x^4", "--start", "x=1", "--tolerance", "1e-17"), "round-off alone"),
        ):
            with self.subTest(words):
                done = contact("run", *words, "--until", "100")
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, message)
                self.assertNotRegex(done.stderr, "chaos|--step|max_steps")

    def test_chaos_gets_rows_unless_a_tolerance_is_given(self):
        run = (FORCED, "--start", "x=1", "--until", "1000")
        self.assertEqual(self.rows(*run)[-1]["t"], 1000)
        done = contact("run", *run, "--tolerance", "1e-9")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertRegex(done.stderr, "chaos.*leave out --tolerance")

    def test_a_blow_up_keeps_the_rows_before_it(self):
        for flags in ((), ("--step", "0.03")):
            done = contact("run", "x^2*p", "--start", "x=1", "--until", "3", "--every", "0.15", *flags)
            self.assertEqual(done.returncode, 1)
            self.assertRegex(done.stderr, r"contact: step from t = (0\.9|1 ).* failed")
            self.assertEqual("--step" in done.stderr, bool(flags))
            rows = rows_of(done.stdout)
            self.assertEqual(times_of(rows), [15 * i / 100 for i in range(7)])
            self.assertAlmostEqual(rows[-1]["x"], 10, delta=1e-10)


class Stops(Case):
    def test_stops_at_the_first_zero_in_either_direction(self):
        for sign in (1, -1):
            end = self.rows(*PENDULUM, "--until", str(100 * sign), "--stop-when", "x")[-1]
            self.assertAlmostEqual(end["t"], sign * quarter_period(1), delta=1e-9)

    def test_passes_over_a_zero_at_the_start(self):
        for flags in ((), ("--step", "0.05")):
            end = self.rows(*PENDULUM, "--until", "100", "--stop-when", "p", *flags)[-1]
            self.assertAlmostEqual(end["t"], 2 * quarter_period(1), delta=1e-9)

    def test_misses_no_zero_where_one_step_is_exact(self):
        for formula, t in (("x - 0.999", math.asin(0.999)), ("x", math.pi), ("sin(50*t) + 0.5", 7 * math.pi / 300)):
            for until in ("512*pi", "1e6"):
                with self.subTest(formula=formula, until=until):
                    end = self.rows("(p^2 + x^2)/2", "--start", "p=1", "--until", until, "--stop-when", formula)[-1]
                    self.assertAlmostEqual(end["t"], t, delta=1e-12)

    def test_a_collision_beyond_the_stop_does_not_matter(self):
        fall = (math.acos(math.sqrt(0.1)) + math.sqrt(0.1 * 0.9)) / math.sqrt(2)
        for flags in ((), ("--tolerance", "1e-9")):
            end = self.rows("p^2/2 - 1/x", "--start", "x=1", "--until", "10", "--stop-when", "x - 0.1", *flags)[-1]
            self.assertAlmostEqual(end["t"], fall, delta=1e-9)

    def test_says_if_there_is_no_zero(self):
        self.assertEqual(self.rows(*PENDULUM, "--until", "5", "--stop-when", "x - 2", note="no zero")[-1]["t"], 5)


class Explanations(Case):
    def test_prints_the_equations_and_the_plan(self):
        text = self.output("explain", "p^2/2 + (x^2-1)^2 + sigma*p^2*u")
        x, u, p, sigma = point = 0.3, 0.7, -1.1, 1.9
        expected = {
            "x": p + 2 * sigma * p * u,
            "u": p**2 / 2 + sigma * p**2 * u - (x**2 - 1) ** 2,
            "p": -4 * x * (x**2 - 1) - sigma * p**3,
            "log_conformal": -sigma * p**2,
        }
        rates = dict(re.findall(r"^(\w+)' = (.*)$", text, re.MULTILINE))
        self.assertEqual(list(rates), list(expected))
        for name, rate in rates.items():
            value = eval(rate.replace("^", "**"), dict(zip(("x", "u", "p", "sigma"), point, strict=True)))
            self.assertAlmostEqual(value, expected[name], delta=1e-14)
        self.assertIn("Bernoulli", text)
        self.assertIn("sigma (unset)", text)

    def test_prints_a_number_as_a_fraction_only_if_it_is_one(self):
        text = self.output("explain", "2*pi*31700*x + p^2/6")
        self.assertIn("x' = p/3\n", text)
        self.assertIn(f"p' = -{2 * math.pi * 31700}\n", text)
        self.assertIn(f"{2 * math.pi * 31700}*x", text)

    def test_finds_n(self):
        for words, n in (
            (["x*p + x0 + px3"], 1),
            (["x1 + p3"], 3),
            (["a·x7²"], 7),
            (["sum(i=1:5, x[i])"], 5),
            (["sum(i=1:7, x[3*i])"], 21),
            (["sum(i=1:n, x[i])", "--n", "6"], 6),
            (["x2", "-n", "4"], 4),
        ):
            with self.subTest(words):
                self.assertIn(f"\nn: {n}\n", self.output("explain", *words))

    def test_finds_n_from_the_start(self):
        end = self.rows("sum(i=1:n, p[i]^2/2)", "--start", "p4=2", "--until", "1", note="n = 4")[-1]
        self.assertAlmostEqual(end["x4"], 2, delta=1e-13)

    def test_tells_how_n_becomes_a_parameter(self):
        self.output("explain", "p^2/2 + x^(n+1)/(n+1) + 2*u/t", note="n = 1, .*positions x")
        start = self.rows("positions x; H = p_x^2/2 + x^n", "--set", "n=3", "--start", "x=2", "--until", "0")[0]
        self.assertEqual(start["H"], 8)

    def test_abridges_a_large_system(self):
        text = self.output("explain", "sum(i=1:n, p[i]^2/2 + x[i]^4/4)", "--n", "500")
        self.assertIn("...\nx500' = p500\n", text)
        self.assertLess(len(text), 3000)

    def test_has_help_and_a_version(self):
        version, machine_code, threads, vectors = self.output("--version").splitlines()
        self.assertEqual(version, f"contact {os.environ['CONTACT_VERSION']}")
        llvm = re.search(r"LLVM \d+", self.output("explain", "p^2/2 + x^2/2"))
        self.assertRegex(machine_code, "^machine code: " + (llvm[0] if llvm else "none"))
        self.assertRegex(threads, "^threads: (OpenMP$|none)")
        self.assertRegex(vectors, "^vector functions: ")
        self.assertIn("contact explain", self.output("--help"))
        flags = set(re.findall(r"--[a-z-]+", self.output("run", "--help")))
        manual = (Path(__file__).parents[2] / "docs/command.md").read_text(encoding="utf-8")
        self.assertEqual(flags, set(re.findall(r"^\| `(--[a-z-]+)", manual, re.MULTILINE)) - {"--version"})

    def test_help_has_the_options_of_the_manual(self):
        manual = (Path(__file__).parents[2] / "docs/options.md").read_text(encoding="utf-8")
        sections = re.findall(r"## Options of (?:an integrator|a piece)\n[^#]*", manual)
        keys = re.findall(r"^\| `([\w.]+)`", "".join(sections), re.MULTILINE)
        self.assertTrue({"order", "lift"} <= set(keys))
        for command in ("run", "explain"):
            listing = self.output(command, "--help").partition("Keys of --options")[2]
            self.assertEqual(re.findall(r"^  ([\w.]+)", listing, re.MULTILINE), keys)


class Mistakes(Case):
    def test_names_each(self):
        run = ("run", "p^2/2 + x^4", "--until", "1")
        for words, message in (
            ((), "a command is missing"),
            (("p^2",), "is no command"),
            (("explain",), "the formula is missing"),
            (("explain", "p^2", "+", "x"), "in quotes"),
            (("explain", "p", "--until", "1"), "explain has no flag --until"),
            (("explain", "x3 + 2x"), 'write "2*x"'),
            (("explain", "x + x2"), "needs an index"),
            (("explain", "sum(i=1:5, x[i]) + 1/0"), "divides by zero"),
            (("explain", "sum(i=1:n, x[i+1])"), "has the index 2"),
            (("explain", "x3", "--n", "2"), "has the index 3"),
            (("explain", "x", "--n", "1.5"), "whole number"),
            (("explain", "x^n", "--set", "n=3"), "positions x"),
            (("run", "p"), "--until is missing"),
            (("run", "p", "--until", "--step", "1"), "--until needs a value"),
            (("run", "p", "--until="), "--until"),
            (("run", "p", "--until", "inf"), "not a finite number"),
            (("run", "p*k", "--until", "1"), '"k"; set it before the first step. To set a parameter, give --set'),
            (("run", "p + u/t", "--until", "1"), "no finite value at the start"),
            (("run", "log_conformal*p", "--set", "log_conformal=1", "--until", "1"), "name of a column"),
            (("run", "x1*p2", "--start", "x3=1", "--until", "1"), "x1 to x2"),
            ((*run, "--until", "2"), "--until is given twice"),
            ((*run, "--step", "0"), "must be positive"),
            ((*run, "--step", "-1"), "must be positive"),
            ((*run, "--step", "0,1"), "not a finite number"),
            ((*run, "--step", "1e-30", "--every", "1"), "too short to count"),
            ((*run, "--step", "1", "--tolerance", "1"), "not both"),
            ((*run, "--tolerance", "-1"), "must be positive"),
            ((*run, "--every", "1e-20"), "too close"),
            ((*run, "--every", "1e-9", "--step", "1"), "too many rows"),
            ((*run, "--start", "q=1"), '"q" is not a variable'),
            ((*run, "--start", "x=1,x1=2"), "given twice"),
            ((*run, "--start", "x=0,5"), '"5" is not NAME=VALUE'),
            ((*run, "--start", "x=p"), "not a finite number"),
            ((*run, "--start", "x=n"), "not a finite number"),
            ((*run, "--start", "x=1;2"), "not a finite number"),
            ((*run, "--start", "x[1=1"), "is not a variable"),
            ((*run, "--start", "u1=1"), "is not a variable"),
            ((*run, "--options", "n=3"), 'unknown option "n"'),
            ((*run, "--n", "2e6"), "from 1 to 1000000"),
            ((*run, "--stop-when", "x = 1"), "stops at its zero"),
            ((*run, "--set", "k=1"), 'no parameter "k"'),
            ((*run, "--set", "x=1"), "--start"),
            ((*run, "--options", "oder=4"), "order, scheme"),
            ((*run, "--options", "order=3"), "order"),
            ((*run, "--stop-when", "x > 1"), "stops at its zero"),
            ((*run, "--stop-when", "y"), "--stop-when:"),
        ):
            with self.subTest(words):
                done = contact(*words)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertTrue(done.stderr.startswith("contact: "))
                self.assertIn(message, done.stderr)


class Surroundings(Case):
    def test_ctrl_c_keeps_whole_rows(self):
        process = self.launch(*ENDLESS)
        text = "".join(process.stdout.readline() for _ in range(4))
        process.send_signal(signal.SIGINT)
        text += process.stdout.read()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGINT)
        reached = float(re.fullmatch(r"contact: interrupted at t = (.*)\n", process.stderr.read())[1])
        self.assertTrue(text.endswith("\n"))
        self.assertEqual(times_of(rows_of(text)), list(range(0, int(reached) + 1, 10)))

    def test_a_terminal_shows_progress_and_is_left_clean(self):
        slow_choice = ("run", "p^2/2 + cos(1e6*t)*x", "--start", "x=1", "--until", "99", "--tolerance", "1e-12")
        for words, activity in ((ENDLESS, "running"), (slow_choice, "choosing the step")):
            screen, terminal = pty.openpty()
            self.addCleanup(os.close, screen)
            process = self.launch(*words, stderr=terminal)
            os.close(terminal)
            shown = b""
            while b"\r" not in shown:
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            self.assertNotIn("%", process.stdout.read())
            while not shown.endswith(b"\n"):
                shown += os.read(screen, 4096)
            self.assertRegex(shown.decode(), rf"(?s)^{activity}: [\d.]+%, t = .*\r +\rcontact: interrupted")

    def test_a_closed_pipe_ends_it_quietly(self):
        process = self.launch(*ENDLESS)
        process.stdout.readline()
        process.stdout.close()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGPIPE)
        self.assertEqual(process.stderr.read(), "")

    def test_a_full_disk_is_an_error(self):
        for words in (ENDLESS, ("explain", "p"), ("--help",)):
            with Path("/dev/full").open("w") as full:
                done = contact(*words, stdout=full)
            self.assertEqual(done.returncode, 1)
            self.assertIn("cannot write to standard output", done.stderr)


if __name__ == "__main__":
    unittest.main()
