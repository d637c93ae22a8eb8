"""Others' data, and the tests' code that compares with it."""

import os
import sys
from pathlib import Path

from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))
import references  # noqa: E402

__all__ = ["ROOT", "reference_folder", "references", "save_for_docs"]


def reference_folder() -> Path:
    if not (folder := os.environ.get("PYCBC_CHEBYSHEV_REFERENCE")):
        raise SystemExit("This needs others' data: set PYCBC_CHEBYSHEV_REFERENCE, as docs/development.md describes.")
    return Path(folder)


def save_for_docs(figure: Figure, name: str) -> None:
    figure.savefig(ROOT / "docs" / "images" / name, dpi=130, metadata={"Software": None})
