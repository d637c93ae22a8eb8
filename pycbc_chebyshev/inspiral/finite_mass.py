"""What PN theory adds to the test-mass phase, for two black holes with aligned spins.

The PN phase is Ψ = 3 / (128 η v⁵) Σ p_kj v^k ln^j v. Its limit η → 0 is already in the Teukolsky phase, to all
orders, so only the rest is added. The p_kj follow from the binding energy and the flux, known to 4PN

- without spin: Blanchet, Faye, Henry, Larrouturou & Trestini, arXiv:2304.11185;
- linear and quadratic in spin: Cho, Porto & Yang, arXiv:2201.05138;
- cubic in spin: Marsat, arXiv:1411.4118;
- quartic in spin: Siemonsen, Steinhoff & Vines, arXiv:1712.08603.

4PN is the last complete order: 4.5PN is known only without spin.
The horizons absorb at 2.5PN, where each body's term is the test-mass one times the cube of its mass fraction.
"""

from math import log, pi
from operator import sub

import numpy as np

from pycbc_chebyshev.arrays import Floats

# (k, j). The terms v⁵ and v⁸ only shift phase and time, and v⁶ ln v does not depend on η.
TERMS = ((2, 0), (3, 0), (4, 0), (5, 1), (6, 0), (7, 0), (8, 1), (8, 2))

_LINEAR_4PN = (
    680712846248317 / 42247941120
    - 109295 / 224 * pi**2
    + 3911888 / 1323 * np.euler_gamma
    + 9964112 / 1323 * log(2)
    - 78975 / 49 * log(3)
)


def phase_coefficients(fraction2: float, spin1: float, spin2: float) -> list[float]:
    """Return p_kj less its value for a test mass. fraction2 is the smaller body's share of the total mass."""
    finite, limit = _pn_coefficients(fraction2, spin1, spin2), _pn_coefficients(0.0, spin1, spin1)
    return list(map(sub, finite, limit))


def basis_function(y: Floats, k: int, j: int) -> Floats:
    """Return w^(k-5) ln^j w at w = v / v_lso, less its tangent at y = 1, so that the last stable orbit stays t = 0."""
    value, slope = float(j == 0), ((k - 5) / 3, 1 / 3, 0.0)[j]
    return y ** ((k - 5) / 3) * (np.log(y) / 3) ** j - value - slope * (y - 1)


def basis_weights(coefficients: list[float], v_lso: float) -> list[float]:
    """Return the weight of each basis function in v_lso⁵ ηΨ."""
    weights = [3 / 128 * p * v_lso**k for p, (k, _) in zip(coefficients, TERMS, strict=True)]
    # ln² v = ln² w + 2 ln v_lso ln w + a constant.
    weights[TERMS.index((8, 1))] += 2 * log(v_lso) * weights[TERMS.index((8, 2))]
    return weights


def _pn_coefficients(x2: float, spin1: float, spin2: float) -> tuple[float, ...]:
    """Return p_kj without the parts that depend on neither η nor spin."""
    x1 = 1 - x2
    eta, delta = x1 * x2, x1 - x2
    eta2, eta3 = eta * eta, eta * eta * eta
    # The symmetric and antisymmetric spins, and the products in which they appear.
    s, a = (spin1 + spin2) / 2, (spin1 - spin2) / 2
    da, ss, dsa, aa = delta * a, s * s, delta * s * a, a * a
    absorption = x1**3 * spin1 * (1 + 3 * spin1**2) + x2**3 * spin2 * (1 + 3 * spin2**2)
    return (
        55 / 9 * eta,
        113 / 3 * da + (113 / 3 - 76 / 3 * eta) * s,
        (27145 / 504 * eta + 3085 / 72 * eta2)
        + ((-405 / 8 + 5 / 2 * eta) * ss - 405 / 4 * dsa + (-405 / 8 + 200 * eta) * aa),
        -65 / 3 * pi * eta
        + (-732985 / 756 + 24260 / 27 * eta + 340 / 3 * eta2) * s
        + (-732985 / 756 - 140 / 3 * eta) * da
        - 10 / 3 * absorption,
        ((-15737765635 / 3048192 + 2255 / 12 * pi**2) * eta + 76055 / 1728 * eta2 - 127825 / 1296 * eta3)
        + pi * (2270 / 3 * da + (2270 / 3 - 520 * eta) * s)
        + (75515 / 288 - 232415 / 504 * eta + 1255 / 9 * eta2) * ss
        + (75515 / 144 - 8225 / 18 * eta) * dsa
        + (75515 / 288 - 263245 / 252 * eta - 480 * eta2) * aa,
        pi * (378515 / 1512 * eta - 74045 / 756 * eta2)
        + (-25150083775 / 3048192 + 10566655595 / 762048 * eta - 1042165 / 3024 * eta2 + 5345 / 36 * eta3) * s
        + (-25150083775 / 3048192 + 26804935 / 6048 * eta - 1985 / 48 * eta2) * da
        + pi * ((-815 / 2 + 30 * eta) * ss - 815 * dsa + (-815 / 2 + 1600 * eta) * aa)
        + ((14585 / 24 - 475 / 6 * eta + 100 / 3 * eta2) * s + (14585 / 8 - 215 / 2 * eta) * da) * ss
        + ((14585 / 8 - 7270 * eta + 80 * eta2) * s + (14585 / 24 - 2380 * eta) * da) * aa,
        (_LINEAR_4PN * eta + (-7510073635 / 3048192 + 11275 / 144 * pi**2) * eta2)
        + (-1292395 / 12096 + 5975 / 96 * eta) * eta3
        + pi * (-233915 / 56 + 3970375 / 756 * eta - 19655 / 63 * eta2) * s
        + pi * (-233915 / 56 + 99185 / 84 * eta) * da
        + (4023088585 / 6096384 + 1926964265 / 1524096 * eta + 222955 / 6048 * eta2 - 46495 / 216 * eta3) * ss
        + (4023088585 / 3048192 + 4412285 / 2016 * eta + 31535 / 432 * eta2) * dsa
        + (4023088585 / 6096384 - 62246795 / 36288 * eta - 18751735 / 6048 * eta2 + 950 / 3 * eta3) * aa
        + ((12005 / 96 - 245 / 12 * eta + 5 / 6 * eta2) * ss + (12005 / 24 - 245 / 6 * eta) * dsa) * ss
        + (12005 / 16 - 12005 / 4 * eta + 80 * eta2) * ss * aa
        + ((12005 / 24 - 1960 * eta) * dsa + (12005 / 96 - 980 * eta + 1920 * eta2) * aa) * aa,
        1955944 / 1323 * eta,
    )
