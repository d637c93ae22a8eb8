"""The tables that a model hands to the kernel."""

from collections.abc import Sequence
from typing import NamedTuple

from pycbc_chebyshev.arrays import Complexes, Floats

Polarisations = tuple[complex, complex]


class Harmonic(NamedTuple):
    """Piecewise polynomials in y, on shared edges. y is proportional to f, and the last edge is at f_end.

    Polarisation j is zero above f_end, and below it

        Σ_i weights[i][j] amplitudes[i](y) exp(2πi (phase_scale phase(y) + phase_offset + phase_slope y)).
    """

    f_end: float
    edges: Floats
    phase: Floats | None
    phase_scale: float
    phase_offset: float
    phase_slope: float
    amplitudes: Floats | Complexes
    """One real function, or up to four complex ones that are a degree lower, by function, segment and power."""
    weights: Sequence[Polarisations]
