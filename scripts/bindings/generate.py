"""Says which file is written from which header, and writes or checks them. The head of scripts/generate explains it."""

import argparse
import sys
from pathlib import Path

import exports
import fortran
import julia
import python
from header import HeaderError, read_header

TOP = Path(__file__).resolve().parents[2]


def generated_files() -> dict[str, list[str]]:
    """The lines of each file, by its path in the project."""
    core = read_header(TOP / "include/contact/contact.h")
    mpi = read_header(TOP / "include/contact/contact_mpi.h")
    files = {
        "capi/fortran/raw.f90": fortran.modules(core),
        "capi/mpi/raw.f90": fortran.modules(mpi),
        "capi/julia/src/raw.jl": julia.source(core),
        "capi/python/src/contact/_raw.py": python.source(core),
    }
    for header, folder in ((core, "capi"), (mpi, "capi/mpi")):
        exports.check_versions(header, TOP / folder / "baseline.abi")
        files[f"{folder}/exports.map"] = exports.version_script(header)
        files[f"{folder}/abi_version.hpp"] = exports.version_header(header)
    return files


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/generate")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is out of date")
    only_checks = parser.parse_args().check
    try:
        files = generated_files()
    except HeaderError as error:
        print(error, file=sys.stderr)
        return 1

    status = 0
    for name, lines in files.items():
        path, content = TOP / name, "".join(f"{line}\n" for line in lines).encode()
        if path.exists() and path.read_bytes() == content:
            continue
        if only_checks:
            print(f"{name} is out of date; run scripts/generate", file=sys.stderr)
            status = 1
        else:
            path.write_bytes(content)
            print(f"Wrote {name}")
    return status


if __name__ == "__main__":
    sys.exit(main())
