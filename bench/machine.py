"""The hardware and the versions that the figures belong to."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from libcontact import Library, Problem, make_stepper
from report import table
from workloads import MEMBERS


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo").read_text(encoding="utf-8")
    fields = dict(re.findall(r"^(model name|cpu family|model)\s*: (.*)$", cpuinfo, re.MULTILINE))
    if len(fields) < 3:
        return platform.machine()
    virtual = ", virtual" if " hypervisor" in cpuinfo else ""
    return f"{fields['model name']} (family {fields['cpu family']}, model {fields['model']}{virtual})"


def describe(library: Library) -> str:
    backend = make_stepper(library, Problem(1, "p^2/2 + x^4"), members=MEMBERS).described("backend")
    rows = [
        ["Processor", f"{processor()}, {os.cpu_count()} cores"],
        ["System", platform.freedesktop_os_release()["PRETTY_NAME"]],
        ["libcontact's back end", backend],
        ["Peers", f"heyoka {version('heyoka')}; {library.native.versions}"],
    ]
    return table(["Part", "As measured"], "ll", rows)
