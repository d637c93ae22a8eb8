"""The modes of a binary, as the inspiral and the merger hand them on. Compiled."""

from typing import Protocol

import cython

if not cython.compiled:
    from pycbc_chebyshev.inspiral.pieces import Pieces

Mode = tuple[int, int]


class ModeGroup:
    """Spectra of modes with one m > 0 that share a carrier, as piecewise polynomials in y = ω / (m Ω_unit).

    In PyCBC's Fourier convention and units of the total mass, the conjugate of r h_lm has the spectrum

        η N*_lm √(π / m) / Ω_unit × factor × shape(y) × exp(iπ/4 - i (m / 2) [phase(y) + slope y]),

    where N_lm is the Newtonian coefficient. It is zero above the last edge. `first_row` is where these modes begin in
    the list that was asked for. A counter-rotating group is the spectrum of h_lm itself instead, with N*_lm, exp(iπ/4)
    and the factor conjugated.
    """

    def __init__(
        self,
        first_row: cython.int,
        pieces: Pieces,
        slope: float,
        factor: cython.doublecomplex = 1,
        counter_rotating: cython.bint = False,
    ) -> None:
        self.first_row, self.pieces, self.slope = first_row, pieces, slope
        self.factor, self.counter_rotating = factor, counter_rotating


class Dynamics(Protocol):
    """A binary's evolution, for some modes. Times are in units of the total mass."""

    orbital_frequency: float
    """Ω_unit."""
    end_frequency: float
    """The angular frequency above which every mode is zero."""

    def duration(self, y: float) -> float:
        """Return the time from when the orbit passes y to the end of the signal."""

    def time_after_zero(self) -> float:
        """Return how long the signal goes on after t = 0."""

    def mode_groups(self, y_min: float, y_ref: float) -> tuple[list[ModeGroup], float]:
        """Return groups that reach down to y_min, and how far (2,2) lags at y_ref. y_ref = 0 means at t = 0."""
