"""The nodes of up to eight segments, with the Chebyshev polynomials in w = v / v_lso at each. Compiled.

Taking each step of a formula for many nodes keeps the processor busier than finishing one segment at a time.
"""

import cython

from pycbc_chebyshev.vectors import aligned_array

if not cython.compiled:
    from pycbc_chebyshev.vectors import (
        Numbers,
        after,
        fill_chebyshev_basis,
        numbers_of,
        sum_each_block,
        take_exponentials,
        take_logs,
    )


class Batch:
    """It holds 64 nodes, and an even number of polynomials for each."""

    def __init__(self, polynomials: cython.int) -> None:
        self._polynomials, self._array = polynomials, aligned_array(64 * (2 + polynomials))
        self.w = numbers_of(self._array)
        self.log_w, self._basis = after(self.w, 64), after(self.w, 128)

    def place(self, y: Numbers, segments: cython.int, stretch: float) -> None:
        """Take as many of the segments as fit, at w³ = stretch × y."""
        self.segments = segments = min(segments, 8)
        for node in range(8 * segments):
            # At the last stable orbit itself a test mass's curvature is zero, or by rounding just below.
            self.w[node] = min(y[node] * stretch, 1 - 1e-9)
        take_logs(self.log_w, self.w, segments)
        for node in range(8 * segments):
            self.log_w[node] /= 3
        take_exponentials(self.w, self.log_w, segments)
        for segment in range(segments):
            fill_chebyshev_basis(self.basis(segment), after(self.w, 8 * segment), self._polynomials)

    def basis(self, segment: cython.int) -> Numbers:
        return after(self._basis, 8 * self._polynomials * segment)

    def sum_series(self, values: Numbers, terms: Numbers, count: cython.int) -> None:
        sum_each_block(values, terms, self._basis, count, self.segments, self._polynomials)
