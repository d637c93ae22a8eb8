"""The turning frame as Euler angles from J at f_ref."""

from math import atan2, hypot, pi

import numpy as np

from pycbc_chebyshev.common.arrays import Floats, Floats1D, Floats2D
from pycbc_chebyshev.precession.evolution import Precession
from pycbc_chebyshev.precession.frame import Frame, orientation_at
from pycbc_chebyshev.series.elementary import argument, turn
from pycbc_chebyshev.series.resampling import Resampler
from pycbc_chebyshev.series.rotations import about_y, compose, inverse


def euler_angles(precession: Precession, y: Floats1D, y_ref: float, spin_azimuth: float) -> Floats:
    """Return α, β and γ by point. At y_ref, α is 0 and the in-plane spin is at this azimuth of the turning frame.

    The rotation gives each angle but for whole turns, and those are the ones of the frame's own α and γ.
    """
    turning = precession.turning_modes(min(float(np.min(y)), y_ref), y_ref)
    frame: Frame = turning.frame
    there = precession.momenta(np.array([turning.y_ref]))
    beta_ref = atan2(there.across.item(0), there.along.item(0)) - there.lean.item(0)
    at_reference, gamma_ref = precession.source_frame(turning)
    from_j = compose(about_y(beta_ref), inverse(at_reference))
    alpha: Floats1D = Resampler(frame.clock.edges, np.append(y, turning.y_ref)).of_real(frame.alpha.angle)

    angles: Floats2D = np.empty((3, len(y)))
    for point in range(len(y)):
        orientation, gamma = orientation_at(frame, y[point])
        a, b = compose(from_j, orientation)
        guide = alpha[point] - alpha[len(y)]
        angles[0, point] = guide + argument(b * a.conjugate() * turn(-guide))
        angles[1, point] = 2 * atan2(hypot(b.real, b.imag), hypot(a.real, a.imag))
        angles[2, point] = gamma - gamma_ref + pi - spin_azimuth - argument(a * b)
    return angles
