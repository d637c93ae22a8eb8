"""The phase of a spinning binary of finite mass ratio, as a weighted sum of tables that are built once."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebpts1

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.flux.kerr_grid import spin_at, spin_polynomials
from pycbc_chebyshev.flux.kerr_orbit import lso_velocity
from pycbc_chebyshev.flux.teukolsky import KerrFlux
from pycbc_chebyshev.inspiral import finite_mass
from pycbc_chebyshev.inspiral.adiabatic import integrate_phase
from pycbc_chebyshev.inspiral.basis import PiecewiseBasis, standard_segments
from pycbc_chebyshev.inspiral.piecewise import STANDARD_EDGES, Function, Piecewise, fit
from pycbc_chebyshev.inspiral.spin_resummation import phase_response

# Each further node halves the error of interpolating in spin. These reach rounding.
_SPIN_NODES = 48
# The response is smaller by η, and an estimate.
_RESPONSE_NODES = 24


class KerrBinary(NamedTuple):
    """A binary without its scale, and what every table needs of the larger body's spin."""

    fraction2: float
    """The smaller body's share of the total mass."""
    spin1: float
    spin2: float
    v_lso: float
    in_spin: Floats

    @classmethod
    def of(cls, fraction2: float, spin1: float, spin2: float) -> "KerrBinary":
        return cls(fraction2, spin1, spin2, lso_velocity(spin1), spin_polynomials(spin1, _SPIN_NODES))


class KerrPhase:
    """Ψ(y) = Teukolsky phase + finite-mass terms. Times η v_lso⁵, its leading term is the same at every spin."""

    def __init__(self, binary: KerrBinary) -> None:
        x2, spin1, spin2, v_lso, in_spin = binary
        pn = finite_mass.basis_weights(finite_mass.phase_coefficients(x2, spin1, spin2), v_lso)
        self._weights = np.concatenate((in_spin, -x2 * spin1 * in_spin[:_RESPONSE_NODES], pn))
        self._weights /= x2 * (1 - x2) * v_lso**5

    def table(self, segments: range) -> Piecewise:
        """Return Ψ in radians on these of the standard segments."""
        edges = STANDARD_EDGES[segments.start : segments.stop + 1]
        return Piecewise(edges, _basis().combine(self._weights, segments))

    def value_and_slope(self, y: float) -> tuple[float, float]:
        return self.table(standard_segments(y, y)).value_and_slope(y)


@cache
def _basis() -> PiecewiseBasis:
    teukolsky = _series_in_spin(lambda spin: integrate_phase(KerrFlux(spin)), _SPIN_NODES)
    resummed = _series_in_spin(phase_response, _RESPONSE_NODES)
    pn = fit(lambda y: np.array([finite_mass.basis_function(y, *term) for term in finite_mass.TERMS]), STANDARD_EDGES)
    return PiecewiseBasis(np.concatenate([teukolsky, resummed, pn]))


def _series_in_spin(phase_at: Callable[[float], Function], count: int) -> Floats:
    """Return the tables that multiply T_0 ... T_(count - 1) in v_lso⁵ times a phase."""
    coordinates = chebpts1(count)
    spins = spin_at(coordinates).tolist()
    tables = np.array([fit(phase_at(spin), STANDARD_EDGES) * lso_velocity(spin) ** 5 for spin in spins])
    return np.asarray(chebfit(coordinates, tables.reshape(count, -1), count - 1)).reshape(tables.shape)
