"""How far a finite mass raises the ringdown's frequency. Compiled."""

import cython
from lalsimulation import SimIMRPhenomXFinalMass2017, SimIMRPhenomXFinalSpin2017

from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN

if not cython.compiled:
    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.inspiral.self_force import spin_coordinate
    from pycbc_chebyshev.vectors import numbers_of


def remnant(binary: Binary) -> tuple[cython.double, cython.double]:
    """Return the final mass and spin, from the fits to numerical relativity of Jiménez-Forteza et al., 1611.00332."""
    arguments = binary.eta, binary.spin1, binary.spin2
    return SimIMRPhenomXFinalMass2017(*arguments), min(SimIMRPhenomXFinalSpin2017(*arguments), MAX_SPIN)


def ringdown_frequency(spin: float) -> float:
    """Return Mω of the least damped (2,2) mode that turns with the orbit."""
    x: float = spin_coordinate(spin)
    last: float = 0.0
    before: float = 0.0
    series = load_table("plunge", "ringdown_frequency")
    terms, count = numbers_of(series), len(series)
    for k in range(count - 1, -1, -1):
        last, before = terms[k] + 2 * x * last - before, last
    return last - x * before
