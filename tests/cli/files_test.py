"""Files of starts, tables and models, as people, Windows, spreadsheets and programs save them."""

import math
import unittest
from pathlib import Path

from program import Case, contact, damped, rows_of

QUICK = ("--step", "1", "--options", "backend=interpreter,order=2")
STARTS = ("run", "p^2/2 + k*x^2/2", "--starts", "starts.csv", "--until", "0", *QUICK)
PLAIN = "x,p,k\n0.5,-1234.5,2\n1.25,0.001,3000\n"
VALUES = [(0.5, -1234.5, 2), (1.25, 0.001, 3000)]


def save(name: str, content: str | bytes) -> None:
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def encodings_of(text: str) -> dict[str, bytes]:
    windows = text.replace("\n", "\r\n")
    return {
        "mark": windows.encode("utf-8-sig"),
        "CR": text.replace("\n", "\r").encode(),
        "no last line end": text.rstrip().encode(),
        "DOS": (windows + "\x1a").encode("cp1252"),
        "UTF-16": windows.encode("utf-16"),
        "UTF-16, big end first": ("\ufeff" + text).encode("utf-16-be"),
        "UTF-16 with no mark": windows.encode("utf-16-le"),
        "UTF-32": text.encode("utf-32"),
    }


class Starts(Case):
    def values(self, content: str | bytes, note: str = "") -> list[tuple[float, ...]]:
        save("starts.csv", content)
        return [(row["x"], row["p"], row["k"]) for row in rows_of(self.output(*STARTS, note=note))]

    def test_takes_every_encoding(self) -> None:
        for name, content in encodings_of("# in µm, by Zoë\n" + PLAIN).items():
            with self.subTest(name):
                self.assertEqual(self.values(content), VALUES)

    def test_takes_every_layout(self) -> None:
        for text in (
            "x;p;k\n0,5;-1234,5;2\n1,25;1,0E-03;3000\n",
            "sep=;\nx;p;k;\n0,5;-1.234,5;2;\n;;;\n1,250;0,001;3.000;\n;;;\n",
            "x\tp\tk\n0,5\t−1\u00a0234,5\t2\n1,25\t0,001\t3\u202f000\n",
            '"x","p","k"\n"0.5","-1,234.5","2"\n"1.25","0.001","3,000"\n',
            'x,p,k\n"0,5","-1234,5",2\n"1,25","0,001",3000\n',
            "  x   p   k\n  ---  ---  ---\n 5.0D-01 -0.12345d+4 2.\n\n 1.25D0  1.0-003 +3.0Q3  # the last\n",
            "# starts for x and p\n# x p k\n0.5 -1234.5 2\n1.25 .001 3e3\n",
            "# x p k\n0.5,-1234.5,2\n1.25,0.001,3000\n",
            "x (m) p (kg·m/s) k [N/m]\n0.5 -1234.5 2\n1.25 0.001 3000\n",
            "Run 5 of 2024,,\nSamples,2,\n,,\nx (m), p, k\n0.5, -1234.5, 2\n% a remark\n1.25, 0.001, 3000\nEnd\n",
            "k\tp\t\tx\n2\t-1234.5\t\t0.5\n3000\t0.001\t1.25\n",
            ",x,p,k\n0,0.5,-1234.5,2\n1,1.25,0.001,3000\n",
            "\ufeffx,p,k\n0.5,-1234.5,2\n\ufeffx,p,k\n1.25,0.001,3000\n",
            "start_x,p[1],k\n０.５,-1234.5,2\n1.25,1*^-3,3000\n",
        ):
            with self.subTest(text):
                self.assertEqual(self.values(text), VALUES)

    def test_tells_what_it_has_assumed(self) -> None:
        for text, note in (
            ("x,p,k\nm,kg m/s,N/m\n0.5,-1234.5,2\n1.25,0.001,3000\n", "line 2 .* units"),
            ("X,P,K\n0.5,-1234.5,2\n1.25,0.001,3000\n", "X for x"),
            ('who,x,p,k\n"Bo, ""B""\nBy",0.5,-1234.5,2\n,1.25,0.001,3000\n', 'passing over the column "who"'),
            ("x,p,k,2*x\n0.5,-1234.5,2,1\n1.25,0.001,3000,2.5\n", r'passing over the column "2\*x"'),
        ):
            with self.subTest(text):
                self.assertEqual(self.values(text, note), VALUES)

    def test_tells_a_parameter_h_from_the_value_of_h(self) -> None:
        words = [word.replace("k*", "h*") for word in STARTS]
        for text, note in (("X,H\n1,2\n", "H for h"), ("h,x,H\n2,1,1\n", ""), ("x,h,H,log_conformal\n1,2,1,0\n", "")):
            save("starts.csv", text)
            self.assertEqual([(row["h"], row["H"]) for row in rows_of(self.output(*words, note=note))], [(2, 1)])

    def test_takes_one_column_with_decimal_commas(self) -> None:
        save("starts.csv", "k\n0,5\n2\n1,125\n")
        self.assertEqual([row["k"] for row in rows_of(self.output(*STARTS, note="decimal commas"))], [0.5, 2, 1.125])

    def test_names_the_line_and_the_cause(self) -> None:
        long = "x,p,k\n" + "1,2,3\n" * 500
        for content, message in (
            ("x,p,k\n1,,3\n4,5,6\n", 'line 2: the column "p" is empty'),
            ("x,p,k\nn/a,n/a,n/a\n4,5,6\n", 'line 2: "n/a" .* not a number'),
            ("x,p,k\n#DIV/0!,2,3\n4,5,6\n", "line 2: .* not a number"),
            ("x,p,k\n1,2,3\n#N/A,2,3\n", "line 3: .* not a number"),
            ("x,p,k\n1,nan,3\n", "line 2: .* not a number"),
            ("x,p,k\n1,2 m,3\n", 'line 2: "2 m"'),
            ("x,p,k\n1,2e999,3\n", "line 2: .* too large"),
            ("x p k\n1.0 2.0-3.0 4\n", "line 2: .* not a number"),
            ("x,p,k\n0,5,1,5,2\n", "line 2: it has 5 values .* semicolons"),
            (long + "1,2", "line 502: it has 2 values .* header in line 1 has 3"),
            (long + "Total,1000,1500\n", 'line 502: "Total"'),
            (long + "Second series\n1,2,3\n", "line 502: .* among the rows"),
            (long + "1,2,\0\0\0\n", "line 502: .* not text"),
            (long + '1,2,"3\n', "line 502: a quote is never closed"),
            (long.encode("utf-16")[:-1], "line 501: .* not text"),
            ("x\tp\tk\n1,234\t2\t3\n", "line 2: .* may mean 1.234 or 1234"),
            ("x;p;k\n0,5;1.234;3\n", "line 2: .* may mean 1.234 or 1234"),
            ("x;p;k\n0,5;1;3\n0.5;1;3\n", "line 3: .* decimal point, but line 2 has a decimal comma"),
            ("x,pp,k\n1,2,3\n", 'line 1: the heading "pp"'),
            ("x,T,k\n1,2,3\n", 'line 1: the heading "T"'),
            ("x,,k\n1,2,3\n", "line 1: column 2 has numbers, but no heading"),
            ("x,x,k\n1,1,3\n1,2,3\n", "line 3: x has two values"),
            ("member,k,start_x,t,H,status\n1,2,3,4,5,done\n", "line 1: it has start_x .* but not x"),
            ("1,2,3\n", "line 1: .* need a header"),
            ("x,p,k\n", "has no rows"),
            ("", "has no rows"),
            (b"PK\3\4\x14\0", "is a workbook"),
        ):
            with self.subTest(message):
                save("starts.csv", content)
                self.refuses(STARTS, f"starts.csv,? {message}")

    def test_says_why_a_file_cannot_be_read(self) -> None:
        self.refuses(STARTS, "cannot read starts.csv: No such file")
        Path("starts.csv").mkdir()
        self.refuses(STARTS, "cannot read starts.csv: Is a directory")

    def test_reads_a_pipe_that_is_larger_than_its_buffers(self) -> None:
        text = "x\tp\tk\r\n" + "".join(f"{i}\t0,5\t2\r\n" for i in range(200_000))
        words = [word.replace("starts.csv", "/dev/stdin") for word in STARTS]
        lines = contact(*words, "--columns", "x", input=text).stdout.splitlines()
        self.assertTrue(lines[1:] == [f"{i + 1},2,{i},0.5,0,{i},done" for i in range(200_000)])

    def test_gives_a_large_system_its_start_and_its_n(self) -> None:
        n = 10_000
        names = [f"x{i}" for i in range(1, n + 1)] + ["u"] + [f"p{i}" for i in range(1, n + 1)]
        save("starts.csv", ",".join(names) + "\n" + ",".join(str(i / n) for i in range(2 * n + 1)))
        flags = ("--starts", "starts.csv", "--until", "1", "--step", "0.1")
        (end,) = self.rows("sum(i=1:n, p[i]^2/2 + x[i]^2/2)", *flags, note=f"n = {n}")
        for i in (1, 4321, n):
            self.assertAlmostEqual(end[f"x{i}"], (i - 1) / n * math.cos(1) + (n + i) / n * math.sin(1), delta=1e-9)


class Tables(Case):
    # A force that is linear in time, which any interpolation keeps.
    RUN = ("run", "p^2/2 - x*f(t)", "--table", "f=my force, 2.csv", "--until", "3", "--every", "3")
    POINTS = tuple((i / 2, 1000.5 - i) for i in range(8))

    def lines(self, form: str) -> str:
        return "".join(form.format(*point) + "\n" for point in self.POINTS)

    def test_takes_every_layout(self) -> None:
        for content in (
            self.lines("{},{}"),
            ("Time (s)\tForce (µN)\n" + self.lines("{}\t{}").replace(".", ",")).encode("utf-16"),
            "Tank 2;\nRate;100\n;\nt;F\ns;N\n" + self.lines("{};{}").replace(".", ","),
            "2024 run of the tank\n" + self.lines(" {:.6E} {:.6E}").replace("E", "D"),
            "Rate,100\n\n" + self.lines("{},{}"),
            ",t,F,remark\n" + self.lines("7,{},{},good"),
            "".join(reversed(self.lines("{} {}").splitlines(keepends=True))),
        ):
            with self.subTest(content):
                save("my force, 2.csv", content)
                self.assertAlmostEqual(rows_of(self.output(*self.RUN))[-1]["p"], 1000.5 * 3 - 9, delta=1e-9)

    def test_names_the_line_and_the_cause(self) -> None:
        rest = self.lines("{},{}")
        for content, message in (
            ("t,F\n-1,n/a\n" + rest, "line 2: .* not a number"),
            ("t,F\n-1\n" + rest, "line 2: it has 1 value"),
            ("-l.0,5\n" + rest, "line 1: .* not a number"),
            (rest + "3.5,0\n", "line 9: the argument 3.5 has another value in line 8"),
            (rest + "1,0\n", "line 9: the argument 1 is out of order"),
            (self.lines("{},{}").replace(".", ","), "line 1: .* 4 columns .* semicolons"),
            (self.lines("{}"), "line 1: .* 1 column"),
        ):
            with self.subTest(message):
                save("my force, 2.csv", content)
                self.refuses(self.RUN, f"my force, 2.csv, {message}")
        self.refuses(("explain", "p", "--table", "f.csv"), "is not NAME=FILE")


class Models(Case):
    MODEL = "# Zoë's oscillator\npositions q\nµ = 0.3\nL = q'²/2 - q²/2\n    - µ*u\n"
    RUN = ("run", "--model", "model.txt", "--start", "q=1", "--until", "2", "--every", "2")

    def test_takes_every_encoding(self) -> None:
        for name, content in (encodings_of(self.MODEL) | {"fence": f"```text\n{self.MODEL}```\n".encode()}).items():
            with self.subTest(name):
                save("model.txt", content)
                self.assertAlmostEqual(rows_of(self.output(*self.RUN))[-1]["q"], damped(2), delta=1e-13)

    def test_names_the_file_and_the_line(self) -> None:
        save("model.txt", self.MODEL.replace("µ*u", "2u").replace("\n", "\r\n").encode("utf-16"))
        self.refuses(self.RUN, "model.txt, line 5, column")
        self.refuses((*self.RUN, "p^2"), "a formula or --model, not both")
        self.refuses(("explain", "model.txt"), "give --model model.txt")
        save("model.txt", "\ufeff\r\n")
        self.refuses(self.RUN, "model.txt is empty")
        save("model.txt", r"{\rtf1\ansi H = p}")
        self.refuses(self.RUN, "model.txt is rich text")


if __name__ == "__main__":
    unittest.main()
