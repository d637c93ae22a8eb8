"""The tables that a model hands to the kernel."""

from typing import NamedTuple

from pycbc_chebyshev.arrays import Floats


class Harmonic(NamedTuple):
    """One chirp, as piecewise polynomials in y = f / f_end on shared edges. It is zero above f_end.

    With the carrier c = exp(2πi (phase_scale phase(y) + phase_offset)), polarisation j is

        weights[j] amplitude(y) c                              without shapes,
        weights[j] √max(amplitude(y), 0) shapes[j](y) c        with them.
    """

    f_end: float
    edges: Floats
    phase: Floats
    phase_scale: float
    phase_offset: float
    amplitude: Floats
    weights: tuple[complex, complex]
    shapes: Floats | None = None
    """The real and the imaginary part for plus, then for cross."""
