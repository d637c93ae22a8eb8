"""The circular orbits of a spinning binary: the curvature of the phase, by energy balance, and the modes. Compiled."""

import cython
import numpy as np

from pycbc_chebyshev.flux.kerr_grid import SPIN_AXIS
from pycbc_chebyshev.inspiral.mode_list import ModeList

if not cython.compiled:
    from math import log, sqrt

    from pycbc_chebyshev.axis import Axis
    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.inspiral.mode_amplitudes import fill_mass_terms
    from pycbc_chebyshev.inspiral.post_newtonian import fill_finite_mass_series, sum_series
    from pycbc_chebyshev.inspiral.segments import Samples
    from pycbc_chebyshev.vectors import (
        Numbers,
        after,
        fill_chebyshev_basis,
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


class Orbits:
    """It fills samples with d²Ψ/dy² and with the shapes of mode_group.py.

    Loops with a division vectorise only under `cdivision`, which also makes 1 / 2 zero.
    """

    def __init__(self, binary: Binary, modes: ModeList, stretch: float) -> None:
        self._eta, self._spin, self._v_lso, self._stretch = binary.eta, binary.hole_spin, binary.v_lso, stretch
        self._log_v_lso = log(self._v_lso)
        mode_count: cython.int = len(modes.computed)
        blocks: cython.int = (_FLUX + 5 * _REMAINDER + 2 * _MODE * mode_count + 7) // 8
        if not cython.compiled:
            self._series = np.empty(8 * blocks)
            self._pn_slope, self._pn_flux = [0.0] * 10, [0.0] * 10
            self._mass_terms, self._powers = [[0.0] * 3 for _ in range(mode_count)], [0] * mode_count
        axis: Axis = SPIN_AXIS
        in_spin = cython.declare(cython.double[32])
        patch = axis.fill_polynomials(in_spin, self._spin)
        table = modes.series_in_spin(patch)
        if len(table) != blocks:
            raise RuntimeError("the shipped tables of circular orbits do not have the lengths that this module expects")
        sum_each_block(self._series, in_spin, numbers_of(table), axis.counts[patch], blocks)
        # The remainders of the small body's spin join the two others.
        for remainder in range(2):
            for k in range(_FLUX + 2 * remainder * _REMAINDER, _FLUX + (2 * remainder + 1) * _REMAINDER):
                self._series[k] += binary.small_spin * self._series[k + _REMAINDER]
        fill_finite_mass_series(self._pn_slope, self._pn_flux, binary.fraction2, binary.spin1, binary.spin2, self._spin)
        constants = numbers_of(modes.constants)
        for mode in range(mode_count):
            self._powers[mode] = modes.powers[mode]
            fill_mass_terms(self._mass_terms[mode], constants, mode, binary)

    def fill(self, samples: Samples, mode_count: cython.int) -> None:
        """At y, the orbital frequency is stretch × y times that of the hole's last stable orbit."""
        self._fill(samples, mode_count, True, self._eta)

    def fill_adiabatic(self, samples: Samples, mode_count: cython.int) -> None:
        """Likewise, without the inertia of the inward drift."""
        self._fill(samples, mode_count, True, 0)

    def fill_test_mass(self, samples: Samples, mode_count: cython.int, eta: float) -> None:
        """For a test mass around the same hole, with no stretch. The curvature is times η."""
        self._fill(samples, mode_count, False, eta)

    @cython.cdivision(True)
    def _fill(self, samples: Samples, mode_count: cython.int, finite_mass: cython.bint, drift_eta: float) -> None:
        """The curvature is proportional to (dE/dv) / F."""
        w = cython.declare(cython.double[8])
        log_w = cython.declare(cython.double[8])
        basis = cython.declare(cython.double[288])
        slope = cython.declare(cython.double[8])
        flux = cython.declare(cython.double[8])
        log_gain = cython.declare(cython.double[8], [0.0] * 8)
        stretch: float = self._stretch if finite_mass else 1
        for node in range(8):
            # At the last stable orbit itself a test mass's curvature is zero, or by rounding just below.
            w[node] = min(samples.y[node] * stretch, 1 - 1e-9)
        _take_cube_roots(w, log_w)
        fill_chebyshev_basis(basis, w, _FLUX)
        self._fill_geodesic(slope, flux, w, basis)
        if finite_mass:
            self._add_finite_mass(slope, log_gain, w, log_w, basis)
        if drift_eta:
            self._add_inertia(slope, log_gain, w, basis, drift_eta)
        gain = cython.declare(cython.double[8])
        take_exponentials(gain, log_gain)
        scale: float = 5 / (48 * self._v_lso**5) * (stretch**2 / self._eta if finite_mass else 1)
        for node in range(8):
            samples.curvature[node] = scale * slope[node] / (w[node] ** 11 * flux[node] * gain[node])
        self._fill_shapes(samples, w, basis, mode_count, finite_mass)

    @cython.cdivision(True)
    def _fill_geodesic(self, slope: Numbers, flux: Numbers, w: Numbers, basis: Numbers) -> None:
        """Set dE/dv and F over their Newtonian values, as in flux/kerr_orbit.py, with u² = 1 / r."""
        dragging = cython.declare(cython.double[8])
        spin, v_lso = self._spin, self._v_lso
        for node in range(8):
            dragging[node] = 1 - spin * (v_lso * w[node]) ** 3
        _take_cube_roots(dragging, dragging)
        self._sum(flux, basis, 0, _FLUX)
        for node in range(8):
            u: float = v_lso * w[node] / dragging[node]
            light_ring: float = 1 - 3 * u**2 + 2 * spin * u**3
            stability: float = 1 - 6 * u**2 + 8 * spin * u**3 - 3 * spin**2 * u**4
            slope[node] = stability / (light_ring * sqrt(light_ring) * dragging[node] ** 5)
            flux[node] = (1 + w[node] ** 2 * flux[node]) / light_ring

    def _add_finite_mass(self, slope: Numbers, log_gain: Numbers, w: Numbers, log_w: Numbers, basis: Numbers) -> None:
        """Change the slope, and set how far ln F rises."""
        v = cython.declare(cython.double[8])
        log_v = cython.declare(cython.double[8])
        slope_remainder = cython.declare(cython.double[8])
        flux_remainder = cython.declare(cython.double[8])
        change = cython.declare(cython.double[8])
        for node in range(8):
            v[node], log_v[node] = self._v_lso * w[node], self._log_v_lso + log_w[node]
        self._sum(slope_remainder, basis, _FLUX, _REMAINDER)
        self._sum(flux_remainder, basis, _FLUX + 2 * _REMAINDER, _REMAINDER)
        sum_series(change, self._pn_slope, v, log_v)
        sum_series(log_gain, self._pn_flux, v, log_v)
        for node in range(8):
            beyond_4pn: float = self._eta * w[node] ** 9
            slope[node] = _add_keeping_sign(slope[node], change[node] + beyond_4pn * slope_remainder[node])
            log_gain[node] += beyond_4pn * flux_remainder[node]

    @cython.cdivision(True)
    def _add_inertia(self, slope: Numbers, log_gain: Numbers, w: Numbers, basis: Numbers, eta: float) -> None:
        """Lower the gain by the factor 1 + ε of tools/build_inertia_table.py.

        ε diverges at the LSO, where the plunge takes over. So its pole is cut off, and a large ε saturates as it
        does in our solutions of the plunge.
        """
        inertia = cython.declare(cython.double[8])
        self._sum(inertia, basis, _FLUX + 4 * _REMAINDER, _REMAINDER)
        for node in range(8):
            inertia[node] += 2 * log_gain[node]
        take_exponentials(inertia, inertia)
        for node in range(8):
            epsilon: float = eta**2 * (self._v_lso * w[node]) ** 10 * inertia[node] / (slope[node] ** 5 + 0.25**5)
            inertia[node] = 1 + 12 * epsilon
        take_logs(inertia, inertia)
        for node in range(8):
            log_gain[node] -= inertia[node] / 12

    def _fill_shapes(
        self, samples: Samples, w: Numbers, basis: Numbers, mode_count: cython.int, finite_mass: cython.bint
    ) -> None:
        """The conjugate of each mode in mode_amplitudes.py, times √curvature, which is the stationary-phase factor."""
        if not mode_count:
            return
        sum_each_series(samples.parts, after(self._series, _FLUX + 5 * _REMAINDER), basis, _MODE, 2 * mode_count)
        v = cython.declare(cython.double[8])
        by_power = cython.declare(cython.double[56])
        for node in range(8):
            v[node], by_power[node] = self._v_lso * w[node], sqrt(samples.curvature[node])
        for power in range(6):
            for node in range(8):
                by_power[8 * power + 8 + node] = by_power[8 * power + node] * v[node]
        for mode in range(mode_count):
            mass_factor: float = self._mass_terms[mode][0] if finite_mass else 1
            spin_term: float = self._mass_terms[mode][1] if finite_mass else 0
            first_pn: float = self._mass_terms[mode][2] if finite_mass else 0
            real, imaginary = after(samples.parts, 16 * mode), after(samples.parts, 16 * mode + 8)
            for node in range(8):
                size: float = by_power[8 * self._powers[mode] + node]
                factor: float = mass_factor + first_pn * v[node] ** 2
                real[node] = size * (factor * (1 + w[node] * real[node]) + spin_term * v[node])
                imaginary[node] *= -size * factor * w[node]

    def _sum(self, values: Numbers, basis: Numbers, first: cython.int, count: cython.int) -> None:
        sum_each_series(values, after(self._series, first), basis, count, 1)


@cython.cfunc
def _take_cube_roots(values: Numbers, logs: Numbers) -> cython.void:
    """Replace the values by their cube roots, by way of the roots' logarithms. The two may share their storage."""
    take_logs(logs, values)
    for node in range(8):
        logs[node] /= 3
    take_exponentials(values, logs)


@cython.cfunc
@cython.exceptval(check=False)
@cython.cdivision(True)
def _add_keeping_sign(value: float, change: float) -> float:
    """Return value + change through second order in a negative change, yet always above zero.

    The small body's spin can bring the true last stable orbit a little below the hole's. Time then still runs forward.
    """
    return value + change if change >= 0 else value**3 / (value**2 - value * change + change**2)
