"""The spin-weighted harmonics, against LAL's."""

import lal
import numpy as np
import pytest

from pycbc_chebyshev.flux.multipoles import MODES
from pycbc_chebyshev.waveform.projection import harmonic_terms


@pytest.mark.parametrize("inclination", [-1.0, 0.0, 0.4, np.pi / 2, 2.9, np.pi, 5.0])
def test_every_mode_with_either_sign(inclination):
    k = np.arange(11)
    products = np.cos(inclination / 2) ** (10 - k) * np.sin(inclination / 2) ** k
    for ell, m in [(ell, sign * m) for ell, m in MODES for sign in (1, -1)]:
        expected = lal.SpinWeightedSphericalHarmonic(inclination, 0.0, -2, ell, m)
        assert harmonic_terms(ell, m) @ products == pytest.approx(expected, abs=1e-14)
