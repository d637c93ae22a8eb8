"""How far a finite mass raises the ringdown's frequency."""

from functools import cache

from lalsimulation import SimIMRPhenomXFinalMass2017, SimIMRPhenomXFinalSpin2017

from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN
from pycbc_chebyshev.inspiral.binary import Binary
from pycbc_chebyshev.inspiral.self_force import spin_coordinate


def remnant(binary: Binary) -> tuple[float, float]:
    """Return the final mass and spin, from the fits to numerical relativity of Jiménez-Forteza et al., 1611.00332."""
    arguments = binary.eta, binary.spin1, binary.spin2
    return SimIMRPhenomXFinalMass2017(*arguments), min(SimIMRPhenomXFinalSpin2017(*arguments), MAX_SPIN)


def ringdown_frequency(spin: float) -> float:
    """Return Mω of the least damped (2,2) mode that turns with the orbit."""
    x, last, before = spin_coordinate(spin), 0.0, 0.0
    for term in _ringdown_series():
        last, before = term + 2 * x * last - before, last
    return last - x * before


@cache
def _ringdown_series() -> list[float]:
    """Return the Chebyshev terms, last first, as Clenshaw's rule takes them."""
    terms: list[float] = load_table("plunge", "ringdown_frequency")[::-1].tolist()
    return terms
