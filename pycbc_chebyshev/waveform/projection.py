"""How much of each mode reaches the observer in each polarisation.

With h+ - i h× = Σ ₋₂Y_lm h_lm and h_l,-m = (-1)^l h*_lm, positive frequencies get, from h*_lm with m > 0,

    h+ = [(-1)^l Y_l,-m + Y_lm] / 2,    h× = i [(-1)^l Y_l,-m - Y_lm] / 2,

and from h_lm itself the conjugates of these. Compiled.
"""

import cmath
import math
from typing import Any

import cython
import numpy as np

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.flux.multipoles import MODES, newtonian_coefficient
from pycbc_chebyshev.waveform.source import Modes

if not cython.compiled:
    from math import cos, pi, sin

    from pycbc_chebyshev.inspiral.mode_group import ModeGroup
    from pycbc_chebyshev.vectors import Numbers, numbers_of
    from pycbc_chebyshev.waveform.harmonic import Harmonic
    from pycbc_chebyshev.waveform.source import Source


class Projection:
    """The view of a choice of modes, with either sign of m."""

    def __init__(self, chosen: Modes) -> None:
        pairs = [(ell, m) for ell, m in MODES if {(ell, m), (ell, -m)} & chosen]
        self.modes = tuple(sorted(pairs, key=lambda mode: (-mode[1], mode[0])))
        self.highest_m = self.modes[0][1]
        if not cython.compiled:
            self._orders, self._factors = [0] * len(pairs), [0j] * len(pairs)
        for row, (ell, m) in enumerate(self.modes):
            self._orders[row], self._factors[row] = m, _mode_factor(ell, m)
        # By mode: the signs of Y_lm and of (-1)^l Y_l,-m, or 0 for one that is not chosen.
        self._bare_terms = np.array(
            [[(ell, m) in chosen, (-1) ** ell * ((ell, -m) in chosen)] for ell, m in self.modes], float
        )
        self._terms = self._bare_terms[..., None] * [
            [harmonic_terms(ell, m), harmonic_terms(ell, -m)] for ell, m in self.modes
        ]

    def harmonics(self, source: Source, groups: list[ModeGroup], orbital_phase: float, f_unit: float) -> list[Harmonic]:
        """Return each group as the observer sees it. At y = 1, mode m has the frequency m × f_unit."""
        views = cython.declare(cython.double[28])
        self._fill_views(views, source.inclination)
        size: float = source.eta * source.mass_seconds / (source.distance_seconds * 2 * pi * f_unit)
        turns = cython.declare(cython.doublecomplex[6])
        turns[0], turns[1] = 1, cos(orbital_phase) + 1j * sin(orbital_phase)
        for m in range(2, 6):
            turns[m] = turns[m - 1] * turns[1]
        # As in Source.rotate.
        along, across = cos(2 * source.long_asc_nodes), sin(2 * source.long_asc_nodes)
        harmonics = []
        group: ModeGroup
        for group in groups:
            m, pieces = self._orders[group.first_row], group.pieces
            f_end: float = m * f_unit * numbers_of(pieces.storage)[pieces.edges_at + pieces.segments]
            harmonic = Harmonic(f_end, pieces, -m / (4 * pi), 0.0, -m / (4 * pi) * group.slope)
            for shape in range(pieces.shape_count):
                row = group.first_row + shape
                turned = size * group.factor * self._factors[row] * turns[m]
                direct, mirrored = views[2 * row], views[2 * row + 1]
                plus, cross = turned * (mirrored + direct), 1j * turned * (mirrored - direct)
                if group.counter_rotating:
                    plus, cross = plus.conjugate(), cross.conjugate()
                harmonic.weigh(shape, along * plus + across * cross, along * cross - across * plus)
            harmonics.append(harmonic)
        return harmonics

    def _fill_views(self, views: Numbers, inclination: Any) -> None:
        """Set Y_lm and (-1)^l Y_l,-m for each mode."""
        count: cython.int = 2 * len(self.modes)
        if inclination is None:
            for view in range(count):
                views[view] = numbers_of(self._bare_terms)[view]
            return
        half: float = 0.5 * inclination
        products = cython.declare(cython.double[11])
        cosine, sine = cos(half), sin(half)
        products[0] = 1
        for degree in range(1, 11):
            products[degree] = products[degree - 1] * sine
            for k in range(degree):
                products[k] *= cosine
        terms = numbers_of(self._terms)
        for view in range(count):
            views[view] = 0
            for k in range(11):
                views[view] += terms[11 * view + k] * products[k]


def harmonic_terms(ell: int, m: int) -> Floats:
    """Return the a_k of ₋₂Y_lm(ι, 0) = Σ_k a_k cos^(10-k)(ι/2) sin^k(ι/2). LAL's function takes 0.7 µs for each mode.

    It is Wigner's d^l_m2, times 1 = (cos² + sin²)^(5-l) to bring every mode to one degree.
    """
    terms: Floats = np.zeros(2 * ell + 1)
    for r in range(max(0, m - 2), min(ell + m, ell - 2) + 1):
        terms[2 * r + 2 - m] = (-1) ** r * math.comb(ell - 2, r) * math.comb(ell + 2, r + 2 - m)
    for _ in range(5 - ell):
        terms = np.convolve(terms, [1, 0, 1])
    factorials = math.factorial(ell + m) * math.factorial(ell - m) / (math.factorial(ell + 2) * math.factorial(ell - 2))
    return terms * math.sqrt((2 * ell + 1) / (4 * pi) * factorials)


def _mode_factor(ell: int, m: int) -> complex:
    """Return the constants of a ModeGroup's spectrum, and the half in h+ and h×."""
    spectrum = newtonian_coefficient(ell, m).conjugate() * cmath.rect(math.sqrt(math.pi / m), math.pi / 4)
    # IMRPhenomXHM's observer is at azimuth π/2, with the polarisation basis turned by a quarter.
    return complex(-(1j**m) * spectrum / 2)
