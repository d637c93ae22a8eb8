"""The modes r h_lm / (η M) of a binary on a circular orbit. Compiled.

Each is v^p ((mass factor + 1PN term × v²) × Teukolsky mode + spin term × v), with p its leading power. Newtonian
coefficients are left out, and so is the tail's delay, which the phase already holds.
"""

import cython
import numpy as np
from numpy.polynomial import Polynomial

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.flux.multipoles import leading_power
from pycbc_chebyshev.inspiral.mode_group import Mode

if not cython.compiled:
    from math import cos, pi

    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.vectors import Numbers, after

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


def mode_constants(modes: tuple[Mode, ...]) -> Floats:
    """Return, by mode: l, m, and four terms in η each of the mass factor and of v²."""
    rows = []
    for mode in modes:
        factor, first_pn = Polynomial(_MASS_FACTORS[leading_power(*mode)]), Polynomial(_FIRST_PN[mode])
        # Scaling the test-mass mode by the mass factor already gives this much of the v² term.
        missing = first_pn - _FIRST_PN[mode][0] * factor
        terms = [np.pad(polynomial.coef, (0, 4 - len(polynomial.coef))) for polynomial in (factor, missing)]
        rows.append([*mode, *terms[0], *terms[1]])
    return np.array(rows, float)


def fill_mass_terms(terms: Numbers, constants: Numbers, row: cython.int, binary: Binary) -> None:
    """Set the mass factor, spin term and 1PN term of one row of `mode_constants`."""
    ell, m = constants[10 * row], constants[10 * row + 1]
    parity: float = 1 - 2 * binary.fraction2 if m % 2 else 1
    terms[0] = parity * _cubic(after(constants, 10 * row + 2), binary.eta)
    terms[2] = parity * _cubic(after(constants, 10 * row + 6), binary.eta)
    # Spin enters two modes at relative order v. These are what the Teukolsky mode lacks of that.
    if ell == 2 and m == 1:
        terms[1] = _current_quadrupole_spin_term(binary.fraction2, binary.spin1, binary.spin2, binary.hole_spin)
    else:
        terms[1] = 2 * binary.eta * (binary.spin1 + binary.spin2) if ell == 3 and m == 2 else 0


@cython.cfunc
def _cubic(terms: Numbers, x: float) -> cython.double:
    return terms[0] + x * (terms[1] + x * (terms[2] + x * terms[3]))


@cython.cfunc
def _current_quadrupole_spin_term(x2: float, spin1: float, spin2: float, hole_spin: float) -> float:
    asymmetry: float = 1 - 2 * x2
    term: float = -1.5 * ((1 - x2) * spin1 - x2 * spin2 - asymmetry * hole_spin)
    # Naming the other body the larger turns the orbit by π, and so reverses this mode. For masses within 2 % of each
    # other it passes smoothly between the two signs, so that equal masses have no jump.
    if spin1 < spin2 and asymmetry < 0.01:
        term *= -cos(pi * asymmetry / 0.01)
    return term
