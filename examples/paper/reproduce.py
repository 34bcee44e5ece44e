"""Repeats the numerical experiments of arXiv:2605.09103, and prints each claim beside what is measured.

The exit status is 1 if a measurement does not support its verdict, or cannot be taken.
"""

import argparse
import sys
from pathlib import Path

import double_well
import oscillator
import van_der_pol
from claims import table
from libcontact import ContactError, Library


def reproduce(library: Library, output: Path | None) -> list[str]:
    """Returns the statements of the claims that failed."""
    if output is not None:
        output.mkdir(parents=True, exist_ok=True)
    damped = oscillator.measure(library)
    forced = van_der_pol.measure(library, for_plots=output is not None)
    wells = double_well.measure(library, for_plots=output is not None)
    sections = {
        "Damped oscillator": oscillator.claims(damped),
        "Van der Pol": van_der_pol.claims(forced),
        "Double well": double_well.claims(wells),
    }
    print(table(sections))
    if output is not None:
        import plots  # Only a run that draws needs matplotlib.

        (output / "claims.md").write_text(table(sections), encoding="utf-8")
        plots.write(output, damped, forced, wells)
        print(f"The table and the plots are in {output}")
    return [claim.statement for claims in sections.values() for claim in claims if not claim.met]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="the path of libcontact.so")
    parser.add_argument("output", type=Path, nargs="?", help="a folder for plots and table; without it, only assert")
    arguments = parser.parse_args()
    try:
        failed = reproduce(Library(arguments.library.resolve()), arguments.output)
    except (ArithmeticError, ContactError, OSError) as error:
        sys.exit(f"{parser.prog}: {error}")
    if failed:
        sys.exit("\n".join(f"FAILED: {statement}" for statement in failed))


if __name__ == "__main__":
    main()
