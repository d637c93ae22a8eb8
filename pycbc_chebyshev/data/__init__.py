"""Chebyshev tables written by the scripts in tools/. Each file's `provenance` entry says how it was made."""

from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray


@cache
def load_table(name: str, entry: str = "coefficients") -> NDArray[Any]:
    """Return one array of a shipped table, read-only."""
    with files(__name__).joinpath(f"{name}.npz").open("rb") as stream, np.load(stream) as archive:
        values: NDArray[Any] = archive[entry]
    values.flags.writeable = False
    return values
