"""The spinning models, in IMRPhenomX's conventions: a binary gives its modes, and a view of those gives harmonics."""

import math
from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter

from pycbc_chebyshev.checks import OutOfRangeError
from pycbc_chebyshev.inspiral.binary import Binary
from pycbc_chebyshev.inspiral.mode_group import Dynamics
from pycbc_chebyshev.inspiral.mode_list import ModeList
from pycbc_chebyshev.notices import warn_once
from pycbc_chebyshev.waveform.harmonic import Harmonic
from pycbc_chebyshev.waveform.model import Model, Modes, Source, tabulated_y, warn_if_too_long
from pycbc_chebyshev.waveform.projection import Projection

DynamicsType = Callable[[Binary, ModeList], Dynamics]
_BY_END = attrgetter("f_end")
MAX_MASS_RATIO = 1e6
LEAST_TRUSTED_MASS_RATIO = 4


class KerrModel(Model):
    has_spin = True

    def __init__(self, modes: Modes, dynamics: DynamicsType) -> None:
        self.modes, self._dynamics_type = modes, dynamics

    def end_frequency(self, source: Source) -> float:
        return self._evolve(source)[0].end_frequency / (math.tau * source.mass_seconds)

    def duration(self, source: Source, f_lower: float) -> float:
        dynamics, projection, f_unit = self._evolve(source)
        if f_lower >= self.end_frequency(source):
            return 0.0
        return dynamics.duration(tabulated_y("f_lower", f_lower, projection.modes[0][1] * f_unit)) * source.mass_seconds

    def time_after_zero(self, source: Source) -> float:
        return self._evolve(source)[0].time_after_zero() * source.mass_seconds

    def harmonics(self, source: Source, f_min: float, f_max: float) -> list[Harmonic]:
        dynamics, projection, f_unit = self._evolve(source)
        highest_m = projection.modes[0][1]
        y_min = tabulated_y("f_lower", f_min, highest_m * f_unit)
        newtonian_phase = 3 / 128 / source.eta * (dynamics.orbital_frequency * y_min) ** (-5 / 3)
        warn_if_too_long(highest_m / 2 * newtonian_phase / math.tau)
        groups, lag = dynamics.mode_groups(y_min, source.f_ref and tabulated_y("f_ref", source.f_ref, 2 * f_unit))
        # As in IMRPhenomX, f_ref fixes the whole phase of the (2,2) mode, its amplitude's included.
        harmonics = projection.harmonics(source, groups, source.coa_phase + lag / 2, f_unit)
        first, *others = sorted(harmonics, key=_BY_END, reverse=True)
        return [first, *[harmonic for harmonic in others if harmonic.f_end >= f_min]]

    def _evolve(self, source: Source) -> tuple[Dynamics, Projection, float]:
        """Return the dynamics, the view, and the orbit's frequency in Hz at y = 1."""
        dynamics, projection = _evolve(self._dynamics_type, source.fraction2, source.spin1, source.spin2, source.modes)
        return dynamics, projection, dynamics.orbital_frequency / (math.tau * source.mass_seconds)


class MergerModel(KerrModel):
    """The tables of the plunge bound the mass ratio."""

    has_merger = True

    def _evolve(self, source: Source) -> tuple[Dynamics, Projection, float]:
        ratio = source.mass1 / source.mass2
        # The margin admits masses that were rounded to single precision.
        if ratio > MAX_MASS_RATIO * (1 + 1e-6):
            raise OutOfRangeError(
                f"mass1={source.mass1:g} and mass2={source.mass2:g} have the mass ratio {ratio:.4g}, which is out of "
                "range: with the merger it must be at most 1e6 (ChebIMRI has no such limit)"
            )
        if ratio < LEAST_TRUSTED_MASS_RATIO:
            warn_once(
                "IMRCheb and IMRChebHM are built for a small companion: below mass ratio 4 they are an extrapolation"
            )
        return super()._evolve(source)


# One call of PyCBC asks for the same binary's end, length and waveform in turn.
@lru_cache(maxsize=1)
def _evolve(
    dynamics: DynamicsType, fraction2: float, spin1: float, spin2: float, modes: Modes
) -> tuple[Dynamics, Projection]:
    projection, mode_list = _for_modes(modes)
    return dynamics(Binary.of(fraction2, spin1, spin2), mode_list), projection


@lru_cache(maxsize=64)
def _for_modes(modes: Modes) -> tuple[Projection, ModeList]:
    projection = Projection(modes)
    return projection, ModeList(projection.modes)
