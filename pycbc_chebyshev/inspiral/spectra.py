"""The modes of a binary, as the inspiral and the merger hand them on."""

from typing import NamedTuple, Protocol

from pycbc_chebyshev.common.arrays import Complexes, Floats


class Spectra(NamedTuple):
    """One part of each mode with m > 0 of a `ModeList`, as piecewise polynomials in y = ω / (m Ω_unit).

    In PyCBC's Fourier convention and units of the total mass, the conjugate of r h_lm has the spectrum

        η N*_lm √(π / m) / Ω_unit × factor × shape(y) × exp(iπ/4 - i (m / 2) [phase(y) + slope y]),

    where N_lm is the Newtonian coefficient. It is zero above the last edge. A counter-rotating part is the spectrum of
    h_lm itself instead, with N*_lm, exp(iπ/4) and the factor conjugated.
    """

    edges: Floats
    """By mode and edge, or by edge alone if the modes share them."""
    phase: Floats | None
    """By segment and power. None is zero."""
    slope: float
    """A delay t is the slope 2 Ω_unit t."""
    shapes: Complexes
    """By mode, segment and power."""
    factors: Complexes
    """By mode."""
    counter_rotating: bool = False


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

    def spectra(self, y_min: float, y_ref: float) -> tuple[list[Spectra], float]:
        """Return parts that reach down to y_min, and how far (2,2) lags at y_ref. y_ref = 0 means at t = 0."""
