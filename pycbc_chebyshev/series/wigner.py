"""Wigner's d matrix, and the spin-weighted spherical harmonics, with LAL's signs."""

from math import cos, pi, sin, sqrt

from pycbc_chebyshev.series.elementary import whole_power


def binomial(n: int, k: int) -> float:
    above, below = 1.0, 1.0
    for i in range(k):
        above, below = above * (n - i), below * (i + 1)
    return above / below


def wigner_term(ell: int, m: int, n: int, k: int) -> float:
    """Return the coefficient in d^l_mn(β) of sin^p(β/2) cos^(2l - p)(β/2), where p = 2k + n - m."""
    norm = sqrt(binomial(2 * ell, ell + n) / binomial(2 * ell, ell + m))
    return (-1 if k % 2 else 1) * norm * binomial(ell - n, k) * binomial(ell + n, ell + m - k)


def wigner_d(ell: int, m: int, n: int, beta: float) -> float:
    cosine, sine = cos(beta / 2), sin(beta / 2)
    total = 0.0
    for k in range(max(0, m - n), min(ell + m, ell - n) + 1):
        p = 2 * k + n - m
        total += wigner_term(ell, m, n, k) * whole_power(sine, p) * whole_power(cosine, 2 * ell - p)
    return total


def spin_weighted_harmonic(s: int, ell: int, m: int, theta: float) -> float:
    """Return sY_lm(θ, 0)."""
    return (-1 if s % 2 else 1) * sqrt((2 * ell + 1) / (4 * pi)) * wigner_d(ell, m, -s, theta)
