"""Each harmonic has its own stationary point.

The mode (l, m') of the turning frame feeds the harmonics m = -l to l, which gain the phase m α + m' γ. With ν its rate,
what the mode sends out at y arrives at y + ν / (m' Ω_unit), at the same time t. So the phase of its spectrum lags by a
further ∫ t dν, and the amplitude falls by the root of the Jacobian of that shift.
"""

from math import exp, sqrt
from typing import NamedTuple

import numpy as np

from pycbc_chebyshev.common.arrays import Floats, Floats2D
from pycbc_chebyshev.precession.frame import Frame, Turning
from pycbc_chebyshev.series.elementary import smooth_step
from pycbc_chebyshev.series.segments import NODES, integrate_at_nodes


class Stationary(NamedTuple):
    """By segment and node of the frame."""

    shift: Floats
    """In y."""
    lag: Floats
    """As the phase of `Spectra`."""
    gain: Floats


def kept_rising(jacobian: float, y: float) -> float:
    """In a weak harmonic that turns against the orbit, the frequency can turn back. Keep the Jacobian above a floor.

    In the plunge, where no point is truly stationary, the floor is higher.
    """
    plunging = smooth_step(y, 0.7, 1.0)
    knee, floor = 0.3 + 0.4 * plunging, 0.15 + 0.3 * plunging
    return jacobian if jacobian >= knee else floor + (knee - floor) * exp((jacobian - knee) / (knee - floor))


def stationary_points(frame: Frame, detuning: Turning, turning_m: int, m: int) -> Stationary:
    y: Floats2D = frame.clock.y
    delay: Floats2D = frame.clock.delay
    alpha_slope: Floats2D = frame.alpha.rate_slope
    gamma_slope: Floats2D = frame.gamma.rate_slope
    detuning_slope: Floats2D = detuning.rate_slope
    ratio: float = m / turning_m
    shift_slope: Floats2D = np.empty((len(y), NODES))
    lag_slope: Floats2D = np.empty((len(y), NODES))
    gain: Floats2D = np.empty((len(y), NODES))
    for segment in range(len(y)):
        for node in range(NODES):
            slope = ratio * alpha_slope[segment, node] + gamma_slope[segment, node] + detuning_slope[segment, node]
            jacobian = kept_rising(1 + slope, y[segment, node])
            shift_slope[segment, node] = jacobian - 1
            lag_slope[segment, node] = (jacobian - 1) * delay[segment, node]
            gain[segment, node] = 1 / sqrt(jacobian)
    first_shift: float = ratio * frame.alpha.rate.item(0) + frame.gamma.rate.item(0)
    first_lag: float = ratio * frame.alpha.lag.item(0) + frame.gamma.lag.item(0) + detuning.lag.item(0)
    return Stationary(
        integrate_at_nodes(y, shift_slope, first_shift), integrate_at_nodes(y, lag_slope, first_lag), gain
    )
