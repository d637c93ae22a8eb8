"""The binding energy and the flux of two black holes with aligned spins, through 4PN. Compiled.

- Without spin: Blanchet, Faye, Henry, Larrouturou & Trestini, arXiv:2304.11185.
- Linear and quadratic in spin: Cho, Porto & Yang, arXiv:2201.05138.
- Cubic in spin: Marsat, arXiv:1411.4118.
- Quartic in spin: Siemonsen, Steinhoff & Vines, arXiv:1712.08603.

4PN is the last complete order. A series holds the terms in v⁰ to v⁸, then that in v⁸ ln v. The term in v⁶ ln v
depends on neither mass nor spin, and the series are only ever subtracted, so it is left out.
"""

import cython
import numpy as np

from pycbc_chebyshev.arrays import Floats

if not cython.compiled:
    from math import log, pi

    from pycbc_chebyshev.vectors import Numbers


def fill_finite_mass_series(
    slope: Numbers, log_flux: Numbers, fraction2: float, spin1: float, spin2: float, hole_spin: float
) -> None:
    """Set what a binary has beyond a test mass around `hole_spin`: in dE/dv over its Newtonian value, and in ln F."""
    test_slope = cython.declare(cython.double[10])
    test_flux = cython.declare(cython.double[10])
    _energy_slope(slope, fraction2, spin1, spin2)
    _log_flux(log_flux, fraction2, spin1, spin2)
    _energy_slope(test_slope, 0, hole_spin, 0)
    _log_flux(test_flux, 0, hole_spin, 0)
    slope[0] = slope[1] = log_flux[0] = log_flux[1] = 0
    for k in range(2, 10):
        slope[k] -= test_slope[k]
        log_flux[k] -= test_flux[k]


def finite_mass_series(fraction2: float, spin1: float, spin2: float, hole_spin: float) -> Floats:
    """Return the same two series as an array."""
    slope = cython.declare(cython.double[10])
    log_flux = cython.declare(cython.double[10])
    fill_finite_mass_series(slope, log_flux, fraction2, spin1, spin2, hole_spin)
    return np.array([slope, log_flux], float)


def sum_series(totals: Numbers, series: Numbers, v: Numbers, log_v: Numbers, count: cython.int) -> None:
    for node in range(count):
        total: float = series[9] * log_v[node] + series[8]
        for k in range(7, -1, -1):
            total = total * v[node] + series[k]
        totals[node] = total


@cython.cfunc
def _variables(
    x2: float, spin1: float, spin2: float
) -> tuple[cython.double, cython.double, cython.double, cython.double]:
    """Return η, and the spins S and Σ of those papers as S, δΣ and Σ²."""
    sigma: float = x2 * spin2 - (1 - x2) * spin1
    return (1 - x2) * x2, (1 - x2) ** 2 * spin1 + x2**2 * spin2, (1 - 2 * x2) * sigma, sigma**2


@cython.cfunc
def _energy_slope(e: Numbers, x2: float, spin1: float, spin2: float) -> cython.void:
    n, s, d, q = _variables(x2, spin1, spin2)
    euler: float = 0.5772156649015329
    e[2] = -3 / 4 - n / 12
    e[3] = 14 / 3 * s + 2 * d
    e[4] = -27 / 8 + 19 / 8 * n - n**2 / 24 - 4 * s**2 - 4 * s * d + (4 * n - 1) * q
    e[5] = s * (11 - 61 / 9 * n) + d * (3 - 10 / 3 * n)
    e[6] = -675 / 64 + (34445 / 576 - 205 / 96 * pi**2) * n - 155 / 96 * n**2 - 35 / 5184 * n**3
    e[6] += s**2 * (10 / 3 * n - 25 / 9) + s * d * 10 / 3 * (1 + n) + q * (5 / 2 - 15 / 2 * n - 10 / 3 * n**2)
    e[7] = s * (135 / 4 - 367 / 4 * n + 29 / 12 * n**2) + d * (27 / 4 - 39 * n + 5 / 4 * n**2)
    e[7] += -8 * s**3 - 16 * s**2 * d + s * q * (40 * n - 10) + d * q * (8 * n - 2)
    e[8] = -3969 / 128 + (-123671 / 5760 + 896 / 15 * euler + 9037 / 1536 * pi**2 + 1792 / 15 * log(2)) * n
    e[8] += (-498449 / 3456 + 3157 / 576 * pi**2) * n**2 + 301 / 1728 * n**3 + 77 / 31104 * n**4
    e[8] += s**2 * (-77 / 3 + 2380 / 27 * n - 7 / 18 * n**2) + s * d * (-7 / 2 + 1267 / 18 * n - 7 / 18 * n**2)
    e[8] += q * (21 / 8 + 21 / 8 * n - 1309 / 24 * n**2 + 7 / 18 * n**3)
    # From E ∝ v² Σ e_k v^k to its slope.
    for k in range(2, 9):
        e[k] *= (k + 2) / 2
    e[8] += 896 / 15 * n / 2
    e[9] = 896 / 15 * n * 5


@cython.cfunc
def _log_flux(f: Numbers, x2: float, spin1: float, spin2: float) -> cython.void:
    n, s, d, q = _variables(x2, spin1, spin2)
    euler: float = 0.5772156649015329
    f[2] = -1247 / 336 - 35 / 12 * n
    f[3] = 4 * pi - 4 * s - 5 / 4 * d
    f[4] = -44711 / 9072 + 9271 / 504 * n + 65 / 18 * n**2 + 8 * s**2 + 8 * s * d + (33 / 16 - 8 * n) * q
    f[5] = -pi * (8191 / 672 + 583 / 24 * n) + s * (272 / 9 * n - 9 / 2) + d * (43 / 4 * n - 13 / 16)
    f[6] = 6643739519 / 69854400 - 1712 / 105 * euler + 16 / 3 * pi**2 - 3424 / 105 * log(2)
    f[6] += (41 / 48 * pi**2 - 134543 / 7776) * n - 94403 / 3024 * n**2 - 775 / 324 * n**3
    f[6] += -pi * (16 * s + 31 / 6 * d) - s**2 * (3839 / 252 + 43 * n) - s * d * (1375 / 56 + 43 * n)
    f[6] += q * (-227 / 28 + 3481 / 168 * n + 43 * n**2)
    f[7] = pi * (-16285 / 504 + 214745 / 1728 * n + 193385 / 3024 * n**2)
    f[7] += s * (476645 / 6804 + 6172 / 189 * n - 2810 / 27 * n**2)
    f[7] += d * (9535 / 336 + 1849 / 126 * n - 1501 / 36 * n**2)
    f[7] += pi * (32 * s**2 + 32 * s * d + (65 / 8 - 32 * n) * q)
    f[7] += -16 / 3 * s**3 + 2 / 3 * s**2 * d + s * q * (9 / 2 - 56 / 3 * n) + d * q * (35 / 24 - 6 * n)
    # The test mass's constant in this term cancels, and is left out too.
    f[8] = n * (-1452202403629 / 1466942400 + 41478 / 245 * euler - 267127 / 4608 * pi**2)
    f[8] += n * (479062 / 2205 * log(2) + 47385 / 392 * log(3))
    f[8] += (1607125 / 6804 - 3157 / 384 * pi**2) * n**2 + 6875 / 504 * n**3 + 5 / 6 * n**4
    f[8] += pi * (s * (13879 / 72 * n - 3485 / 96) + d * (130583 / 2016 * n - 7163 / 672))
    f[8] += s**2 * (-19325 / 567 + 340 / 9 * n + 108 * n**2) + s * d * (-460265 / 9072 + 8735 / 72 * n + 108 * n**2)
    f[8] += q * (-105731 / 9072 + 1906777 / 18144 * n - 22763 / 144 * n**2 - 108 * n**3)
    f[8] += 16 * s**4 + 32 * s**3 * d + s**2 * q * (97 / 4 - 96 * n) + s * d * q * (33 / 4 - 32 * n)
    f[8] += (17 / 16 - 33 / 4 * n + 16 * n**2) * q**2
    f[9] = 41478 / 245 * n + 1712 / 105 * f[2]
    # From the series of F to that of ln F, highest term first.
    f[8] += -f[2] * f[6] - f[3] * f[5] - f[4] ** 2 / 2 + f[2] ** 2 * f[4] + f[2] * f[3] ** 2 - f[2] ** 4 / 4
    f[7] += -f[2] * f[5] - f[3] * f[4] + f[2] ** 2 * f[3]
    f[6] += -f[2] * f[4] - f[3] ** 2 / 2 + f[2] ** 3 / 3
    f[5] += -f[2] * f[3]
    f[4] += -(f[2] ** 2) / 2
    # Each horizon absorbs at 2.5PN as a test mass's does, times the cube of its share of the mass.
    f[5] -= ((1 - x2) ** 3 * spin1 * (1 + 3 * spin1**2) + x2**3 * spin2 * (1 + 3 * spin2**2)) / 4
