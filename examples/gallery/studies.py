"""Runs the whole studies of docs/gallery.md, by the very command lines that the page shows."""

import os
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

DOCS = Path(__file__).resolve().parents[2] / "docs"

Rows = NDArray[Any]  # with a field for each column


def rows_of(study: str, program: Path) -> Rows:
    """Of the command line that writes STUDY.csv, with this program as `contact`."""
    page = (DOCS / "gallery.md").read_text(encoding="utf-8").replace("\\\n", "")
    (command,) = re.findall(rf"^\$ (.*--output {study}\.csv)$", page, re.MULTILINE)
    environment = os.environ | {"PATH": f"{program.resolve().parent}:{os.environ['PATH']}"}
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder, env=environment, check=True)
        rows: Rows = np.genfromtxt(
            Path(folder, f"{study}.csv"), delimiter=",", names=True, dtype=None, encoding="utf-8"
        )
    return rows
