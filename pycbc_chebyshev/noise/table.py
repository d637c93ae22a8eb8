"""A noise curve as it stands in a file."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycbc_chebyshev.common.arrays import Floats

# No detector works below this, and no curve of strain lies above it.
LOWEST_PLAUSIBLE_HZ = 1e-12


class Table(NamedTuple):
    path: Path
    frequencies: Floats
    values: Floats
    numbers: NDArray[np.int64]
    """Of each row's line or place in the file, from 1."""
    counted: str = "line"

    def place(self, row: int) -> str:
        return f"{self.counted} {self.numbers[row]}"

    def error(self, row: int, cause: str) -> ValueError:
        return ValueError(f"{self.path}, {self.place(row)}: {cause}")

    def take(self, rows: slice | NDArray[np.bool_]) -> "Table":
        return self._replace(frequencies=self.frequencies[rows], values=self.values[rows], numbers=self.numbers[rows])

    def ascending(self) -> "Table":
        """Return the rows in order of frequency, which must be the file's order or its reverse."""
        self._refuse_swapped_columns()
        for row in np.flatnonzero(~(np.isfinite(self.frequencies) & (self.frequencies >= 0)))[:1]:
            raise self.error(row, f"the frequency is {self.frequencies[row]}; it must be finite and not negative")
        repeated = (np.diff(self.frequencies) == 0) & (self.values[1:] == self.values[:-1])
        table = self.take(np.r_[True, ~repeated])
        steps = np.sign(np.diff(table.frequencies))
        direction = -1 if steps.sum() < 0 else 1
        for row in np.flatnonzero(steps != direction)[:1]:
            cause = "is out of order, neither ascending nor descending" if steps[row] else "repeats with another value"
            raise table.error(
                row + 1, f"the frequency {table.frequencies[row + 1]:g} Hz {cause} after {table.place(row)}"
            )
        return table.take(slice(None, None, direction))

    def _refuse_swapped_columns(self) -> None:
        finite = self.frequencies[np.isfinite(self.frequencies)]
        size_of_noise = len(finite) > 1 and 0 < finite.max() < LOWEST_PLAUSIBLE_HZ
        steps = np.sign(np.diff(finite))
        # A noise curve falls and then rises. One row out of place is another mistake.
        turns = min(np.sum(steps > 0), np.sum(steps < 0)) > 2
        if size_of_noise or (turns and looks_like_frequencies(self.values)):
            cause = "the columns seem swapped" if np.nanmax(self.values) > LOWEST_PLAUSIBLE_HZ else "none is in Hz"
            raise self.error(
                0,
                f"the frequencies would be {finite.min():.2g} to {finite.max():.2g} Hz, so {cause}: put the "
                "frequency first, or name the columns in a header",
            )


def looks_like_frequencies(column: Floats) -> bool:
    steps = np.diff(column)
    return bool(len(steps) and ((steps > 0).all() or (steps < 0).all()) and column.max() > LOWEST_PLAUSIBLE_HZ)
