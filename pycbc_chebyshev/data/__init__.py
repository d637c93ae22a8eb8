"""Chebyshev tables written by tools/build_tables.py. Each file's `provenance` entry says how it was made."""

from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray


@cache
def load_table(name: str) -> NDArray[Any]:
    """Return a shipped table's coefficients, read-only."""
    with files(__name__).joinpath(f"{name}.npz").open("rb") as stream, np.load(stream) as archive:
        coefficients: NDArray[Any] = archive["coefficients"]
    coefficients.flags.writeable = False
    return coefficients
