"""How low in frequency a model can go."""

import warnings

from pycbc_chebyshev.common.errors import OutOfRangeError
from pycbc_chebyshev.series.piecewise import OCTAVES

_LOWEST_Y: float = 2.0**-OCTAVES
# Rounding a phase this large to double precision moves it by a hundredth of a radian.
_MAX_RELIABLE_CYCLES = 1e13


def tabulated_y(name: str, frequency: float, f_end: float) -> float:
    """Return frequency / f_end, if the tables reach that low."""
    if frequency < _LOWEST_Y * f_end:
        raise OutOfRangeError(
            f"{name}={frequency:g} is too low for these masses: it must be at least {_LOWEST_Y * f_end:.4g} Hz"
        )
    return frequency / f_end


def warn_if_too_long(cycles: float) -> None:
    if cycles > _MAX_RELIABLE_CYCLES:
        warnings.warn(
            "over 1e13 cycles remain at the lowest frequency, so double precision leaves "
            "the phase there uncertain by more than 0.01 rad",
            RuntimeWarning,
            stacklevel=2,
        )
