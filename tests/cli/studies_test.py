"""Sweeps, columns, sections and exponents from the command line."""

import itertools
import math
import os
import re
import unittest
from pathlib import Path

from program import Case, Row, contact, damped, largest, quarter_period, rows_of

OSCILLATOR = "p^2/2 + x^2/2 + gamma*u"
PENDULUM = "p^2/2 - cos(x)"
FORCED = "p^2/2 + x^4/4 - x^2/2 + 0.25*u - F*x*cos(t)"
STEPPINGS = ((), ("--step", "0.05"))


def column(rows: list[Row], name: str) -> list[float]:
    return [row[name] for row in rows]


class Grids(Case):
    def test_has_a_row_for_each_member_in_the_order_of_nested_loops(self) -> None:
        grid = ("--vary", "x=-0.3:0.1:5", "--vary", "gamma=0.1:0.7:7", "--until", "3")
        for flags in STEPPINGS:
            text = self.output("run", OSCILLATOR, *grid, *flags)
            self.assertTrue(text.startswith("member,gamma,start_x,t,x,u,p,H,log_conformal,status\n"))
            rows = rows_of(text)
            expected = [(x / 10, gamma / 10) for x in range(-3, 2) for gamma in range(1, 8)]
            self.assertEqual([(row["start_x"], row["gamma"]) for row in rows], expected)
            self.assertEqual(column(rows, "member"), list(range(1, 36)))
            self.assertEqual({(row["t"], row["status"]) for row in rows}, {(3, "done")})
            self.assertLess(largest(row["x"] - row["start_x"] * damped(3, row["gamma"]) for row in rows), 1e-12)

    def test_values_are_round_in_any_units_and_end_where_they_were_told(self) -> None:
        for text, values in (
            ("1e-30:4e-30:4", [1e-30, 2e-30, 3e-30, 4e-30]),
            ("6e24:5.7e24:4", [6e24, 5.9e24, 5.8e24, 5.7e24]),
            ("-pi:pi:5", [-math.pi, -math.pi / 2, 0, math.pi / 2, math.pi]),
            ("sum(i=1:2, i):3:1", [3]),
        ):
            self.assertEqual(column(self.rows("p", "--vary", f"x={text}", "--until", "0"), "x"), values)

    def test_rows_go_by_member_and_then_by_time(self) -> None:
        sweep = (OSCILLATOR, "--start", "x=1", "--vary", "gamma=0:1:600", "--threads", "1")
        for flags, sign in itertools.product(STEPPINGS, (1, -1)):
            rows = self.rows(*sweep, "--until", f"{sign}", "--every", "0.3", "--after", f"{sign}*0.6", *flags)
            expected = [(member, sign * t) for member in range(1, 601) for t in (0.6, 0.9, 1)]
            self.assertEqual([(row["member"], row["t"]) for row in rows], expected)
            self.assertLess(largest(row["x"] - damped(row["t"], row["gamma"]) for row in rows), 1e-12)

    def test_neither_the_threads_nor_the_rows_change_a_bit(self) -> None:
        sweep = ("run", FORCED, "--start", "x=1", "--vary", "F=0.2:0.4:3", "--until", "200", "--columns", "x")
        for flags in STEPPINGS:
            ends = self.output(*sweep, *flags).splitlines()[1:]
            # So many rows are more than a batch can hold at once.
            for more in (("--every", "7"), ("--every", "2^-12", "--threads", "1", "--after", "50")):
                lines = self.output(*sweep, *flags, *more).splitlines()
                self.assertEqual([line for line in lines if ",200," in line], ends)
            self.assertEqual(len(lines), 1 + 3 * (150 * 2**12 + 1))

    def test_each_member_stops_by_itself_and_not_at_its_start(self) -> None:
        for flags in STEPPINGS:
            rows = self.rows(PENDULUM, "--vary", "x=0.5:3:6", "--stop-when", "p", "--until", "5", *flags)
            self.assertEqual(column(rows, "status"), ["stopped"] * 4 + ["done"] * 2)
            self.assertLess(largest(row["t"] - min(2 * quarter_period(row["start_x"]), 5) for row in rows), 1e-9)

    def test_a_member_that_fails_gets_its_row_and_the_others_go_on(self) -> None:
        for flags in (*STEPPINGS, ("--tolerance", "1e-9"), ("--every", "0.25"), ("--after", "0.8", "--every", "1")):
            with self.subTest(flags):
                done = contact("run", "x^2*p", "--vary", "x=2.5:-0.5:3", "--until", "0.9", *flags)
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, "^contact: 1 of 3 members failed. Member 1: ")
                ends = list({row["member"]: row for row in rows_of(done.stdout)}.values())
                self.assertEqual(column(ends, "status"), ["failed", "done", "done"])
                self.assertLessEqual(ends[0]["t"], 0.4 + 1e-12)
                self.assertAlmostEqual(ends[1]["x"], 10, delta=1e-7)

    def test_a_member_that_cannot_start_fails_alone(self) -> None:
        polar = "positions r, phi; L = (r'^2 + r^2*phi'^2)/2"
        done = contact("run", polar, "--start", "phi'=1", "--vary", "phi=0:1:2", "--vary", "r=0:2:3", "--until", "1")
        self.assertRegex(done.stderr, "^contact: 2 of 6 members failed. Member 1: .*singular")
        rows = rows_of(done.stdout)
        self.assertEqual(column(rows, "status"), ["failed", "done", "done"] * 2)
        self.assertAlmostEqual(rows[5]["r"], 2 * math.sqrt(2), delta=1e-13)

    def test_set_gives_the_length_of_an_array(self) -> None:
        model = "positions q[1:N]; N = 2; H = sum(i=1:N, p_q[i]^2/2)"
        rows = self.rows(model, "--set", "N=3", "--vary", "q[3]'=1:2:2", "--until", "2")
        self.assertLess(largest(row["q[3]"] - 2 * row["member"] for row in rows), 1e-14)
        self.refuses(("run", model, "--set", "M=3", "--until", "2"), 'no parameter "M"')

    def test_a_tolerance_is_checked_for_each_member_as_for_one_run(self) -> None:
        flags = ("--until", "30", "--every", "10", "--tolerance", "1e-6")
        rows = self.rows(PENDULUM, "--vary", "x=1:3:2", *flags)
        self.assertEqual(column(rows, "x")[4:], column(self.rows(PENDULUM, "--start", "x=3", *flags), "x"))

    def test_varies_the_time_and_the_velocities_of_a_model(self) -> None:
        model = "positions q; m = 2; L = m*q'^2/2 + m*q*t"
        rows = self.rows(model, "--vary", "t=0:2:3", "--vary", "m=1:2:2", "--vary", "q'=1:2:2", "--until", "2")
        self.assertEqual(list(rows[0])[:6], ["member", "m", "start_t", "start_q'", "t", "q"])
        speeds = [row["start_q'"] + (4 - row["start_t"] ** 2) / 2 for row in rows]
        self.assertLess(largest(row["p_q"] / row["m"] - v for row, v in zip(rows, speeds, strict=True)), 1e-13)

    def test_its_own_output_is_a_file_of_starts(self) -> None:
        sweep = (OSCILLATOR, "--vary", "x=1:2:2", "--vary", "gamma=0:1:3", "--lyapunov")
        self.output("run", *sweep, "--until", "9", "--stop-when", "x", "--output", "a.csv")
        rows = self.rows(OSCILLATOR, "--starts", "a.csv", "--until", "10")
        self.assertLess(
            largest(row["x"] - (1 + i // 3) * damped(10, row["gamma"]) for i, row in enumerate(rows)), 1e-12
        )
        self.assertEqual(len(rows), 6)
        self.rows(OSCILLATOR, "--starts", "a.csv", "--until", "1", note="does not run forwards")

        partial = (OSCILLATOR, "--start", "x=1", "--vary", "gamma=0:1:3", "--columns", "x;x'")
        self.output("run", *partial, "--until", "1", "--output", "c.csv")
        self.rows(OSCILLATOR, "--starts", "c.csv", "--until", "2", note="no column for u, so")

        self.output(
            "run", OSCILLATOR, "--set", "gamma=0", "--start", "x=1", "--until", "1", "--step", "1", "--output", "b"
        )
        rows = self.rows(OSCILLATOR, "--starts", "b", "--vary", "gamma=0:1:2", "--start", "t=0", "--until", "1")
        self.assertEqual(column(rows, "gamma"), [0, 1, 0, 1])
        self.assertAlmostEqual(rows[2]["x"], math.cos(2), delta=1e-14)

    def test_memory_is_bounded_for_many_members_and_for_many_rows(self) -> None:
        def peak(*flags: str) -> int:
            process = self.launch("run", PENDULUM, "--step", "0.5", "--threads", "1", "--output", "/dev/null", *flags)
            _, status, usage = os.wait4(process.pid, 0)
            self.assertEqual(status, 0)
            return usage.ru_maxrss

        if re.search(b"lib[at]san", Path(os.environ["CONTACT"]).read_bytes()):
            self.skipTest("a sanitizer holds on to what is freed")
        few = peak("--vary", "x=0:1:1e4", "--until", "1")
        self.assertLess(peak("--vary", "x=0:1:1e6", "--until", "1") - few, 8000)  # kB; their ends are 48,000
        self.assertLess(peak("--vary", "x=0:1:40", "--until", "2e4", "--every", "0.5") - few, 40_000)  # of 77,000


class Columns(Case):
    def test_are_headed_as_typed_and_stay_text(self) -> None:
        flags = ("--start", "x=1", "--until", "1", "--every", "1")
        text = self.output(
            "run", "(p^2 + x^2)/2", *flags, "--columns", "x^2 + p^2; -x", "--columns", "sum(i=1:2, i*x);"
        )
        self.assertEqual(text.splitlines()[0], 't,x^2 + p^2,\'-x,"sum(i=1:2, i*x)"')
        for value, expected in zip(rows_of(text)[-1].values(), (1, 1, -math.cos(1), 3 * math.cos(1)), strict=True):
            self.assertAlmostEqual(value, expected, delta=1e-14)

    def test_after_leaves_the_other_rows_as_they_were(self) -> None:
        run = ("run", PENDULUM, "--start", "x=1", "--until", "40*pi", "--every", "pi/3")
        header, *lines = self.output(*run).splitlines()
        self.assertEqual(self.output(*run, "--after", "37*pi").splitlines(), [header, *lines[111:]])
        self.assertEqual(self.output(*run, "--after", "9", "--stop-when", "x", note="before").splitlines(), [header])


class Sections(Case):
    def test_have_a_row_at_each_zero_and_no_other(self) -> None:
        quarter = quarter_period(1)
        for flags, quarters in (
            ((), [0, 2, 4, 6, 8]),
            (("--direction", "rising"), [2, 6]),
            (("--direction", "falling", "--after", "1", "--step", "0.05"), [4, 8]),
            (("--stop-when", "t - 5"), [0, 2]),
        ):
            with self.subTest(flags):
                rows = self.rows(PENDULUM, "--start", "x=1", "--until", "15", "--section", "p", *flags)
                self.assertEqual([round(t / quarter, 8) for t in column(rows, "t")], quarters)
                self.assertLess(largest(row["H"] + math.cos(1) for row in rows), 1e-11)
        self.assertEqual(self.rows(PENDULUM, "--until", "1", "--section", "x - 2", note="no zero"), [])

    def test_of_a_sweep_go_by_member(self) -> None:
        sweep = (OSCILLATOR, "--start", "p=1", "--vary", "gamma=0:0.01:9", "--until", "2000", "--after", "1")
        for flags in STEPPINGS:
            rows = self.rows(*sweep, "--section", "x", "--direction", "rising", "--columns", "log_conformal", *flags)
            self.assertEqual(column(rows, "member"), [member for member in range(1, 10) for _ in range(318)])
            turns = [row["t"] * math.sqrt(1 - row["gamma"] ** 2 / 4) / (2 * math.pi) for row in rows]
            self.assertLess(largest(turn - (1 + i % 318) for i, turn in enumerate(turns)), 1e-9)
            self.assertLess(largest(row["log_conformal"] + row["gamma"] * row["t"] for row in rows), 1e-10)

    def test_show_a_failed_member_without_a_false_point(self) -> None:
        done = contact("run", "x^2*p", "--vary", "x=1:4:2", "--until", "0.9", "--section", "x - 2")
        good, bad = rows_of(done.stdout)
        self.assertEqual((done.returncode, good["status"], bad["status"]), (1, "done", "failed"))
        self.assertAlmostEqual(good["t"], 0.5, delta=1e-13)
        self.assertTrue(math.isnan(bad["x"]) and 0 <= bad["t"] <= 0.25 + 1e-12)


class Exponents(Case):
    def test_are_those_of_the_physical_variables(self) -> None:
        # An overdamped oscillator has the rates that solve r^2 + gamma r + 1 = 0.
        for flags in (*STEPPINGS, ("--every", "100"), ("--section", "sin(pi*t/200)")):
            with self.subTest(flags):
                sweep = ("--vary", "gamma=2.5:4.25:2", "--until", "420", "--after", "20", "--lyapunov", *flags)
                end = self.rows(OSCILLATOR, "--start", "x=1", *sweep)[-1]
                self.assertEqual(list(end)[-4:], ["log_conformal", "lyapunov1", "lyapunov2", "status"])
                self.assertLess(largest((end["lyapunov1"] + 0.25, end["lyapunov2"] + 4)), 2e-3)

    def test_of_lorenz_have_no_false_one_on_top(self) -> None:
        lorenz = "10*(x2 - x1)*p1 + (x1*(28 - u) - x2)*p2 - (x1*x2 - 8/3*u)"
        rows = self.rows(
            lorenz,
            "--start",
            "x1=1",
            "--until",
            "1000",
            "--after",
            "20",
            "--step",
            "0.02",
            "--every",
            "20",
            "--lyapunov",
            "--columns",
            "x1",
        )
        self.assertTrue(math.isnan(rows[0]["lyapunov1"]))
        self.assertEqual(list(rows[-1]), ["t", "x1", "lyapunov1", "lyapunov2", "lyapunov3"])
        self.assertAlmostEqual(rows[-1]["lyapunov1"], 0.906, delta=0.04)
        self.assertAlmostEqual(sum(list(rows[-1].values())[2:]), -41 / 3, delta=1e-3)


class Mistakes(Case):
    def test_names_each(self) -> None:
        Path("s.csv").write_text("x,k\n1,2\n")
        for flags, message in (
            (("--vary", "k=0:1"), "not FIRST:LAST:COUNT"),
            (("--vary", "k=0:0.1:1"), "one value cannot reach"),
            (("--vary", "k=0:1:0.1"), "COUNT .* whole number"),
            (("--vary", "q=0:1:2"), '"q" is no parameter of H, and no variable'),
            (("--vary", "x=0:1:2"), "give --set"),
            (("--vary", "k=0:1:1e9,x=0:1:1e9"), "members, and the limit"),
            (("--vary", "k=0:1:2", "--set", "k=1"), "k is given twice, by --set and by --vary"),
            (("--starts", "s.csv", "--start", "x=1"), "x is given twice, by --start and by --starts"),
            (("--starts", "s.csv", "--vary", "k=0:1:2"), "k is given twice"),
            (("--starts", "s.csv", "--threads", "0"), "whole number"),
            (("--starts", "s.csv", "--every", "1e-20"), "too close"),
            (("--set", "k=1", "--columns", "x,p"), "semicolons"),
            (("--set", "k=1", "--columns", "y"), '--columns: "y"'),
            (("--set", "k=1", "--columns", ";"), "has no formula"),
            (("--set", "k=1", "--section", "x=1"), "--section takes a formula"),
            (("--section", "x", "--every", "1"), "not both"),
            (("--section", "x", "--direction", "up"), "rising or falling"),
            (("--direction", "rising"), "--section, which is missing"),
            (("--set", "k=1", "--after", "2"), "beyond --until"),
            (("--set", "k=1", "--after", "1", "--lyapunov"), "needs some time"),
            (("--lyapunov=yes",), "takes no value"),
            (("--checkpoint", "c"), "needs --output"),
            (("--output", ""), "--output needs a value"),
        ):
            with self.subTest(flags):
                self.refuses(("run", "p^2/2 + k*x^4", "--until", "1", *flags), message)


if __name__ == "__main__":
    unittest.main()
