"""The spinning models, in IMRPhenomX's conventions. Compiled.

A binary gives its modes, and a view of those gives harmonics.
"""

from collections.abc import Callable
from functools import lru_cache

import cython

from pycbc_chebyshev.checks import OutOfRangeError
from pycbc_chebyshev.inspiral.mode_group import Dynamics
from pycbc_chebyshev.inspiral.mode_list import ModeList
from pycbc_chebyshev.merger.grid import MAX_MASS_RATIO
from pycbc_chebyshev.notices import warn_once
from pycbc_chebyshev.waveform.harmonic import Harmonic
from pycbc_chebyshev.waveform.model import Model
from pycbc_chebyshev.waveform.source import Modes

if not cython.compiled:
    from math import pi

    from pycbc_chebyshev.inspiral.binary import Binary
    from pycbc_chebyshev.waveform.model import tabulated_y, warn_if_too_long
    from pycbc_chebyshev.waveform.projection import Projection
    from pycbc_chebyshev.waveform.source import Source

DynamicsType = Callable[[Binary, ModeList], Dynamics]
LEAST_TRUSTED_MASS_RATIO = 4


class KerrModel(Model):
    has_spin = True

    def __init__(self, modes: Modes, dynamics: DynamicsType, *, has_merger: bool = False) -> None:
        self.modes, self.dynamics_type, self.has_merger = modes, dynamics, has_merger

    def end_frequency(self, source: Source) -> float:
        return _evolve(self, source).end_frequency / (2 * pi * source.mass_seconds)

    def duration(self, source: Source, f_lower: float) -> float:
        evolution = _evolve(self, source)
        if f_lower >= self.end_frequency(source):
            return 0.0
        y = tabulated_y("f_lower", f_lower, evolution.projection.highest_m * evolution.f_unit(source))
        return evolution.dynamics.duration(y) * source.mass_seconds

    def time_after_zero(self, source: Source) -> float:
        return _evolve(self, source).dynamics.time_after_zero() * source.mass_seconds

    def harmonics(self, source: Source, f_min: float, f_max: float) -> list[Harmonic]:
        evolution = _evolve(self, source)
        f_unit, highest_m = evolution.f_unit(source), evolution.projection.highest_m
        y_min: float = tabulated_y("f_lower", f_min, highest_m * f_unit)
        newtonian_phase = 3 / 128 / source.eta * (evolution.orbital_frequency * y_min) ** (-5 / 3)
        warn_if_too_long(highest_m * newtonian_phase / (4 * pi))
        y_ref = source.f_ref and tabulated_y("f_ref", source.f_ref, 2 * f_unit)
        groups, lag = evolution.dynamics.mode_groups(y_min, y_ref)
        # As in IMRPhenomX, f_ref fixes the whole phase of the (2,2) mode, its amplitude's included.
        return evolution.projection.harmonics(source, groups, source.coa_phase + lag / 2, f_unit)


class _Evolution:
    """What a model makes of a source, whatever its total mass and however it is seen."""

    def __init__(self, model: KerrModel, source: Source) -> None:
        self._model, self._modes = model, source.modes
        self._binary = Binary(source.fraction2, source.spin1, source.spin2)
        self.projection, mode_list = _for_modes(source.modes)
        self.dynamics = model.dynamics_type(self._binary, mode_list)
        self.orbital_frequency, self.end_frequency = self.dynamics.orbital_frequency, self.dynamics.end_frequency

    def is_of(self, model: KerrModel, source: Source) -> cython.bint:
        binary = self._binary
        same = binary.fraction2 == source.fraction2 and binary.spin1 == source.spin1 and binary.spin2 == source.spin2
        return same and model is self._model and (source.modes is self._modes or source.modes == self._modes)

    def f_unit(self, source: Source) -> cython.double:
        """Return the orbit's frequency in Hz at y = 1."""
        return self.orbital_frequency / (2 * pi * source.mass_seconds)


# One call of PyCBC asks for the same binary's end, length and waveform in turn.
_latest = cython.declare(_Evolution, None)


@cython.cfunc
def _evolve(model: KerrModel, source: Source) -> _Evolution:
    global _latest
    if model.has_merger:
        _check_mass_ratio(source)
    evolution = _latest
    if evolution is None or not evolution.is_of(model, source):
        _latest = evolution = _Evolution(model, source)
    return evolution


@cython.cfunc
def _check_mass_ratio(source: Source) -> cython.void:
    """The tables of the plunge bound it."""
    ratio = source.mass1 / source.mass2
    # The margin admits masses that were rounded to single precision.
    if ratio > MAX_MASS_RATIO * (1 + 1e-6):
        raise OutOfRangeError(
            f"mass1={source.mass1:g} and mass2={source.mass2:g} have the mass ratio {ratio:.4g}, which is out of "
            "range: with the merger it must be at most 1e6 (ChebIMRI has no such limit)"
        )
    if ratio < LEAST_TRUSTED_MASS_RATIO:
        warn_once("IMRCheb and IMRChebHM are built for a small companion: below mass ratio 4 they are an extrapolation")


@lru_cache(maxsize=64)
def _for_modes(modes: Modes) -> tuple[Projection, ModeList]:
    projection = Projection(modes)
    return projection, ModeList(projection.modes)
