"""The PN binding energy and flux of two black holes, from which the tests derive the phase.

Series are arrays indexed by the powers of v and of ln v. The coefficients are those collected in PNpedia
(D. Trestini and others) from arXiv:2304.11185, 2201.05138, 1411.4118 and 1712.08603.
"""

from math import log, pi

import numpy as np
from scipy.signal import convolve2d

SHAPE = (10, 3)
GAMMA = np.euler_gamma


def _variables(x2, spin1, spin2):
    x1 = 1 - x2
    s, sigma = x1**2 * spin1 + x2**2 * spin2, x2 * spin2 - x1 * spin1
    return x1 * x2, s, (x1 - x2) * sigma, sigma**2


def energy(x2, spin1, spin2):
    """E over its Newtonian value."""
    n, s, d, q = _variables(x2, spin1, spin2)
    e = np.zeros(SHAPE)
    e[0, 0] = 1
    e[2, 0] = -3 / 4 - n / 12
    e[3, 0] = 14 / 3 * s + 2 * d
    e[4, 0] = -27 / 8 + 19 / 8 * n - n**2 / 24 - 4 * s**2 - 4 * s * d + (4 * n - 1) * q
    e[5, 0] = s * (11 - 61 / 9 * n) + d * (3 - 10 / 3 * n)
    e[6, 0] = -675 / 64 + (34445 / 576 - 205 / 96 * pi**2) * n - 155 / 96 * n**2 - 35 / 5184 * n**3
    e[6, 0] += s**2 * (10 / 3 * n - 25 / 9) + s * d * 10 / 3 * (1 + n) + q * (5 / 2 - 15 / 2 * n - 10 / 3 * n**2)
    e[7, 0] = s * (135 / 4 - 367 / 4 * n + 29 / 12 * n**2) + d * (27 / 4 - 39 * n + 5 / 4 * n**2)
    e[7, 0] += -8 * s**3 - 16 * s**2 * d + s * q * (40 * n - 10) + d * q * (8 * n - 2)
    e[8, 0] = -3969 / 128 + (-123671 / 5760 + 896 / 15 * GAMMA + 9037 / 1536 * pi**2 + 1792 / 15 * log(2)) * n
    e[8, 0] += (-498449 / 3456 + 3157 / 576 * pi**2) * n**2 + 301 / 1728 * n**3 + 77 / 31104 * n**4
    e[8, 0] += s**2 * (-77 / 3 + 2380 / 27 * n - 7 / 18 * n**2) + s * d * (-7 / 2 + 1267 / 18 * n - 7 / 18 * n**2)
    e[8, 0] += q * (21 / 8 + 21 / 8 * n - 1309 / 24 * n**2 + 7 / 18 * n**3)
    e[8, 1] = 896 / 15 * n
    return e


def flux(x2, spin1, spin2):
    """The flux to infinity over its Newtonian value."""
    n, s, d, q = _variables(x2, spin1, spin2)
    f = np.zeros(SHAPE)
    f[0, 0] = 1
    f[2, 0] = -1247 / 336 - 35 / 12 * n
    f[3, 0] = 4 * pi - 4 * s - 5 / 4 * d
    f[4, 0] = -44711 / 9072 + 9271 / 504 * n + 65 / 18 * n**2 + 8 * s**2 + 8 * s * d + (33 / 16 - 8 * n) * q
    f[5, 0] = -pi * (8191 / 672 + 583 / 24 * n) + s * (272 / 9 * n - 9 / 2) + d * (43 / 4 * n - 13 / 16)
    f[6, 0] = 6643739519 / 69854400 - 1712 / 105 * GAMMA + 16 / 3 * pi**2 - 3424 / 105 * log(2)
    f[6, 0] += (41 / 48 * pi**2 - 134543 / 7776) * n - 94403 / 3024 * n**2 - 775 / 324 * n**3
    f[6, 0] += -pi * (16 * s + 31 / 6 * d) - s**2 * (3839 / 252 + 43 * n) - s * d * (1375 / 56 + 43 * n)
    f[6, 0] += q * (-227 / 28 + 3481 / 168 * n + 43 * n**2)
    f[6, 1] = -1712 / 105
    f[7, 0] = pi * (-16285 / 504 + 214745 / 1728 * n + 193385 / 3024 * n**2)
    f[7, 0] += s * (476645 / 6804 + 6172 / 189 * n - 2810 / 27 * n**2)
    f[7, 0] += d * (9535 / 336 + 1849 / 126 * n - 1501 / 36 * n**2)
    f[7, 0] += pi * (32 * s**2 + 32 * s * d + (65 / 8 - 32 * n) * q)
    f[7, 0] += -16 / 3 * s**3 + 2 / 3 * s**2 * d + s * q * (9 / 2 - 56 / 3 * n) + d * q * (35 / 24 - 6 * n)
    f[8, 0] = -323105549467 / 3178375200 + 232597 / 4410 * GAMMA - 1369 / 126 * pi**2
    f[8, 0] += 39931 / 294 * log(2) - 47385 / 1568 * log(3)
    f[8, 0] += n * (-1452202403629 / 1466942400 + 41478 / 245 * GAMMA - 267127 / 4608 * pi**2)
    f[8, 0] += n * (479062 / 2205 * log(2) + 47385 / 392 * log(3))
    f[8, 0] += (1607125 / 6804 - 3157 / 384 * pi**2) * n**2 + 6875 / 504 * n**3 + 5 / 6 * n**4
    f[8, 0] += pi * (s * (13879 / 72 * n - 3485 / 96) + d * (130583 / 2016 * n - 7163 / 672))
    f[8, 0] += s**2 * (-19325 / 567 + 340 / 9 * n + 108 * n**2) + s * d * (-460265 / 9072 + 8735 / 72 * n + 108 * n**2)
    f[8, 0] += q * (-105731 / 9072 + 1906777 / 18144 * n - 22763 / 144 * n**2 - 108 * n**3)
    f[8, 0] += 16 * s**4 + 32 * s**3 * d + s**2 * q * (97 / 4 - 96 * n) + s * d * q * (33 / 4 - 32 * n)
    f[8, 0] += (17 / 16 - 33 / 4 * n + 16 * n**2) * q**2
    f[8, 1] = 232597 / 4410 + 41478 / 245 * n
    f[9, 0] = pi * (265978667519 / 745113600 - 6848 / 105 * GAMMA - 13696 / 105 * log(2))
    f[9, 0] += pi * ((2062241 / 22176 + 41 / 12 * pi**2) * n - 133112905 / 290304 * n**2 - 3719141 / 38016 * n**3)
    f[9, 1] = -6848 / 105 * pi
    return f


def multiply(a, b):
    return convolve2d(a, b)[: SHAPE[0], : SHAPE[1]]


def energy_slope(x2, spin1, spin2):
    """dE/dv over its Newtonian value."""
    e = energy(x2, spin1, spin2)
    slope = e * (np.arange(SHAPE[0])[:, None] + 2) / 2
    slope[:, 0] += e[:, 1] / 2
    return slope


def evaluate(series, v):
    return np.polynomial.polynomial.polyval2d(v, np.log(v), series)
