"""The modes of a binary, as the inspiral and the merger hand them on."""

from typing import NamedTuple, Protocol

from pycbc_chebyshev.arrays import Complexes, Floats

Mode = tuple[int, int]


class ModeGroup(NamedTuple):
    """Spectra of modes with one m > 0 that share a carrier, as piecewise polynomials in y = ω / (m Ω_unit).

    In PyCBC's Fourier convention and units of the total mass, the conjugate of r h_lm has the spectrum

        η N*_lm √(π / m) / Ω_unit × shape(y) × exp(iπ/4 - i (m / 2) [phase(y) + slope y]),

    where N_lm is the Newtonian coefficient. It is zero above the last edge.
    """

    m: int
    rows: slice
    """Where these modes stand in the list that was asked for."""
    edges: Floats
    phase: Floats | None
    slope: float
    shapes: Complexes
    factor: complex = 1.0
    """Multiplies the shapes."""
    counter_rotating: bool = False
    """Whether this is the spectrum of h_lm itself instead. N*_lm, exp(iπ/4) and the factor are then conjugated."""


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
