"""The check of the manual must notice what it is there to notice."""

import tempfile
import unittest
from pathlib import Path

from outputs import agrees
from pages import read_page
from reading import Reader


class Check(unittest.TestCase):
    def test_compares_output(self):
        for shown, printed, expected in (
            ("x = 0.25,1", "x =  0.2500000000001,1", True),
            ("x = 0.25,1", "x = 0.25001,1", False),
            ("x = 0.25,1", "x = 0.25,2", False),
            ("x = 0.25", "x = -0.25", False),
            ("x = 0.25", "x = nan", False),
            ("0.036...,-7.2e-4...", "0.03602,-0.000723", True),
            ("0.036...", "0.038", False),
            ("a\n...\nd ...", "a\nb\nc\nd e", True),
            ("a\n...\nc", "a\nb\nc\nd", False),
            ("a\n...", "b\nc", False),
            ("", "a warning", False),
        ):
            with self.subTest(shown=shown, printed=printed):
                self.assertEqual(agrees(shown.splitlines(), printed.splitlines()), expected)

    def test_refuses_what_nothing_runs(self):
        root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (root / "unused.c").write_text("int a;\n")
        for text, fault in (
            ("Run\n\n    make\n", "must be fenced"),
            ("```\nmake\n```\n", "the kind of a block"),
            ("```ruby\nprint()\n```\n", "the kind of a block"),
            ("```c\nint a;\n", "has no end"),
            ("```sh\nmake\n```\n", "has this command: make"),
            ("Run `scripts/other`.\n", "has this command: scripts/other"),
            ("```text\ncontact run p\n```\n", "nothing runs this"),
            ("```console\ncontact run p\n```\n", "begins with $"),
            ("```output\n1\n```\n", "must follow a program"),
            ("```c file=a.c\nint a;\n```\n", "no later command"),
            ("```c from=unused.c\nint b;\n```\n", "not consecutive lines"),
            ("```c from=unused.c\nint a;\n```\n", "no test names"),
            ("[a](other.md)\n", "no file"),
            ("# A title\n[a](#a-title) [b](page.md#title)\n", "page.md#title leads to no heading"),
        ):
            with self.subTest(text):
                (root / "page.md").write_text(text)
                self.assertIn(fault, next(Reader(root).faults_of(read_page(root / "page.md"))))


if __name__ == "__main__":
    unittest.main()
