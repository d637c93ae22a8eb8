"""The frame that turns with the orbit, at the nodes of segments in y.

Let F be the frame with L along z and the spin towards -x. Its angular velocity is g J = g (-J⊥, 0, J∥), and the turning
frame is F Rz(γ), with dγ/dt = -g J∥ so that it does not spin about L. That is written as

    wobble × Rz(α) Ry(β) Rz(γ + slow γ).

α and γ grow fast, and go into the phase of each harmonic. The others change slowly, and go into its shape. Usually β is
the angle to J, dα/dt = g |J|, and the wobble is constant. Where J passes near zero α and γ pause, β is smoothed, and
the wobble and the slow γ carry the true motion.
"""

from math import atan2, hypot
from typing import NamedTuple

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes, Complexes1D, Floats, Floats1D, Floats2D
from pycbc_chebyshev.precession.momentum import Momenta
from pycbc_chebyshev.series.elementary import smooth_step
from pycbc_chebyshev.series.resampling import Resampler
from pycbc_chebyshev.series.rotations import Spinor, about_vector, about_y, about_z, compose, inverse, unit_spinor
from pycbc_chebyshev.series.segments import NODES, integrate_at_nodes, slopes_at_nodes


class Clock(NamedTuple):
    """When the orbit passes each node."""

    edges: Floats
    y: Floats
    delay: Floats
    """2 Ω_unit t."""


class Turning(NamedTuple):
    """An angle, by segment and node."""

    rate: Floats
    """Over Ω_unit."""
    rate_slope: Floats
    """Its derivative in y."""
    lag: Floats
    """∫ delay d(rate), from the last edge."""
    angle: Floats


class Frame(NamedTuple):
    clock: Clock
    alpha: Turning
    gamma: Turning
    beta: Floats
    """To the axis of the waves."""
    slow_gamma: Floats
    wobble_a: Complexes
    wobble_b: Complexes
    """The two parts of a spinor."""


def turning_at(clock: Clock, rate: Floats) -> Turning:
    """Integrate by parts, so that the angle and the stationary phase agree: ∫ rate dt = rate t - ∫ t d(rate)."""
    rate = rate.reshape(-1, NODES)
    slope = slopes_at_nodes(clock.y, rate)
    lag = integrate_at_nodes(clock.y, clock.delay * slope)
    lag -= lag.item(lag.size - 1)
    return Turning(rate, slope, lag, (rate * clock.delay - lag) / 2)


def share_in_phase(j: float, width: float) -> float:
    """Return how much of the turning α and γ carry. It is none wherever β is smoothed."""
    return smooth_step(j, 1.1 * width, 3 * width)


def smoothed_beta(along: float, across: float, width: float) -> float:
    """Return the angle from L to J, kept from jumping by π where J passes through zero."""
    return atan2(across + width * (1 - smooth_step(hypot(along, across), 0.0, width)), along)


def share_of_wobble(j: float, width: float, rate: float, eta: float, v: float) -> float:
    """Far from zero, and with many radians of α in each e-fold of frequency, J's wobble averages away."""
    radians_per_e_fold = rate * 5 / (96 * eta * v**8)
    return 1 - smooth_step(j, 3 * width, 5 * width) * smooth_step(radians_per_e_fold, 6.0, 14.0)


def turning_frame(clock: Clock, momenta: Momenta, eta: float, orbital_frequency: float) -> Frame:
    v: Floats1D = momenta.v
    coupling: Floats1D = momenta.coupling
    along: Floats1D = momenta.along
    across: Floats1D = momenta.across
    width: Floats1D = momenta.width
    alpha_rate: Floats1D = np.empty(len(v))
    gamma_rate: Floats1D = np.empty(len(v))
    beta: Floats1D = np.empty(len(v))
    wobbling: Floats1D = np.empty(len(v))
    for point in range(len(v)):
        j = hypot(along[point], across[point])
        carried = share_in_phase(j, width[point]) * coupling[point] / orbital_frequency
        alpha_rate[point], gamma_rate[point] = carried * j, -carried * along[point]
        beta[point] = smoothed_beta(along[point], across[point], width[point])
        wobbling[point] = share_of_wobble(j, width[point], coupling[point] * j, eta, v[point])

    alpha, gamma = turning_at(clock, alpha_rate), turning_at(clock, gamma_rate)
    about_l = turning_at(clock, momenta.coupling * momenta.along / orbital_frequency)
    sideways = turning_at(clock, momenta.coupling * momenta.across / -orbital_frequency)
    wobble = _integrate_wobble(clock.delay.reshape(-1), alpha.angle.reshape(-1), beta, sideways, about_l, wobbling)
    axis_beta = (np.subtract(beta, momenta.lean) - momenta.wave_lean).reshape(-1, NODES)
    return Frame(clock, alpha, gamma, axis_beta, -about_l.angle - gamma.angle, wobble[0], wobble[1])


def _integrate_wobble(
    delay: Floats1D, alpha: Floats1D, beta: Floats1D, sideways: Turning, about_l: Turning, share: Floats1D
) -> tuple[Complexes, Complexes]:
    """Step F back from the ringdown by Magnus's expansion, and return what Rz(α) Ry(β) leaves of it."""
    x: Floats1D = sideways.angle.reshape(-1)
    z: Floats1D = about_l.angle.reshape(-1)
    x_rate: Floats1D = sideways.rate.reshape(-1)
    z_rate: Floats1D = about_l.rate.reshape(-1)
    a: Complexes1D = np.empty(len(delay), complex)
    b: Complexes1D = np.empty(len(delay), complex)
    wobble: Spinor = about_z(0.0)
    a[len(a) - 1], b[len(a) - 1] = wobble[0], wobble[1]
    for late in range(len(delay) - 1, 0, -1):
        early = late - 1
        if (kept := (share[early] + share[late]) / 2) > 0:
            time = (delay[late] - delay[early]) / 2
            commutator = time**2 / 12 * (z_rate[early] * x_rate[late] - x_rate[early] * z_rate[late])
            true_step = about_vector(x[late] - x[early], commutator, z[late] - z[early])
            step = compose(
                _euler(alpha[late], beta[late]), inverse(compose(_euler(alpha[early], beta[early]), true_step))
            )
            wobble = compose(wobble, unit_spinor(1 + kept * (step[0] - 1), kept * step[1]))
        a[early], b[early] = wobble[0], wobble[1]
    return a.reshape(-1, NODES), b.reshape(-1, NODES)


def _euler(alpha: float, beta: float) -> Spinor:
    return compose(about_z(alpha), about_y(beta))


def orientation_at(frame: Frame, y: float) -> tuple[Spinor, float]:
    """Return wobble × Rz(α) Ry(β), and the whole of γ.

    The product is interpolated, since near a crossing it is smoother than its factors.
    """
    at = Resampler(frame.clock.edges, np.array([y]))
    segment: int = at.segments.item(0)
    weights: Floats2D = at.weights
    beta: Floats2D = frame.beta
    wobble_a: Complexes1D = frame.wobble_a[segment]
    wobble_b: Complexes1D = frame.wobble_b[segment]
    alpha: float = at.of_real(frame.alpha.angle).item(0)
    a, b = 0j, 0j
    for node in range(NODES):
        rotation = compose((wobble_a[node], wobble_b[node]), _euler(alpha, beta[segment, node]))
        a += weights[0, node] * rotation[0]
        b += weights[0, node] * rotation[1]
    gamma: float = at.of_real(frame.gamma.angle + frame.slow_gamma).item(0)
    return unit_spinor(a, b), gamma
