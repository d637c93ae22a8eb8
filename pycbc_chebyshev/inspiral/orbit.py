"""The circular orbits of a spinning binary: the curvature of the phase, by energy balance, and the modes. Compiled."""

import cython

from pycbc_chebyshev.flux.kerr_grid import SPIN_AXIS
from pycbc_chebyshev.inspiral.binary import Binary
from pycbc_chebyshev.inspiral.mode_list import ModeList

if not cython.compiled:
    from math import cbrt, exp, log, sqrt

    from pycbc_chebyshev.arrays import Matrix, Numbers
    from pycbc_chebyshev.inspiral.mode_amplitudes import fill_mass_terms
    from pycbc_chebyshev.inspiral.post_newtonian import fill_finite_mass_series, sum_series
    from pycbc_chebyshev.inspiral.segments import Samples, add_chebyshev_terms

# Every table is a Chebyshev series in w = v / v_lso. They stand one after another: the Teukolsky flux, the four
# remainders of self_force.py, the ln K of tools/build_inertia_table.py, which is as long as one of those, then the
# real and the imaginary part of each mode. These are their lengths.
_FLUX = cython.declare(cython.int, 36)
_REMAINDER = cython.declare(cython.int, 14)
_MODE = cython.declare(cython.int, 28)


class Orbits:
    """It fills samples with d²Ψ/dy² and with the shapes of mode_group.py."""

    def __init__(self, binary: Binary, modes: ModeList, stretch: float) -> None:
        fraction2, spin1, spin2, self._eta, self._spin, small_spin, self._v_lso = binary
        self._stretch = stretch
        patch, x = SPIN_AXIS.position(self._spin)
        terms: Matrix = modes.series_in_spin(patch)
        constants: Matrix = modes.constants
        if terms.shape[1] != _FLUX + 5 * _REMAINDER + 2 * _MODE * len(constants):
            raise RuntimeError("the shipped tables of circular orbits do not have the lengths that this module expects")
        if not cython.compiled:
            self._series, self._pn_slope, self._pn_flux = [0.0] * terms.shape[1], [0.0] * 10, [0.0] * 10
            self._mass_terms, self._powers = [[0.0] * 3 for _ in constants], [0] * len(constants)
        add_chebyshev_terms(self._series, terms, x)
        # The remainders of the small body's spin join the two others.
        for first in range(_FLUX, _FLUX + 4 * _REMAINDER, 2 * _REMAINDER):
            for k in range(first, first + _REMAINDER):
                self._series[k] += cython.cast(cython.double, small_spin) * self._series[k + _REMAINDER]
        fill_finite_mass_series(self._pn_slope, self._pn_flux, fraction2, spin1, spin2, self._spin)
        for mode in range(len(constants)):
            self._powers[mode] = int(constants[mode, 2])
            fill_mass_terms(self._mass_terms[mode], constants, mode, fraction2, spin1, spin2, self._spin)

    def fill(self, samples: Samples, mode_count: cython.int) -> None:
        """At y, the orbital frequency is stretch × y times that of the hole's last stable orbit."""
        self._fill(samples, mode_count, True, self._eta)

    def fill_adiabatic(self, samples: Samples, mode_count: cython.int) -> None:
        """Likewise, without the inertia of the inward drift."""
        self._fill(samples, mode_count, True, 0)

    def fill_test_mass(self, samples: Samples, mode_count: cython.int, eta: float) -> None:
        """For a test mass around the same hole, with no stretch. The curvature is times η."""
        self._fill(samples, mode_count, False, eta)

    def _fill(self, samples: Samples, mode_count: cython.int, finite_mass: cython.bint, drift_eta: float) -> None:
        w = cython.declare(cython.double[8])
        for node in range(8):
            # At the last stable orbit itself a test mass's curvature is zero, or by rounding just below.
            w[node] = cbrt(min(samples.y[node] * (self._stretch if finite_mass else 1), 1 - 1e-9))
        self._fill_curvature(samples, w, finite_mass, drift_eta)
        for mode in range(mode_count):
            self._fill_shape(samples, w, mode, finite_mass)

    def _fill_curvature(self, samples: Samples, w: Numbers, finite_mass: cython.bint, drift_eta: float) -> None:
        """The curvature is proportional to (dE/dv) / F."""
        teukolsky = cython.declare(cython.double[8])
        slope_remainder = cython.declare(cython.double[8])
        flux_remainder = cython.declare(cython.double[8])
        self._sum(teukolsky, w, 0, _FLUX)
        log_inertia = cython.declare(cython.double[8])
        self._sum(log_inertia, w, _FLUX + 4 * _REMAINDER, _REMAINDER)
        if finite_mass:
            self._sum(slope_remainder, w, _FLUX, _REMAINDER)
            self._sum(flux_remainder, w, _FLUX + 2 * _REMAINDER, _REMAINDER)
        spin: float = self._spin
        scale: float = 5 / 48 * self._v_lso**6 * (self._stretch**2 / self._eta if finite_mass else 1)
        for node in range(8):
            v: float = self._v_lso * w[node]
            # The geodesic, as in flux/kerr_orbit.py, with u² = 1 / r.
            dragging: float = cbrt(1 - spin * v**3)
            u: float = v / dragging
            light_ring: float = 1 - 3 * u**2 + 2 * spin * u**3
            stability: float = 1 - 6 * u**2 + 8 * spin * u**3 - 3 * spin**2 * u**4
            slope: float = stability / (light_ring * sqrt(light_ring) * dragging**5)
            flux: float = (1 + w[node] ** 2 * teukolsky[node]) / light_ring
            log_gain: float = 0.0
            if finite_mass:
                beyond_4pn: float = self._eta * w[node] ** 9
                log_v: float = log(v)
                change: float = sum_series(self._pn_slope, v, log_v) + beyond_4pn * slope_remainder[node]
                slope = _add_keeping_sign(slope, change)
                log_gain = sum_series(self._pn_flux, v, log_v) + beyond_4pn * flux_remainder[node]
            # The drift's inertia gives 1 + lag. That diverges at the LSO, where the plunge takes over, so the pole is
            # cut off, and a large lag saturates as it does in our solutions of the plunge.
            lag: float = drift_eta**2 * v**10 * exp(log_inertia[node] + 2 * log_gain) / (slope**5 + 0.25**5)
            samples.curvature[node] = scale * slope / (v**11 * flux) * exp(log(1 + 12 * lag) / 12 - log_gain)

    def _fill_shape(self, samples: Samples, w: Numbers, mode: cython.int, finite_mass: cython.bint) -> None:
        """The conjugate of the mode in mode_amplitudes.py, times √curvature, which is the stationary-phase factor."""
        real = cython.declare(cython.double[8])
        imaginary = cython.declare(cython.double[8])
        first: cython.int = _FLUX + 5 * _REMAINDER + 2 * _MODE * mode
        self._sum(real, w, first, _MODE)
        self._sum(imaginary, w, first + _MODE, _MODE)
        mass_factor: float = self._mass_terms[mode][0] if finite_mass else 1
        spin_term: float = self._mass_terms[mode][1] if finite_mass else 0
        first_pn: float = self._mass_terms[mode][2] if finite_mass else 0
        for node in range(8):
            v: float = self._v_lso * w[node]
            size: float = sqrt(samples.curvature[node])
            for _ in range(self._powers[mode]):
                size *= v
            teukolsky: float = 1 + w[node] * real[node]
            samples.real[mode][node] = size * ((mass_factor + v * v * first_pn) * teukolsky + v * spin_term)
            samples.imaginary[mode][node] = -size * (mass_factor + v * v * first_pn) * w[node] * imaginary[node]

    def _sum(self, values: Numbers, w: Numbers, first: cython.int, count: cython.int) -> None:
        """Set the values to Σ_k series[first + k] T_k(2w - 1), by Clenshaw's rule."""
        last = cython.declare(cython.double[8], [0.0] * 8)
        before = cython.declare(cython.double[8], [0.0] * 8)
        twice_x = cython.declare(cython.double[8])
        for node in range(8):
            twice_x[node] = 4 * w[node] - 2
        for k in range(first + count - 1, first, -1):
            term: float = self._series[k]
            for node in range(8):
                last[node], before[node] = term - before[node] + twice_x[node] * last[node], last[node]
        for node in range(8):
            values[node] = self._series[first] - before[node] + (2 * w[node] - 1) * last[node]


@cython.cfunc
@cython.exceptval(check=False)
def _add_keeping_sign(value: float, change: float) -> float:
    """Return value + change through second order in a negative change, yet always above zero.

    The small body's spin can bring the true last stable orbit a little below the hole's. Time then still runs forward.
    """
    return value + change if change >= 0 else value**3 / (value**2 - value * change + change**2)
