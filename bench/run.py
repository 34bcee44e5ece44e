"""Runs the benchmark that docs/performance.md describes, and prints each figure beside its target."""

import shutil
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

import machine
from cache import Cache
from libcontact import ContactError, Library
from peers import NAMES
from report import Report, replace_parts, targets
from sections import kernel, other_paths, overheads, pairs, parallel, sizes, speed_ups, studies, variable_steps
from setting import Setting
from workloads import ALL, MODES

_DOCS = Path(__file__).resolve().parent.parent / "docs"
_SECTIONS: dict[str, Callable[[Setting], Report]] = {
    "ensembles": speed_ups.ensembles,
    "singles": speed_ups.singles,
    "tolerance": speed_ups.tolerance,
    "commands": variable_steps.commands,
    "checked": variable_steps.checked,
    "escapes": studies.escape_times,
    "watching": studies.watching,
    "kernel": kernel.kernel,
    "threads": parallel.threads,
    "ranks": parallel.ranks,
    "ready": sizes.ready,
    "scaling": sizes.scaling,
    "memory": sizes.memory,
    "pairs": pairs.pairs,
    "call": overheads.call,
    "subnormals": overheads.subnormals,
    "interpreter": other_paths.interpreter,
    "lifts": other_paths.lifts,
    "callbacks": other_paths.callbacks,
    "setup": overheads.setup,
}


def _parse() -> Namespace:
    parser = ArgumentParser(prog="scripts/bench", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"by default all of: {' '.join(_SECTIONS)}")
    add("--library", type=Path, required=True, help="the libcontact.so to measure; by default one is built")
    add("--released", type=Path, help="an earlier libcontact.so, which the section ensembles races as well")
    add("--native", type=Path, required=True, help=SUPPRESS)  # the module that scripts/bench has built from native/
    add("--output", type=Path, required=True, help="the folder for the peers and the results; by default build/bench")
    add("-w", "--workloads", nargs="+", choices=[workload.name for workload in ALL])
    add("-m", "--modes", nargs="+", choices=MODES)
    add("-e", "--errors", nargs="+", type=float)
    add("-p", "--peers", nargs="+", choices=list(NAMES))
    add("--methods", nargs="+", metavar="OPTIONS", help="the integrator options to try; '' is the default method")
    add("--rounds", type=int, default=7, help="the turns that each timing gets; by default 7")
    add("--shrink", type=int, help="divide the sizes of the sections escapes, ready, scaling and memory by this")
    add("-v", "--verbose", action="store_true", help="print every entry of every race, with its setting and error")
    add("--write-docs", action="store_true", help="put the results of a whole run into docs/performance.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(_SECTIONS):
        parser.error(f"there is no section {unknown.pop()}; the sections are {', '.join(_SECTIONS)}")
    if not all(value > 0 for value in [arguments.rounds, *(arguments.errors or []), arguments.shrink or 1]):
        parser.error("--errors, --rounds and --shrink must be positive")
    choices = ("sections", "workloads", "modes", "errors", "peers", "methods", "shrink")
    if arguments.write_docs and any(getattr(arguments, choice) for choice in choices):
        parser.error("--write-docs needs a whole run, so that all figures of the page are of one library")
    for library in (arguments.library, arguments.released):
        if library and not library.is_file():
            parser.error(f"there is no library {library}")
    return arguments


def main() -> None:
    arguments = _parse()
    output = arguments.output.resolve()
    library = Library(arguments.library.resolve(), arguments.native)
    setting = Setting(
        library=library,
        released=Library(arguments.released.resolve(), arguments.native) if arguments.released else None,
        cache=Cache(output / "cache", machine.processor() + library.native.versions),
        output=output,
        workloads=arguments.workloads or [workload.name for workload in ALL],
        modes=arguments.modes or list(MODES),
        errors=arguments.errors or [],
        peers=arguments.peers or list(NAMES),
        methods=arguments.methods or [],
        rounds=arguments.rounds,
        shrink=arguments.shrink or 1,
        verbose=arguments.verbose,
    )

    parts, digests, figures = {}, {}, []
    for name in arguments.sections or _SECTIONS:
        start = perf_counter()
        report = _SECTIONS[name](setting)
        print(f"The section {name} took {perf_counter() - start:.0f} s.", file=sys.stderr)
        parts[name] = report.text()
        digests[name] = report.digest or parts[name]
        figures += report.figures
        print(f"\n## {name}\n\n{parts[name]}\n", flush=True)
    parts |= {"machine": machine.describe(library), "targets": targets(figures)}
    print(f"## machine\n\n{parts['machine']}\n\n## targets\n\n{parts['targets']}")
    (output / "results.md").write_text("".join(f"## {name}\n\n{part}\n\n" for name, part in parts.items()), "utf-8")

    if arguments.write_docs:
        replace_parts(_DOCS / "performance.md", parts | digests)
        for mode in MODES:
            shutil.copy(output / f"work_precision_{mode}.png", _DOCS / "images")


if __name__ == "__main__":
    try:
        main()
    except ContactError as error:
        sys.exit(f"libcontact: {error}")
