"""What every waveform model takes, provides and raises."""

import math
import warnings
from abc import ABC, abstractmethod
from typing import NamedTuple, TypeVar

from lal import C_SI, MTSUN_SI, PC_SI

from pycbc_chebyshev.arrays import Complexes
from pycbc_chebyshev.checks import OutOfRangeError
from pycbc_chebyshev.inspiral.piecewise import STANDARD_EDGES
from pycbc_chebyshev.waveform.harmonic import Harmonic

_LOWEST_Y = float(STANDARD_EDGES[0])
# Rounding a phase this large to double precision moves it by a hundredth of a radian.
_MAX_RELIABLE_CYCLES = 1e13
_MEGAPARSEC_SECONDS = 1e6 * PC_SI / C_SI

Strain = TypeVar("Strain", complex, Complexes)
Modes = frozenset[tuple[int, int]]
QUADRUPOLE: Modes = frozenset({(2, 2), (2, -2)})


class EmptyBandError(Exception):
    """No frequency asked for lies within the signal."""


class BreakdownError(Exception):
    """The model has no inspiral over part of the band."""


class Source(NamedTuple):
    """A validated binary and the view of it. Body 1 is the larger; units are PyCBC's."""

    mass1: float
    mass2: float
    spin1: float
    spin2: float
    modes: Modes
    distance: float
    inclination: float | None
    """None leaves out the spherical harmonics, which gives the modes themselves."""
    coa_phase: float
    long_asc_nodes: float
    f_ref: float

    @property
    def eta(self) -> float:
        return self.mass1 * self.mass2 / (self.mass1 + self.mass2) ** 2

    @property
    def fraction2(self) -> float:
        return self.mass2 / (self.mass1 + self.mass2)

    @property
    def mass_seconds(self) -> float:
        return float((self.mass1 + self.mass2) * MTSUN_SI)

    @property
    def distance_seconds(self) -> float:
        return float(self.distance * _MEGAPARSEC_SECONDS)

    def bare_mode(self, mode: tuple[int, int]) -> "Source":
        """Return the source whose h+ - i h× is this h_lm."""
        return self._replace(modes=frozenset({mode}), inclination=None)

    def rotate(self, plus: Strain, cross: Strain) -> tuple[Strain, Strain]:
        """Turn the polarisations by long_asc_nodes, as LAL does."""
        cos, sin = math.cos(2 * self.long_asc_nodes), math.sin(2 * self.long_asc_nodes)
        return cos * plus + sin * cross, cos * cross - sin * plus


class Model(ABC):
    """An approximant at one order."""

    has_spin = has_merger = False
    modes: Modes = QUADRUPOLE

    @abstractmethod
    def end_frequency(self, source: Source) -> float:
        """Return the frequency in Hz above which the waveform is zero."""

    @abstractmethod
    def duration(self, source: Source, f_lower: float) -> float:
        """Return the seconds from f_lower to the end of the signal."""

    def time_after_zero(self, source: Source) -> float:
        """Return the seconds from t = 0 to the end of the signal."""
        return 0.0

    @abstractmethod
    def harmonics(self, source: Source, f_min: float, f_max: float) -> list[Harmonic]:
        """Return tables that cover the band. The first is the one that ends last."""


def tabulated_y(name: str, frequency: float, f_end: float) -> float:
    """Return frequency / f_end, if the tables reach that low."""
    if frequency < _LOWEST_Y * f_end:
        raise OutOfRangeError(
            f"{name}={frequency:g} is too low for these masses: it must be at least {_LOWEST_Y * f_end:.4g} Hz"
        )
    return frequency / f_end


def reference_y(source: Source, f_end: float) -> float:
    """Return y at f_ref. Zero, or anything above the end, means the end."""
    return tabulated_y("f_ref", source.f_ref, f_end) if 0 < source.f_ref < f_end else 1.0


def warn_if_too_long(cycles: float) -> None:
    if cycles > _MAX_RELIABLE_CYCLES:
        warnings.warn(
            "over 1e13 cycles remain at the lowest frequency, so double precision leaves "
            "the phase there uncertain by more than 0.01 rad",
            RuntimeWarning,
            stacklevel=2,
        )
