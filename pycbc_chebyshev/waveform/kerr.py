"""ChebIMRI and ChebIMRIHM: Teukolsky modes under the stationary-phase approximation, in IMRPhenomX's conventions."""

import math
from functools import cache, lru_cache

import numpy as np

from pycbc_chebyshev.flux.kerr_orbit import lso_velocity
from pycbc_chebyshev.inspiral.basis import PiecewiseBasis, standard_second_derivative, standard_segments
from pycbc_chebyshev.inspiral.kerr_phase import KerrBinary, KerrPhase
from pycbc_chebyshev.inspiral.piecewise import STANDARD_EDGES, Piecewise, fit
from pycbc_chebyshev.waveform.harmonic import Harmonic
from pycbc_chebyshev.waveform.mode_amplitudes import SERIES_LENGTH, ModeAmplitudes, series_argument, series_basis
from pycbc_chebyshev.waveform.model import (
    EmptyBandError,
    Model,
    Modes,
    Source,
    reference_y,
    tabulated_y,
    warn_if_too_long,
)
from pycbc_chebyshev.waveform.projection import Projection


class KerrModel(Model):
    """Harmonic m at frequency f comes from the orbit whose (2,2) frequency is 2f / m, so all share one table."""

    has_spin = True

    def __init__(self, modes: Modes) -> None:
        self.modes = modes

    def end_frequency(self, source: Source) -> float:
        return _highest_m(source.modes) / 2 * _quadrupole_end(source, lso_velocity(source.spin1))

    def duration(self, source: Source, f_lower: float) -> float:
        binary = KerrBinary.of(source.fraction2, source.spin1, source.spin2)
        f_end = _quadrupole_end(source, binary.v_lso)
        y = tabulated_y("f_lower", f_lower, _highest_m(source.modes) / 2 * f_end)
        if y >= 1:
            return 0.0
        return max(0.0, -KerrPhase(binary).value_and_slope(y)[1] / (math.tau * f_end))

    def harmonics(self, source: Source, f_min: float, f_max: float) -> list[Harmonic]:
        projection, amplitudes, quadrupole_row = _mode_tables(source.modes)
        binary = KerrBinary.of(source.fraction2, source.spin1, source.spin2)
        f_end = _quadrupole_end(source, binary.v_lso)
        highest, lowest = projection.orders[0] / 2, projection.orders[-1] / 2
        y_min = tabulated_y("f_lower", f_min, highest * f_end)
        warn_if_too_long(3 / 128 / math.tau * highest / (source.eta * binary.v_lso**5) * y_min ** (-5 / 3))
        segments = standard_segments(y_min, f_max / (lowest * f_end))

        whole_phase = KerrPhase(binary)
        phase = whole_phase.table(segments)
        series = amplitudes.series(binary).conj()

        # As in IMRPhenomX, f_ref fixes the whole phase of the (2,2) mode, its amplitude's included.
        y_ref = reference_y(source, f_end)
        phase_ref = whole_phase.value_and_slope(y_ref)[0] if y_ref < 1 else 0.0
        orbital_phase = source.coa_phase + (phase_ref - series_argument(series[quadrupole_row], y_ref)) / 2

        polarisations = projection.weights(source.inclination)
        if source.long_asc_nodes:
            polarisations = np.stack(source.rotate(polarisations[:, 0], polarisations[:, 1]), axis=1)
        summed = polarisations.dot(series[: len(projection.modes)])
        parts = summed.view(float).reshape(-1, SERIES_LENGTH, 2).swapaxes(1, 2).reshape(-1, SERIES_LENGTH)
        shapes = _amplitude_basis().combine(parts, segments).reshape(-1, 4, *phase.coefficients.shape)

        # Stationary phase gives √(2π / (m φ̈)), and φ̈ = 2π² / (d²Ψ/df²).
        curvature = standard_second_derivative(phase.coefficients, segments)
        # Above spin 0.85 the finite-mass terms can make the chirp rate diverge, ending the inspiral a little early.
        if y_min > 0.5 and Piecewise(phase.edges, curvature).value_and_slope(y_min)[0] <= 0:
            raise EmptyBandError(f"the inspiral has ended by the lowest frequency, {f_min:.6g} Hz")
        size = source.eta * source.mass_seconds / (source.distance_seconds * f_end)
        return [
            Harmonic(
                m / 2 * f_end,
                *phase,
                -m / 2 / math.tau,
                (m * orbital_phase + math.pi / 4) / math.tau,
                curvature,
                (size / math.sqrt(m * math.pi),) * 2,
                shapes[row],
            )
            for row, m in enumerate(projection.orders)
            if row == 0 or m / 2 * f_end >= f_min
        ]


def _quadrupole_end(source: Source, v_lso: float) -> float:
    return v_lso**3 / (math.pi * source.mass_seconds)


@cache
def _amplitude_basis() -> PiecewiseBasis:
    return PiecewiseBasis(fit(series_basis, STANDARD_EDGES))


@lru_cache(maxsize=64)
def _highest_m(modes: Modes) -> int:
    return max(abs(m) for _, m in modes)


@lru_cache(maxsize=64)
def _mode_tables(modes: Modes) -> tuple[Projection, ModeAmplitudes, int]:
    """Return what a choice of modes needs. (2,2) sets the reference phase, so it comes last if not chosen."""
    projection = Projection(modes)
    rows = projection.modes if (2, 2) in projection.modes else [*projection.modes, (2, 2)]
    return projection, ModeAmplitudes(rows), rows.index((2, 2))
