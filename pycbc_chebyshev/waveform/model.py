"""What every waveform model takes, provides and raises. Compiled."""

import warnings
from abc import ABC, abstractmethod

from pycbc_chebyshev.checks import OutOfRangeError
from pycbc_chebyshev.inspiral.piecewise import STANDARD_EDGES
from pycbc_chebyshev.waveform.harmonic import Harmonic
from pycbc_chebyshev.waveform.source import Modes, Source

_LOWEST_Y = float(STANDARD_EDGES[0])
# Rounding a phase this large to double precision moves it by a hundredth of a radian.
_MAX_RELIABLE_CYCLES = 1e13

QUADRUPOLE: Modes = frozenset({(2, 2), (2, -2)})


class EmptyBandError(Exception):
    """No frequency asked for lies within the signal."""


class BreakdownError(Exception):
    """The model has no inspiral over part of the band."""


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
        """Return tables that cover the band."""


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
