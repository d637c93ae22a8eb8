"""Where a phase and some amplitudes stand in an array, as piecewise polynomials on shared edges. Compiled."""

import cython
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pycbc_chebyshev.arrays import Complexes, Floats
from pycbc_chebyshev.vectors import Storage

# The place of a phase that is zero.
NO_PHASE = -1


class Pieces:
    """A segment has nine terms of the phase, and either nine of one real amplitude or 16 of each complex shape.

    A shape's eight real parts come first. From one segment's amplitudes to the next is `stride` numbers.
    """

    def __init__(self, storage: Storage, segments: cython.int, edges_at: cython.int, phase_at: cython.int) -> None:
        self.storage, self.segments, self.edges_at, self.phase_at = storage, segments, edges_at, phase_at
        self.amplitudes_at = self.shape_count = self.stride = 0

    def with_amplitudes(self, at: cython.int, shape_count: cython.int, stride: cython.int) -> "Pieces":
        """A count of 0 means the real amplitude."""
        self.amplitudes_at, self.shape_count, self.stride = at, shape_count, stride
        return self

    @property
    def edges(self) -> Floats:
        return np.frombuffer(self.storage)[self.edges_at : self.edges_at + self.segments + 1]

    @property
    def phase(self) -> Floats | None:
        """By segment and power."""
        return None if self.phase_at == NO_PHASE else self._terms(self.phase_at, 9, 9)

    @property
    def amplitudes(self) -> list[Floats | Complexes]:
        """Each by segment and power."""
        if not self.shape_count:
            return [self._terms(self.amplitudes_at, 9, self.stride)]
        shapes = [self._terms(self.amplitudes_at + 16 * shape, 16, self.stride) for shape in range(self.shape_count)]
        return [parts[:, :8] + 1j * parts[:, 8:] for parts in shapes]

    def _terms(self, first: int, count: int, stride: int) -> Floats:
        return sliding_window_view(np.frombuffer(self.storage)[first:], count)[::stride][: self.segments]
