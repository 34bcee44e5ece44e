"""Runs the blocks of a page as a user would."""

import os
import re
import shlex
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from outputs import agrees
from pages import Block, Page, commands_of

# The commands of the manual, and the variables that hold the build's own for them, with their flags.
TOOLS = {
    "cc": ("CC", "CFLAGS"),
    "c++": ("CXX", "CXXFLAGS"),
    "gfortran": ("FC", "FFLAGS"),
}
TOOLS |= {"julia": ("JULIA", ""), "python3": ("PYTHON", "")}

STRICT = "-Wall -Wextra -Werror"
LINK = "$(pkg-config --cflags --libs {}) -lm -o sample && ./sample"
PROGRAMS = {
    "c": ("sample.c", f"cc -std=c99 -pedantic {STRICT} sample.c {LINK.format('contact')}"),
    "cpp": ("sample.cpp", f"c++ -std=c++17 {STRICT} sample.cpp {LINK.format('contact')}"),
    "fortran": ("sample.f90", f"gfortran sample.f90 {LINK.format('contact-fortran')}"),
    "julia": ("sample.jl", 'julia --project="$PREFIX/share/contact/julia" sample.jl'),
    "python": ("sample.py", 'PYTHONPATH="$PREFIX/share/contact/python" python3 sample.py'),
}
PATIENCE = 120  # seconds
MOST_LINES_TOLD = 30


class Installation:
    """A build under a prefix that has been moved, and a shell that is set up for it as the manual says."""

    def __init__(self, build: Path, folder: Path) -> None:
        self.folder = folder
        self.tally: Counter[str] = Counter()
        prefix = folder / "prefix"
        subprocess.run(["cmake", "--install", build, "--prefix", folder / "first"], check=True, capture_output=True)
        (folder / "first").rename(prefix)
        libraries = next(prefix.rglob("libcontact.so")).parent

        tools = folder / "tools"
        tools.mkdir()
        self.missing = {tool for tool, (variable, _) in TOOLS.items() if not os.environ.get(variable)}
        for tool in TOOLS.keys() - self.missing:
            variable, flags = TOOLS[tool]
            words = f"{shlex.quote(os.environ[variable])} {os.environ.get(flags, '')}"
            words += " --startup-file=no" if tool == "julia" else ""
            (tools / tool).write_text(f'#!/bin/sh\nPATH={shlex.quote(os.environ["PATH"])} exec {words} "$@"\n')
            (tools / tool).chmod(0o755)

        # The command must find its library without help.
        subprocess.run([prefix / "bin/contact", "--version"], check=True, capture_output=True)
        self.environment = os.environ | {
            "PREFIX": str(prefix),
            "PATH": f"{prefix / 'bin'}:{tools}:{os.environ['PATH']}",
            "PKG_CONFIG_PATH": str(libraries / "pkgconfig"),
            "CMAKE_PREFIX_PATH": str(prefix),
            # The colon keeps the compiled standard library of a newer Julia in reach.
            "JULIA_DEPOT_PATH": f"{folder / 'depot'}:",
            "LC_ALL": "C.UTF-8",
        }
        # A newer Julia prints a notice when it precompiles a package, so that is done before the samples.
        if "julia" not in self.missing:
            command = [str(tools / "julia"), f"--project={prefix}/share/contact/julia", "-e", "using Contact"]
            subprocess.run(command, env=self.environment, check=True, capture_output=True)

    def faults_of(self, command: str, shown: list[str], folder: Path) -> Iterator[str]:
        if lacking := self.missing & set(re.findall(r"(?:^|[;&|] *)(?:\w+=\S* +)*([\w+]+)", command)):
            self.tally[f"skipped for want of {min(lacking)}"] += 1
            return
        self.tally["run"] += 1
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            cwd=folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=PATIENCE,
            check=False,
        )
        printed = done.stdout.splitlines()
        is_to_fail = any(re.match(r"contact: (?!note:)", line) for line in shown)
        if (done.returncode != 0) != is_to_fail or not agrees(shown, printed):
            if len(printed) > MOST_LINES_TOLD:
                printed[MOST_LINES_TOLD // 2 : -MOST_LINES_TOLD // 2] = ["..."]
            yield "\n    ".join([f"{command}\n  exits with {done.returncode}, and prints:", *printed])


def commands_for(block: Block, following: list[Block], folder: Path) -> list[tuple[str, list[str]]]:
    """With what each is to print. Saves the files that they need."""
    if "file" in block.attributes:
        (folder / block.attributes["file"]).write_text(block.text, encoding="utf-8")
    if block.attributes:
        return []
    if block.kind in PROGRAMS:
        name, command = PROGRAMS[block.kind]
        (folder / name).write_text(block.text, encoding="utf-8")
        return [(command, following[0].lines if following and following[0].kind == "output" else ["..."])]
    if block.kind == "formula":
        return [(f"contact explain {shlex.quote(line)}", ["..."]) for line in block.lines]
    return commands_of(block) if block.kind == "console" else []


def run_page(page: Page, installation: Installation) -> Iterator[str]:
    folder = Path(tempfile.mkdtemp(dir=installation.folder))
    for index, block in enumerate(page.blocks):
        for command, shown in commands_for(block, page.blocks[index + 1 :], folder):
            yield from (page.fault(block.line, fault) for fault in installation.faults_of(command, shown, folder))
