"""The circular orbits of a spinning binary: the curvature of the phase, by energy balance, and the modes. Compiled."""

import cython
import numpy as np

from pycbc_chebyshev.flux.kerr_grid import SPIN_AXIS

if not cython.compiled:
    from math import log, sqrt

    from pycbc_chebyshev.axis import Axis
    from pycbc_chebyshev.inspiral.batch import Batch
    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.inspiral.mode_amplitudes import fill_mass_terms
    from pycbc_chebyshev.inspiral.mode_list import ModeList
    from pycbc_chebyshev.inspiral.post_newtonian import fill_finite_mass_series, sum_series
    from pycbc_chebyshev.inspiral.segments import Samples
    from pycbc_chebyshev.vectors import (
        Numbers,
        after,
        numbers_of,
        sum_each_block,
        sum_each_series,
        take_exponentials,
        take_logs,
    )

# Every table is a Chebyshev series in w = v / v_lso. They stand one after another: the Teukolsky flux, the four
# remainders of self_force.py, the ln K of tools/build_inertia_table.py, which is as long as one of those, then the
# real and the imaginary part of each mode. These are their lengths.
_FLUX = cython.declare(cython.int, 36)
_REMAINDER = cython.declare(cython.int, 14)
_MODE = cython.declare(cython.int, 28)
# Compiled code holds the GIL while it fills samples, so one serves every thread.
_BATCH = cython.declare(Batch, Batch(_FLUX))


class Orbits:
    """It fills samples with d²Ψ/dy² and with the shapes of mode_group.py.

    Loops with a division vectorise only under `cdivision`, which also makes 1 / 2 zero.
    """

    def __init__(self, binary: Binary, modes: ModeList, stretch: float) -> None:
        self._eta, self._spin, self._v_lso, self._stretch = binary.eta, binary.hole_spin, binary.v_lso, stretch
        self._modes, self._log_v_lso = modes, log(self._v_lso)
        mode_count: cython.int = modes.count
        blocks: cython.int = (_FLUX + 5 * _REMAINDER + 2 * _MODE * mode_count + 7) // 8
        if not cython.compiled:
            self._series = np.empty(8 * blocks)
            self._pn_slope, self._pn_flux = [0.0] * 10, [0.0] * 10
            self._mass_terms = [[0.0] * 3 for _ in range(mode_count)]
        axis: Axis = SPIN_AXIS
        in_spin = cython.declare(cython.double[32])
        patch = axis.fill_polynomials(in_spin, self._spin)
        table = modes.series_in_spin(patch)
        if len(table) != blocks:
            raise RuntimeError("the shipped tables of circular orbits do not have the lengths that this module expects")
        terms: cython.int = axis.counts[patch]
        sum_each_block(self._series, in_spin, numbers_of(table), terms, blocks, terms)
        # The remainders of the small body's spin join the two others.
        for remainder in range(2):
            for k in range(_FLUX + 2 * remainder * _REMAINDER, _FLUX + (2 * remainder + 1) * _REMAINDER):
                self._series[k] += binary.small_spin * self._series[k + _REMAINDER]
        fill_finite_mass_series(self._pn_slope, self._pn_flux, binary.fraction2, binary.spin1, binary.spin2, self._spin)
        constants = numbers_of(modes.constants)
        for mode in range(mode_count):
            fill_mass_terms(self._mass_terms[mode], constants, mode, binary)

    def fill(self, samples: Samples, first: cython.int, stop: cython.int) -> None:
        """Fill a range of segments. At y, the orbit's frequency is stretch × y times that of the hole's LSO."""
        self._fill(samples, first, stop, True, self._eta, True)

    def fill_adiabatic(self, samples: Samples, finite_mass: cython.bint) -> None:
        """Fill every segment, without the drift's inertia. A test mass has no stretch, and its curvature is times η."""
        self._fill(samples, 0, samples.segments, finite_mass, 0, True)

    def fill_test_mass(self, samples: Samples, first: cython.int, stop: cython.int, eta: float) -> None:
        """Set a test mass's curvature alone, times η, with that inertia."""
        self._fill(samples, first, stop, False, eta, False)

    def _fill(
        self,
        samples: Samples,
        first: cython.int,
        stop: cython.int,
        finite_mass: cython.bint,
        drift_eta: float,
        with_shapes: cython.bint,
    ) -> None:
        batch: Batch = _BATCH if cython.compiled else Batch(_FLUX)
        while first < stop:
            batch.place(after(samples.y, 8 * first), stop - first, self._stretch if finite_mass else 1)
            self._fill_curvature(after(samples.curvature, 8 * first), batch, finite_mass, drift_eta)
            for segment in range(batch.segments if with_shapes else 0):
                self._fill_shapes(samples, first + segment, batch, segment, finite_mass)
            first += batch.segments

    @cython.cdivision(True)
    def _fill_curvature(self, curvature: Numbers, batch: Batch, finite_mass: cython.bint, drift_eta: float) -> None:
        """It is proportional to (dE/dv) / F."""
        slope = cython.declare(cython.double[64])
        flux = cython.declare(cython.double[64])
        log_gain = cython.declare(cython.double[64])
        gain = cython.declare(cython.double[64])
        self._fill_geodesic(slope, flux, batch)
        for node in range(8 * batch.segments):
            log_gain[node] = 0
        if finite_mass:
            self._add_finite_mass(slope, log_gain, batch)
        if drift_eta:
            self._add_inertia(slope, log_gain, batch, drift_eta)
        take_exponentials(gain, log_gain, batch.segments)
        scale: float = 5 / (48 * self._v_lso**5) * (self._stretch**2 / self._eta if finite_mass else 1)
        for node in range(8 * batch.segments):
            curvature[node] = scale * slope[node] / (batch.w[node] ** 11 * flux[node] * gain[node])

    @cython.cdivision(True)
    def _fill_geodesic(self, slope: Numbers, flux: Numbers, batch: Batch) -> None:
        """Set dE/dv and F over their Newtonian values, as in flux/kerr_orbit.py, with u² = 1 / r."""
        # (1 - a v³)^(-1/3), by way of its logarithm.
        dragging = cython.declare(cython.double[64])
        spin, v_lso, count = self._spin, self._v_lso, 8 * batch.segments
        for node in range(count):
            dragging[node] = 1 - spin * (v_lso * batch.w[node]) ** 3
        take_logs(dragging, dragging, batch.segments)
        for node in range(count):
            dragging[node] /= -3
        take_exponentials(dragging, dragging, batch.segments)
        batch.sum_series(flux, self._series, _FLUX)
        for node in range(count):
            u: float = v_lso * batch.w[node] * dragging[node]
            over_light_ring: float = 1 / (1 - 3 * u**2 + 2 * spin * u**3)
            stability: float = 1 - 6 * u**2 + 8 * spin * u**3 - 3 * spin**2 * u**4
            slope[node] = stability * over_light_ring * sqrt(over_light_ring) * dragging[node] ** 5
            flux[node] = (1 + batch.w[node] ** 2 * flux[node]) * over_light_ring

    def _add_finite_mass(self, slope: Numbers, log_gain: Numbers, batch: Batch) -> None:
        """Change the slope, and set how far ln F rises."""
        v = cython.declare(cython.double[64])
        log_v = cython.declare(cython.double[64])
        slope_remainder = cython.declare(cython.double[64])
        flux_remainder = cython.declare(cython.double[64])
        change = cython.declare(cython.double[64])
        eta, count = self._eta, 8 * batch.segments
        for node in range(count):
            v[node], log_v[node] = self._v_lso * batch.w[node], self._log_v_lso + batch.log_w[node]
        batch.sum_series(slope_remainder, after(self._series, _FLUX), _REMAINDER)
        batch.sum_series(flux_remainder, after(self._series, _FLUX + 2 * _REMAINDER), _REMAINDER)
        sum_series(change, self._pn_slope, v, log_v, count)
        sum_series(log_gain, self._pn_flux, v, log_v, count)
        for node in range(count):
            beyond_4pn: float = eta * batch.w[node] ** 9
            slope[node] = _add_keeping_sign(slope[node], change[node] + beyond_4pn * slope_remainder[node])
            log_gain[node] += beyond_4pn * flux_remainder[node]

    @cython.cdivision(True)
    def _add_inertia(self, slope: Numbers, log_gain: Numbers, batch: Batch, eta: float) -> None:
        """Lower the gain by the factor 1 + ε of tools/build_inertia_table.py.

        ε diverges at the LSO, where the plunge takes over. So its pole is cut off, and a large ε saturates as it
        does in our solutions of the plunge.
        """
        inertia = cython.declare(cython.double[64])
        v_lso, count = self._v_lso, 8 * batch.segments
        batch.sum_series(inertia, after(self._series, _FLUX + 4 * _REMAINDER), _REMAINDER)
        for node in range(count):
            inertia[node] += 2 * log_gain[node]
        take_exponentials(inertia, inertia, batch.segments)
        for node in range(count):
            epsilon: float = eta**2 * (v_lso * batch.w[node]) ** 10 * inertia[node] / (slope[node] ** 5 + 0.25**5)
            inertia[node] = 1 + 12 * epsilon
        take_logs(inertia, inertia, batch.segments)
        for node in range(count):
            log_gain[node] -= inertia[node] / 12

    def _fill_shapes(
        self, samples: Samples, segment: cython.int, batch: Batch, in_batch: cython.int, finite_mass: cython.bint
    ) -> None:
        """The conjugate of each mode in mode_amplitudes.py, times √curvature, which is the stationary-phase factor."""
        series, basis = after(self._series, _FLUX + 5 * _REMAINDER), batch.basis(in_batch)
        sum_each_series(samples.parts(segment, 0), series, basis, _MODE, 2 * samples.mode_count)
        w = cython.declare(cython.double[8])
        v = cython.declare(cython.double[8])
        by_power = cython.declare(cython.double[56])
        for node in range(8):
            w[node] = batch.w[8 * in_batch + node]
            v[node], by_power[node] = self._v_lso * w[node], sqrt(samples.curvature[8 * segment + node])
        for power in range(6):
            for node in range(8):
                by_power[8 * power + 8 + node] = by_power[8 * power + node] * v[node]
        for mode in range(samples.mode_count):
            mass_factor: float = self._mass_terms[mode][0] if finite_mass else 1
            spin_term: float = self._mass_terms[mode][1] if finite_mass else 0
            first_pn: float = self._mass_terms[mode][2] if finite_mass else 0
            parts = samples.parts(segment, mode)
            for node in range(8):
                size: float = by_power[8 * self._modes.powers[mode] + node]
                factor: float = mass_factor + first_pn * v[node] ** 2
                parts[node] = size * (factor * (1 + w[node] * parts[node]) + spin_term * v[node])
                parts[8 + node] *= -size * factor * w[node]


@cython.cfunc
@cython.exceptval(check=False)
@cython.cdivision(True)
def _add_keeping_sign(value: float, change: float) -> float:
    """Return value + change through second order in a negative change, yet always above zero.

    The small body's spin can bring the true last stable orbit a little below the hole's. Time then still runs forward.
    """
    return value + change if change >= 0 else value**3 / (value**2 - value * change + change**2)
