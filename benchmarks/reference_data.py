"""Others' data, and the tests' code that compares with it."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs" / "images"
sys.path.insert(0, str(ROOT / "tests"))
import references  # noqa: E402

__all__ = ["IMAGES", "ROOT", "reference_folder", "references"]


def reference_folder() -> Path:
    if not (folder := os.environ.get("PYCBC_CHEBYSHEV_REFERENCE")):
        raise SystemExit("This needs others' data: set PYCBC_CHEBYSHEV_REFERENCE, as docs/development.md describes.")
    return Path(folder)
