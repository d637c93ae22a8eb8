"""The paper's templates: a test-mass phase with the Newtonian amplitude, in TaylorF2's conventions."""

import math
import warnings

import numpy as np

from pycbc_chebyshev.flux.families import schwarzschild_flux
from pycbc_chebyshev.flux.resummed import V_LSO
from pycbc_chebyshev.inspiral.adiabatic import phase_table
from pycbc_chebyshev.inspiral.pieces import Pieces
from pycbc_chebyshev.inspiral.piecewise import fit
from pycbc_chebyshev.waveform.harmonic import Harmonic
from pycbc_chebyshev.waveform.model import BreakdownError, Model, reference_y, tabulated_y, warn_if_too_long
from pycbc_chebyshev.waveform.source import Source

_MF_LSO = V_LSO**3 / math.pi
_AMPLITUDE = math.sqrt(5 / 24) * math.pi ** (-2 / 3) * _MF_LSO ** (-7 / 6)
_LEADING_CYCLES = 3 / 128 / V_LSO**5 / math.tau


class RestrictedModel(Model):
    """One table of ηΨ serves every binary."""

    def __init__(self, approximant: str, order: int) -> None:
        flux = schwarzschild_flux(approximant, order)
        self._label = f"{approximant} at phase_order={order}"
        self._zeros = flux.zeros()
        self._phase = phase_table(flux)
        edges, phase = self._phase
        numbers = np.concatenate((edges, phase, fit(lambda y: y ** (-7 / 6), edges)), axis=None)
        self._pieces = Pieces(numbers, len(phase), 0, len(edges)).with_amplitudes(len(edges) + phase.size, 0, 9)

    def end_frequency(self, source: Source) -> float:
        return _MF_LSO / source.mass_seconds

    def duration(self, source: Source, f_lower: float) -> float:
        f_end = self.end_frequency(source)
        if f_lower >= f_end:
            return 0.0
        _, slope = self._phase.value_and_slope(tabulated_y("f_lower", f_lower, f_end))
        return -slope / (math.tau * source.eta * f_end)

    def harmonics(self, source: Source, f_min: float, f_max: float) -> list[Harmonic]:
        mass, eta = source.mass_seconds, source.eta
        f_end = _MF_LSO / mass
        warn_if_too_long(_LEADING_CYCLES / eta * tabulated_y("f_lower", f_min, f_end) ** (-5 / 3))
        if self._zeros:
            self._check_zeros(f_min, f_max, f_end)

        y_ref = reference_y(source, f_end)
        reference_phase = self._phase.value_and_slope(y_ref)[0] / eta if y_ref < 1 else 0.0
        offset = (reference_phase + 2 * source.coa_phase + math.pi / 4) / math.tau

        size = -_AMPLITUDE * math.sqrt(eta) * mass**2 / source.distance_seconds
        cos = math.cos(source.inclination or 0.0)
        harmonic = Harmonic(f_end, self._pieces, -1 / (math.tau * eta), offset, 0.0)
        harmonic.weigh(0, *source.rotate(size * (1 + cos**2) / 2, -1j * size * cos))
        return [harmonic]

    def _check_zeros(self, f_min: float, f_max: float, f_end: float) -> None:
        for zero in self._zeros:
            frequency = f_end * (zero.v / V_LSO) ** 3
            if f_min <= frequency <= f_max and not zero.nearly_cancels:
                raise BreakdownError(
                    f"{self._label} has zero flux at {frequency:.6g} Hz (v = {zero.v:.5f}), inside the band "
                    f"{f_min:.6g} to {f_max:.6g} Hz, so the inspiral never passes it: use another order"
                )
            if zero.nearly_cancels or f_max < frequency:
                # The text holds no mass or frequency, so that Python shows it once.
                warnings.warn(
                    f"{self._label} has a zero of the flux at v = {zero.v:.7f}, beside a pole at "
                    f"{zero.nearest_pole:.7f}: the phase is integrated across it as a principal value",
                    RuntimeWarning,
                    stacklevel=1,
                )
