"""Runs every sample and command of README.md and docs/*.md against an installed build, and follows their links.

Every block is fenced, at the margin, and names its kind. Each page runs from top to bottom in an empty folder.

  c, cpp, fortran         A whole program. It is built through pkg-config with warnings as errors, and must exit with 0.
  julia, python           A whole program too, which is run with the installed package.
  output                  What the program in the block before prints.
  KIND file=NAME          Saved as NAME, and not run. A later console block of the page must name it.
  KIND from=PATH          Not run. It must be consecutive lines of PATH, indentation aside, and a CMakeLists.txt or a
                          test script must name that file. For fragments, and for programs that are slow or need MPI.
  console                 Lines "$ COMMAND", continued by a backslash, each followed by all that it prints on both
                          streams. Bash runs it with the prefix on its paths. It must succeed, unless its output has a
                          line "contact: ..." that is not a note, and then it must fail.
  sh                      Commands for a checkout, or for root. Not run. Each must be a line of .ci/run, or be in
                          elsewhere.toml with the file that runs it, or the reason why CI cannot. The same holds for
                          inline code that starts with scripts/ or .ci/.
  formula                 A Hamiltonian on each line, which `contact explain` must accept.
  text, math              No code: equations, diagrams and messages. A line that looks like a command fails.

In shown output, a line "..." stands for any lines, and "..." within a line for any text. Numbers agree to 1e-9,
relative to the larger of 1 and their size, or to their last digit if "..." follows it.

A relative link must lead to a file, and its #anchor to a heading. The README must link every page.

CC, CXX, FC, JULIA and PYTHON name the compilers, and CFLAGS, CXXFLAGS and FFLAGS hold the build's sanitizers. FFLAGS
also holds the warnings, which differ by compiler. A language whose compiler is empty is skipped.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from pages import read_page
from reading import Reader
from running import Installation, run_page

ROOT = Path(__file__).resolve().parents[2]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    mode = parser.add_mutually_exclusive_group(required=True)
    mode.add_argument("--build", type=Path, help="the build to install and run against")
    mode.add_argument("--static", action="store_true", help="run nothing")
    parser.add_argument("pages", type=Path, nargs="*", help="by default all")
    arguments = parser.parse_args()

    paths = [path.resolve() for path in arguments.pages] or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    pages = [read_page(path) for path in paths]
    reader = Reader(ROOT)
    faults = [fault for page in pages for fault in reader.faults_of(page)]
    if not arguments.pages:
        faults += reader.faults_of_whole(pages)
    if arguments.build:
        with tempfile.TemporaryDirectory() as folder:
            installation = Installation(arguments.build.resolve(), Path(folder))
            faults += [fault for page in pages for fault in run_page(page, installation)]
            print(", ".join(f"{count} {what}" for what, count in sorted(installation.tally.items())))
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
