"""Homogeneous solutions of Teukolsky's equation for spin weight -2, at many frequencies at once.

G = c = M = 1. With θ' = K / Δ, the solution that enters the horizon is Δ² e^(-iθ) u and the one that leaves for
infinity is e^(iθ) v. Neither u nor v oscillates where it starts.
"""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes, Floats
from pycbc_chebyshev.series.wigner import spin_weighted_harmonic

_MAX_SPHERICAL_L = 18


class Hole(NamedTuple):
    """A Kerr black hole. Radii are given as heights above the horizon, which keeps their digits."""

    spin: float

    @property
    def horizon(self) -> float:
        return 1 + math.sqrt(1 - self.spin**2)

    @property
    def gap(self) -> float:
        """The distance between the two horizons."""
        return 2 * math.sqrt(1 - self.spin**2)

    @property
    def light_ring_height(self) -> float:
        return 2 + 2 * math.cos(2 / 3 * math.acos(-self.spin)) - self.horizon

    def delta(self, height: Floats) -> Floats:
        return height * (height + self.gap)

    def tortoise(self, height: Floats) -> Floats:
        """Return r* = ∫ (r² + a²) / Δ dr."""
        outer, inner = self.horizon, self.horizon - self.gap
        logarithms = outer * np.log(height / 2) - inner * np.log((height + self.gap) / 2)
        return outer + height + 2 * logarithms / self.gap

    def twist(self, height: Floats) -> Floats:
        """Return ∫ a / Δ dr from infinity."""
        return self.spin / self.gap * np.log(height / (height + self.gap))


class Spheroidals(NamedTuple):
    """Harmonics by l and frequency, with S, S' and S'' at the equator."""

    eigenvalue: Floats
    equator: Floats
    on_spherical: Floats
    """By frequency, spherical l and spheroidal l."""


def spheroidals(spin: float, m: int, max_ell: int, omega: Floats) -> Spheroidals:
    """Diagonalise the angular equation on spherical harmonics: Hughes, gr-qc/9910091, appendix A."""
    ells, cosine, cosine_squared, equator = _spherical_basis(m)
    count = max_ell - ells[0] + 1
    c = spin * omega[:, None, None]
    values, vectors = np.linalg.eigh(np.diag(ells * (ells + 1.0) - 2) - c**2 * cosine_squared - 4 * c * cosine)
    eigenvalue = values[:, :count].T + (spin * omega) ** 2 - 2 * m * spin * omega
    return Spheroidals(eigenvalue, np.einsum("dj,wjl->dlw", equator, vectors[..., :count]), vectors[:, :count, :count])


@cache
def _spherical_basis(m: int) -> tuple[Floats, Floats, Floats, Floats]:
    ells = np.arange(max(2, m), _MAX_SPHERICAL_L + 1)

    def harmonics(angles: Floats) -> Floats:
        return np.array([[spin_weighted_harmonic(-2, int(ell), m, angle) for angle in angles] for ell in ells])

    x, weights = np.polynomial.legendre.leggauss(_MAX_SPHERICAL_L + 4)
    values = harmonics(np.arccos(x))
    cosine, cosine_squared = (math.tau * (values * weights * x**power) @ values.T for power in (1, 2))
    # Each is a trigonometric polynomial in θ, so a Fourier series differentiates it exactly.
    count = 2 * _MAX_SPHERICAL_L + 1
    fourier = np.fft.fft(harmonics(math.pi / 2 + math.tau * np.arange(count) / count)) / count
    wavenumbers = 1j * np.fft.fftfreq(count, 1 / count)
    return ells, cosine, cosine_squared, np.array([(fourier @ wavenumbers**order).real for order in range(3)])


class Radial:
    """The radial equation for one m, with `eigenvalue` by l and frequency."""

    def __init__(self, hole: Hole, m: int, omega: Floats, eigenvalue: Floats) -> None:
        self._hole, self._m, self._omega, self._eigenvalue = hole, m, omega, eigenvalue

    def k(self, r: Floats) -> Floats:
        return (r * r + self._hole.spin**2) * self._omega - self._hole.spin * self._m

    def ingoing(self, heights: Floats) -> tuple[Complexes, Complexes]:
        """Return u and u' at heights that rise from just above the horizon, where u = 1."""
        hole = self._hole

        def coefficients(height: float) -> tuple[Complexes, Complexes]:
            r = hole.horizon + height
            return 6 * (r - 1) - 2j * self.k(r), 4 - 10j * self._omega * r - self._eigenvalue

        def second_derivative(height: float, u: Complexes, slope: Complexes) -> Complexes:
            first, zeroth = coefficients(height)
            return (first * slope + zeroth * u) * (-1 / hole.delta(height))

        first, zeroth = coefficients(0.0)
        states = [(1 - heights[0] * zeroth / first, -zeroth / first)]
        for low, high in pairwise(heights):
            # The other solution turns this fast, and the steps must follow it to be stable.
            turning = abs(coefficients(low)[0]).max() / hole.delta(low) * (high - low)
            states.append(_runge_kutta(second_derivative, np.linspace(low, high, int(turning / 1.5) + 2), *states[-1]))
        u, slope = zip(*states, strict=True)
        return np.array(u), np.array(slope)

    def wronskian(self, height: float, u: Complexes, slope: Complexes) -> Complexes:
        """Return (R_in R_up' - R_up R_in') / Δ, where R_up → r³ e^(iωr*), from u and u' at one height."""
        r, delta = self._hole.horizon + height, self._hole.delta(height)
        v, v_slope = self._outgoing(r)
        return delta * (u * v_slope - v * slope) + (2j * self.k(r) - 4 * (r - 1)) * u * v

    def _outgoing(self, radius: float) -> tuple[Complexes, Complexes]:
        """Come in from far along the imaginary axis, a direction in which the other solution dies away."""
        omega, spin = self._omega, self._hole.spin

        def second_derivative(r: Complexes, v: Complexes, slope: Complexes) -> Complexes:
            sources = (6j * omega * r + self._eigenvalue) * v - (2j * self.k(r) - 2 * (r - 1)) * slope
            return sources / (r * r - 2 * r + spin**2)

        stretch = np.linspace(1, 0, 300)[:, None] * np.log1p(25 / abs(omega) / radius)
        contour = radius * (1 + 1j * np.sign(omega) * np.expm1(stretch))
        return _runge_kutta(second_derivative, contour, *self._asymptotic_series(contour[0]))

    def _asymptotic_series(self, r: Complexes) -> tuple[Complexes, Complexes]:
        """Sum v = Σ c_n r^(3 - n) and its slope."""
        omega, spin = self._omega, self._hole.spin
        terms = [0.0, 0.0, r**3 * np.ones_like(self._eigenvalue)]
        for n in range(1, 25):
            last = (4 - n) * (1 - n) - self._eigenvalue
            second_last = 2 * (5 - n) * (n - 3 + 1j * spin * (spin * omega - self._m))
            third_last = spin**2 * (6 - n) * (5 - n)
            total = last * terms[-1] / r + second_last * terms[-2] / r**2 + third_last * terms[-3] / r**3
            terms.append(total / (2j * omega * n))
        return sum(terms), sum((3 - n) * term for n, term in enumerate(terms[2:])) / r


def _runge_kutta(
    second_derivative: Callable[..., Complexes], points: Complexes, value: Complexes, slope: Complexes
) -> tuple[Complexes, Complexes]:
    """Carry a solution along the points by the classical fourth-order rule."""
    for start, end in pairwise(points):
        half = (end - start) / 2
        k1 = second_derivative(start, value, slope)
        k2 = second_derivative(start + half, value + half * slope, slope + half * k1)
        k3 = second_derivative(start + half, value + half * (slope + half * k1), slope + half * k2)
        k4 = second_derivative(end, value + 2 * half * (slope + half * k2), slope + 2 * half * k3)
        value = value + 2 * half * (slope + half / 3 * (k1 + k2 + k3))
        slope = slope + half / 3 * (k1 + 2 * (k2 + k3) + k4)
    return value, slope
