"""How much of each mode reaches the observer in each polarisation.

With h+ - i h× = Σ ₋₂Y_lm h_lm and h_l,-m = (-1)^l h*_lm, positive frequencies get, from h*_lm with m > 0,

    h+ = [(-1)^l Y_l,-m + Y_lm] / 2,    h× = i [(-1)^l Y_l,-m - Y_lm] / 2.
"""

import math

import numpy as np

from pycbc_chebyshev.arrays import Complexes
from pycbc_chebyshev.flux.multipoles import MODES, newtonian_coefficient, spin_weighted_harmonic
from pycbc_chebyshev.waveform.model import Modes

# A harmonic of degree l is a trigonometric polynomial of that degree in the inclination.
_MAX_L = MODES[-1][0]
_WAVENUMBERS = 1j * np.arange(-_MAX_L, _MAX_L + 1)
_INCLINATIONS = np.linspace(0, math.tau, len(_WAVENUMBERS), endpoint=False)


class Projection:
    """Sums modes of equal |m|, which share a phase. The highest |m| comes first."""

    def __init__(self, modes: Modes) -> None:
        self.modes = [(ell, m) for ell, m in MODES if {(ell, m), (ell, -m)} & modes]
        self.orders = sorted({m for _, m in self.modes}, reverse=True)
        samples = np.zeros((len(self.orders), 2, len(self.modes), len(_INCLINATIONS)), complex)
        for column, (ell, m) in enumerate(self.modes):
            direct, mirrored = (
                np.array([spin_weighted_harmonic(-2, ell, signed, angle) for angle in _INCLINATIONS])
                * ((ell, signed) in modes)
                for signed in (m, -m)
            )
            mirrored = (-1) ** ell * mirrored
            # IMRPhenomXHM's observer is at azimuth π/2, with the polarisation basis turned by a quarter.
            factor = -(1j**m) * newtonian_coefficient(ell, m).conjugate() / 2
            samples[self.orders.index(m), :, column] = factor * (mirrored + direct), 1j * factor * (mirrored - direct)
        self._fourier = samples @ np.exp(-np.outer(_INCLINATIONS, _WAVENUMBERS)) / len(_INCLINATIONS)

    def weights(self, inclination: float) -> Complexes:
        """Return the weight of each conjugate mode, indexed by |m|, polarisation and mode."""
        return np.asarray(self._fourier @ np.exp(inclination * _WAVENUMBERS))
