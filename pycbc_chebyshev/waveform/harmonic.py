"""The tables that a model hands to the kernel. Compiled."""

import cython

if not cython.compiled:
    from pycbc_chebyshev.inspiral.pieces import Pieces


class Harmonic:
    """Pieces in y, which is proportional to f and has its last edge at f_end. Above that h+ is zero, and below it

        Σ_i plus[i] amplitudes[i](y) exp(2πi (phase_scale phase(y) + phase_offset + phase_slope y)).

    h× is the same with `cross`. There is one real amplitude, or up to four complex ones.
    """

    def __init__(
        self, f_end: float, pieces: Pieces, phase_scale: float, phase_offset: float, phase_slope: float
    ) -> None:
        self.f_end, self.pieces = f_end, pieces
        self.phase_scale, self.phase_offset, self.phase_slope = phase_scale, phase_offset, phase_slope
        if not cython.compiled:
            self.plus, self.cross = [0j] * 4, [0j] * 4

    def weigh(self, amplitude: cython.int, plus: cython.doublecomplex, cross: cython.doublecomplex) -> None:
        self.plus[amplitude], self.cross[amplitude] = plus, cross
