"""Writes the versions of a library's interface: the linker's list of exports, and the number that the library gives."""

from pathlib import Path
from xml.etree import ElementTree

from header import Header, HeaderError


def check_versions(header: Header, baseline: Path) -> None:
    """Refuses to move a function that scripts/abi has recorded to another version, or to add one to an old version."""
    symbols = ElementTree.parse(baseline).iter("elf-symbol")
    recorded = {symbol.attrib["name"]: int(symbol.attrib["version"].rpartition("_")[2]) for symbol in symbols}
    newest = max(recorded.values())
    for function in header.functions:
        name = function.name
        if name in recorded and function.since != recorded[name]:
            raise HeaderError(f"{name} is recorded in ABI {recorded[name]}, and cannot move to ABI {function.since}")
        if name not in recorded and function.since < max(newest, 2):
            raise HeaderError(
                f'{name} is new, so its comment needs "Since ABI N." The newest recorded version is {newest}. '
                f"If that has been released, N is {newest + 1}"
            )


def version_script(header: Header) -> list[str]:
    """One node for each version, which has the functions that the version added."""
    node = header.name.upper()
    lines = [f"/* {header.notice} */"]
    for version in range(1, header.abi_version + 1):
        names = [function.name for function in header.functions if function.since == version]
        if not names:
            raise HeaderError(f"{header.name}.h has ABI {header.abi_version}, but no function of ABI {version}")
        lines += [f"{node}_{version} {{", "  global:", *(f"    {name};" for name in names)]
        lines += ["  local: *;", "};"] if version == 1 else [f"}} {node}_{version - 1};"]
    return lines


def version_header(header: Header) -> list[str]:
    return [
        f"// {header.notice}",
        "#pragma once",
        "",
        f"// What {header.name}_abi_version returns.",
        f"inline constexpr int kAbiVersion = {header.abi_version};",
    ]
