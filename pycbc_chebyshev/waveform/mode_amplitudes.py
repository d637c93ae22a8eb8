"""The modes r h_lm / (η M) of a binary, as Chebyshev series: w² Σ c_k T_k(2w - 1), with w = v / v_lso.

Each is the Teukolsky mode times its Newtonian dependence on the mass ratio, plus the first PN correction to that.
Newtonian coefficients are left out, and so is the tail's delay, which the 4PN phase already holds.
"""

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from pycbc_chebyshev.arrays import Complexes, Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.kerr_grid import spin_polynomials
from pycbc_chebyshev.flux.multipoles import MODES, leading_power

SERIES_LENGTH = 33
_ETA_POWERS = np.arange(4)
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
        self._modes = modes
        self._powers = np.array([leading_power(*mode) for mode in modes])
        self._odd_m = np.array([m % 2 for _, m in modes])
        table = load_table("kerr_modes")
        teukolsky = [_teukolsky_series(table[:, MODES.index(mode)], leading_power(*mode)) for mode in modes]
        self._teukolsky = np.concatenate(teukolsky, axis=1)
        self._mass_factor, self._beyond_teukolsky = np.moveaxis([_eta_polynomials(mode) for mode in modes], 1, 0)
        self._times_w, self._times_w2 = (np.array([_power_of_w(p - 2 + n) for p in self._powers]) for n in (1, 2))

    def series(self, fraction2: float, spin1: float, spin2: float, v_lso: float) -> Complexes:
        """Return c_k for each mode. fraction2 is the smaller body's share of the total mass."""
        eta, delta = fraction2 * (1 - fraction2), 1 - 2 * fraction2
        eta_powers = eta**_ETA_POWERS
        leading = v_lso**self._powers
        size = leading * delta**self._odd_m
        real_pairs = spin_polynomials(spin1, len(self._teukolsky)) @ self._teukolsky.view(float)
        series = real_pairs.view(complex).reshape(-1, SERIES_LENGTH) * (self._mass_factor @ eta_powers * size)[:, None]
        series += (self._beyond_teukolsky @ eta_powers * size * v_lso**2)[:, None] * self._times_w2
        # Spin enters these two at relative order v. The Teukolsky mode has the rest of the first.
        for mode, term in (((2, 1), -1.5 * fraction2 * (spin1 - spin2)), ((3, 2), 2 * eta * (spin1 + spin2))):
            if mode in self._modes:
                row = self._modes.index(mode)
                series[row] += term * v_lso * leading[row] * self._times_w[row]
        return np.asarray(series)


def series_basis(y: Floats) -> Floats:
    """Return w² T_k(2w - 1) at y = w³, with k along the first axis."""
    w = np.cbrt(y)
    return w**2 * np.moveaxis(np.polynomial.chebyshev.chebvander(2 * w - 1, SERIES_LENGTH - 1), -1, 0)


def _power_of_w(power: int, times: int = 0) -> Floats:
    """Return the series of w^power T_times(2w - 1)."""
    series = (Chebyshev([0.5, 0.5]) ** power * Chebyshev.basis(times)).coef
    return np.pad(series.astype(float), (0, SERIES_LENGTH - len(series)))


def _teukolsky_series(table: Complexes, power: int) -> Complexes:
    """Fold w^(power - 2) into the table's 1 + w Σ c_jk T_j(spin) T_k(2w - 1)."""
    series = table @ np.array([_power_of_w(power - 1, k) for k in range(table.shape[1])])
    series[0] += _power_of_w(power - 2)
    return np.asarray(series, dtype=complex)


def _eta_polynomials(mode: tuple[int, int]) -> list[Floats]:
    """Return the mass factor, and the part of the v² term that scaling the test-mass mode by it misses."""
    factor, first_pn = Polynomial(_MASS_FACTORS[leading_power(*mode)]), Polynomial(_FIRST_PN[mode])
    polynomials = (factor, first_pn - _FIRST_PN[mode][0] * factor)
    return [np.pad(p.coef.astype(float), (0, len(_ETA_POWERS) - len(p.coef))) for p in polynomials]
