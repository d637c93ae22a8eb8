"""The spin-weighted harmonics, against LAL's."""

import lal
import numpy as np
import pytest

from pycbc_chebyshev.flux.multipoles import MODES
from pycbc_chebyshev.series.wigner import spin_weighted_harmonic


@pytest.mark.parametrize("inclination", [-1.0, 0.0, 0.4, np.pi / 2, 2.9, np.pi, 5.0])
def test_every_mode_with_either_sign(inclination):
    for ell, m in [(ell, sign * m) for ell, m in MODES for sign in (1, -1)]:
        expected = lal.SpinWeightedSphericalHarmonic(inclination, 0.0, -2, ell, m)
        assert spin_weighted_harmonic(-2, ell, m, inclination) == pytest.approx(expected, abs=1e-14)
