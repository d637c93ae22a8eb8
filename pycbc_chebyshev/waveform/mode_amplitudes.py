"""The modes r h_lm / (η M) of a binary, as Chebyshev series: w² Σ c_k T_k(2w - 1), with w = v / v_lso.

Each is the Teukolsky mode times its Newtonian dependence on the mass ratio, plus the first PN correction to that.
Newtonian coefficients are left out, and so is the tail's delay, which the 4PN phase already holds.
"""

import cmath
import math

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from pycbc_chebyshev.arrays import Complexes, Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.multipoles import MODES, leading_power
from pycbc_chebyshev.inspiral.kerr_phase import KerrBinary

SERIES_LENGTH = 33
_DEGREES, _AT_END = np.arange(SERIES_LENGTH), np.ones(SERIES_LENGTH, complex)
# X1^(p-1) + (-1)^p X2^(p-1) by leading power p, in powers of η, over δ = X1 - X2 where p is odd.
_MASS_FACTORS = {2: (1,), 3: (1,), 4: (1, -3), 5: (1, -2), 6: (1, -5, 5)}
# The coefficient of v² beside that factor, likewise. The tests check each against LAL's PN modes.
_FIRST_PN = {
    (2, 1): (-17 / 28, 5 / 7),
    (2, 2): (-107 / 42, 55 / 42),
    (3, 1): (-8 / 3, -2 / 3),
    (3, 2): (-193 / 90, 145 / 18, -73 / 18),
    (3, 3): (-4, 2),
    (4, 1): (-101 / 33, 337 / 44, -83 / 33),
    (4, 2): (-437 / 110, 805 / 66, -19 / 22),
    (4, 3): (-39 / 11, 1267 / 132, -131 / 33),
    (4, 4): (-593 / 110, 1273 / 66, -175 / 22),
    (5, 1): (-179 / 39, 352 / 39, -4 / 39),
    (5, 2): (-3911 / 910, 3079 / 130, -413 / 13, 231 / 26),
    (5, 3): (-69 / 13, 464 / 39, -88 / 39),
    (5, 4): (-4451 / 910, 3619 / 130, -521 / 13, 339 / 26),
    (5, 5): (-263 / 39, 688 / 39, -256 / 39),
}


class ModeAmplitudes:
    """The series of some of the modes with m > 0."""

    def __init__(self, modes: list[tuple[int, int]]) -> None:
        table = load_table("kerr_modes")
        self._modes = [(mode, leading_power(*mode), _eta_polynomials(mode)) for mode in modes]
        # By spin polynomial and mode: the Teukolsky mode, then its Newtonian power of w times w and times w².
        parts = np.zeros((len(table), len(modes), 3, SERIES_LENGTH), complex)
        for row, (mode, power, _) in enumerate(self._modes):
            parts[:, row, 0] = _teukolsky_series(table[:, MODES.index(mode)], power)
            parts[0, row, 1:] = _power_of_w(power - 1), _power_of_w(power)
        self._parts = parts.view(float).reshape(len(table), -1)

    def series(self, binary: KerrBinary) -> Complexes:
        """Return c_k for each mode."""
        x2, spin1, spin2, v, in_spin = binary
        eta = x2 * (1 - x2)
        # Spin enters these two at relative order v. The Teukolsky mode has the rest of the first.
        spin_terms = {(2, 1): -1.5 * x2 * (spin1 - spin2), (3, 2): 2 * eta * (spin1 + spin2)}
        weights = []
        for mode, power, ((a0, a1, a2, _), (_, b1, b2, b3)) in self._modes:
            size = v**power * (1 - 2 * x2 if mode[1] % 2 else 1)
            mass_factor, first_pn = a0 + eta * (a1 + eta * a2), eta * (b1 + eta * (b2 + eta * b3))
            weights.append(
                [[size * mass_factor, spin_terms.get(mode, 0.0) * v ** (power + 1), size * first_pn * v * v]]
            )
        parts = in_spin[: len(self._parts)].dot(self._parts).reshape(len(weights), 3, -1)
        series: Complexes = (np.array(weights) @ parts).view(complex)
        return series[:, 0]


def series_basis(y: Floats) -> Floats:
    """Return w² T_k(2w - 1) at y = w³, with k along the first axis."""
    w = np.cbrt(y)
    return w**2 * np.moveaxis(np.polynomial.chebyshev.chebvander(2 * w - 1, SERIES_LENGTH - 1), -1, 0)


def series_argument(series: Complexes, y: float) -> float:
    """Return the complex argument of a series at y = w³."""
    polynomials = np.cos(math.acos(2 * math.cbrt(y) - 1) * _DEGREES) if y < 1 else _AT_END
    return cmath.phase(series.dot(polynomials))


def _power_of_w(power: int, times: int = 0) -> Floats:
    """Return the series of w^power T_times(2w - 1)."""
    series = (Chebyshev([0.5, 0.5]) ** power * Chebyshev.basis(times)).coef
    return np.pad(series.astype(float), (0, SERIES_LENGTH - len(series)))


def _teukolsky_series(table: Complexes, power: int) -> Complexes:
    """Fold w^(power - 2) into the table's 1 + w Σ c_jk T_j(spin) T_k(2w - 1)."""
    series = table @ np.array([_power_of_w(power - 1, k) for k in range(table.shape[1])])
    series[0] += _power_of_w(power - 2)
    return np.asarray(series, dtype=complex)


def _eta_polynomials(mode: tuple[int, int]) -> list[list[float]]:
    """Return the mass factor, and the part of the v² term that scaling the test-mass mode by it misses."""
    factor, first_pn = Polynomial(_MASS_FACTORS[leading_power(*mode)]), Polynomial(_FIRST_PN[mode])
    polynomials = (factor, first_pn - _FIRST_PN[mode][0] * factor)
    return [np.pad(p.coef.astype(float), (0, 4 - len(p.coef))).tolist() for p in polynomials]
