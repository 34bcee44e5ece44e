"""--output and --checkpoint: after any kill, the same command line gives the file of an unbroken run."""

import random
import resource
import shutil
import signal
import struct
import subprocess
import time
import unittest
import zlib
from pathlib import Path

from program import PATIENCE, Case, contact, damped, largest, rows_of

DATA = Path(__file__).resolve().parents[1] / "data"
FILES = ("--output", "out.csv", "--checkpoint", "saved")
OUTPUT, SAVED = Path("out.csv"), Path("saved")

# Chaos makes any bit that differs show in the end.
FORCED = ("run", "p^2/2 + x^4/4 - x^2/2 + 0.25*u - F*x*cos(t)")
ONE = (*FORCED, "--set", "F=0.4", "--start", "x=1")
SOME = (*FORCED, "--vary", "F=0.35:0.45:5", "--start", "x=1")
ENDLESS = (*ONE, "--until", "1e9", "--step", "0.01", "--every", "100", *FILES)
SHORT = (*ONE, "--until", "10", *FILES)


def saved_bytes() -> bytes:
    return SAVED.read_bytes() if SAVED.exists() else b""


class Survival(Case):
    def start_saving(self, *words: str) -> subprocess.Popen[str]:
        """Returns once the command has saved anew, or has ended."""
        before = saved_bytes()
        process = self.launch(*words)
        deadline = time.monotonic() + PATIENCE
        while process.poll() is None and saved_bytes() == before:
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.002)
        return process

    def interrupt(self, *words: str) -> None:
        process = self.start_saving(*words)
        process.terminate()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGTERM)

    def refuses_and_leaves_alone(self, words: tuple[str, ...], message: str) -> None:
        before = {path: path.read_bytes() for path in Path().iterdir()}
        self.refuses(words, message)
        self.assertEqual({path: path.read_bytes() for path in Path().iterdir()}, before)


class Kills(Survival):
    def survives(self, *words: str, status: int = 0) -> None:
        unbroken = contact(*words)
        self.assertEqual(unbroken.returncode, status, unbroken.stderr)
        seed = random.randrange(10**6)
        chance = random.Random(seed)
        signals = [signal.SIGKILL, signal.SIGKILL, signal.SIGTERM, signal.SIGINT]
        chance.shuffle(signals)
        kills = 0
        for number in signals:
            process = self.start_saving(*words, *FILES, "--threads", "1")
            time.sleep(chance.uniform(0, 0.12) if kills else 0)
            process.send_signal(number)
            self.assertIn(process.wait(PATIENCE), (-number, status))
            kills += process.returncode == -number
        self.assertGreater(kills, 0)
        for _ in range(2):
            done = contact(*words, *FILES)
            self.assertEqual(done.returncode, status, done.stderr)
            self.assertTrue(OUTPUT.read_text() == unbroken.stdout, f"the files differ, with the seed {seed}")
        self.assertIn("complete already", done.stderr)
        self.assertEqual(list(Path().glob(".*")), [])

    def test_one_run_at_a_fixed_step(self) -> None:
        self.survives(*ONE, "--until", "2e5", "--step", "0.07", "--every", "3")

    def test_one_run_that_chooses_its_steps(self) -> None:
        self.survives(*ONE, "--until", "6e4", "--every", "1", "--after", "100")

    def test_one_run_with_a_section_and_exponents(self) -> None:
        self.survives(*ONE, "--until", "1e4", "--section", "x", "--lyapunov", "--after", "5e3")

    def test_many_short_members_of_which_some_stop_and_some_fail(self) -> None:
        Path("starts").write_text("x\n" + "".join(f"{i / 100}\n" for i in range(-200, 200)))
        sweep = ("--starts", "starts", "--vary", "p=-1:1:100", "--stop-when", "x + 3")
        self.survives("run", "p^2/2 + x^2/2 - x^4/8", *sweep, "--until", "9", "--step", "0.1", status=1)

    def test_few_long_members_with_rows(self) -> None:
        self.survives(*SOME, "--until", "4e4", "--every", "2")

    def test_few_long_members_with_sections_and_exponents(self) -> None:
        self.survives(*SOME, "--until", "2e4", "--step", "0.1", "--section", "p", "--lyapunov", "--after", "10")

    def test_a_full_disk(self) -> None:
        words = (*SOME, "--until", "2e4", "--every", "5")
        for room in (150_000, 1_000_000):  # too little for a checkpoint, and then for the output
            limit = (room, room)
            done = contact(
                *words, *FILES, preexec_fn=lambda size=limit: resource.setrlimit(resource.RLIMIT_FSIZE, size)
            )
            self.assertEqual(done.returncode, 1)
            self.assertRegex(done.stderr, "cannot write to .*: File too large")
            self.assertTrue(OUTPUT.read_text().endswith("\n"))
        self.output(*words, *FILES, note="going on")
        self.assertTrue(OUTPUT.read_text() == self.output(*words))


class Checkpoints(Survival):
    def test_a_signal_saves_the_very_time_that_it_reports(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start_saving(*ENDLESS)
            process.send_signal(number)
            _, said = process.communicate(timeout=PATIENCE)
            self.assertEqual(process.returncode, -number)
            self.assertRegex(said, "interrupted at t = .*; the same command line goes on")
            written = OUTPUT.read_bytes()
            self.assertIn(struct.pack("<qq", len(written), zlib.crc32(written)), saved_bytes())

    def test_keeps_its_permissions(self) -> None:
        self.interrupt(*ENDLESS)
        SAVED.chmod(0o640)
        self.interrupt(*ENDLESS)
        self.assertEqual(SAVED.stat().st_mode & 0o777, 0o640)

    def test_that_of_another_command_line_is_refused(self) -> None:
        self.interrupt(*ENDLESS)
        for old, new, message in (
            ("1e9", "2e9", "had --until 1e9"),
            ("F=0.4", "F=0.5", "had --set F=0.4"),
            (FORCED[1], "F*p", "differed in the model"),
            ("--every", "--after", "had --every"),
        ):
            self.refuses_and_leaves_alone(tuple(new if word == old else word for word in ENDLESS), message)
        self.refuses_and_leaves_alone((*ENDLESS, "--lyapunov"), "was without --lyapunov")

    def test_an_input_that_has_changed_is_refused(self) -> None:
        inputs = {"model": "H = p^2/2 + f(x)\n", "table f": "-9,9\n-1,1\n1,1\n9,9\n", "starts": "x\n1\n2\n"}
        for name, text in inputs.items():
            Path(name).write_text(text)
        words = ("run", "--model", "model", "--table", "f=table f", "--starts", "starts", "--until", "1", *FILES)
        self.output(*words)
        for name, text in inputs.items():
            Path(name).write_text(text.replace("2", "3").replace(",1", ",2"))
            self.refuses_and_leaves_alone(words, f"differed in the {name}")
            Path(name).write_text(text.replace("\n", "\r\n"), encoding="utf-16")
        self.output(*words, note="complete already")

    def test_an_output_that_has_changed_is_refused(self) -> None:
        self.interrupt(*ENDLESS)
        rows = OUTPUT.read_bytes()
        for content, message in ((rows[:-1], "cut short"), (rows.replace(b"t,x", b"t,y"), "changed")):
            OUTPUT.write_bytes(content)
            self.refuses_and_leaves_alone(ENDLESS, f"out.csv has been {message}")
        OUTPUT.unlink()
        self.refuses_and_leaves_alone(ENDLESS, "out.csv has been removed")
        SAVED.write_bytes(b"")
        self.output(*SHORT)
        OUTPUT.write_bytes(OUTPUT.read_bytes() + b"a remark\n")
        self.refuses_and_leaves_alone(SHORT, "out.csv has been changed")

    def test_a_damaged_or_foreign_one_is_refused(self) -> None:
        self.output(*SHORT)
        whole = saved_bytes()
        for content, message in (
            (whole[:-1], "damaged or truncated"),
            (whole[:20], "damaged or truncated"),
            (whole[:-9] + b"\1" + whole[-8:], "damaged or truncated"),
            (whole[:8] + b"\3" + whole[9:], "has format 3"),
            (b"my thesis\n", "is no checkpoint"),
            ((DATA / "integrator-1.checkpoint").read_bytes(), "saved by a program"),
        ):
            SAVED.write_bytes(content)
            self.refuses_and_leaves_alone(SHORT, message)

    def test_the_stored_sample_is_finished(self) -> None:
        shutil.copy(DATA / "command-2.checkpoint", SAVED)
        OUTPUT.write_text("member,gamma,t,x,status\n")
        sweep = ("--start", "x=1", "--vary", "gamma=0:1e-5:3", "--until", "1e5", "--step", "0.02", "--every", "5e3")
        self.output("run", "p^2/2 + x^2/2 + gamma*u", *sweep, "--columns", "x", *FILES, note="going on")
        rows = rows_of(OUTPUT.read_text())
        self.assertEqual([row["t"] for row in rows], [5000 * i for i in range(21)] * 3)
        self.assertLess(largest(row["x"] - damped(row["t"], row["gamma"]) for row in rows), 1e-8)


class Outputs(Survival):
    def test_replace_no_input(self) -> None:
        Path("s").write_text("x,p\n1,2\n3,4\n")
        Path("link").symlink_to("s")
        for flags, message in (
            (("p", "--starts", "s", "--output", "link"), "--output would replace s, the file of --starts"),
            (("p", "--table", "f=s", "--output", "o", "--checkpoint", "./s"), "--checkpoint would replace s"),
            (("p", "--output", "o", "--checkpoint", "./o"), "the file of --output"),
            (("--model", "s", "--output", "s"), "the file of --model"),
            (("p", "--output", "/dev/null", "--checkpoint", "c"), "not a regular file"),
            (("k*p", "--output", "s"), "give --set"),
            (("p", "--vary", "x=0:1:2", "--every", "1e-9", "--step", "1", "--output", "s"), "too many rows"),
        ):
            with self.subTest(flags):
                self.refuses_and_leaves_alone(("run", *flags, "--until", "1"), message)

    def test_outlast_a_checkpoint_that_cannot_be_written(self) -> None:
        OUTPUT.write_text("older rows\n")
        done = contact("run", "p", "--until", "1", "--output", "out.csv", "--checkpoint", "nowhere/saved")
        self.assertEqual((done.returncode, OUTPUT.read_text()), (1, "older rows\n"))
        self.assertRegex(done.stderr, "nowhere.*No such file")

    def test_have_one_writer_at_a_time(self) -> None:
        self.start_saving(*ENDLESS)
        self.refuses(ENDLESS, "another run is writing to out.csv")


if __name__ == "__main__":
    unittest.main()
