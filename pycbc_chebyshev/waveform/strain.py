"""Fill arrays with a model's strain, on a grid of frequencies or at any points."""

import math
from math import inf, nan

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes, Complexes1D, Floats
from pycbc_chebyshev.common.checks import bins_to_reach
from pycbc_chebyshev.common.errors import EmptyBandError
from pycbc_chebyshev.inspiral.mode_list import Mode
from pycbc_chebyshev.waveform.backend import kernel
from pycbc_chebyshev.waveform.harmonics import Harmonics
from pycbc_chebyshev.waveform.model import Model
from pycbc_chebyshev.waveform.source import Source

_LEAST_FINE_GRID = 8192


def on_grid(
    model: Model, source: Source, delta_f: float, f_lower: float, f_final: float
) -> tuple[Complexes, Complexes]:
    """Return h̃+ and h̃× from 0 Hz to f_final, or to the end if that is 0."""
    f_end: float = model.end_frequency(source)
    length = bins_to_reach(f_final or f_end, delta_f)
    start, stop = _band(f_lower, min(f_final or f_end, f_end), delta_f, length)
    harmonics = _tables_for(model, source, start, stop, delta_f)
    plus, cross = _allocate_pair(length, start, stop)
    kernel.evaluate_grid(harmonics, delta_f, start, stop, plus, cross)
    return plus, cross


def mode_on_grid(
    model: Model, source: Source, mode: Mode, delta_f: float, f_lower: float, f_final: float
) -> tuple[Complexes, Complexes]:
    """Return `on_grid` of one bare mode, on the grid of the whole source. It is zero if it ends below the band."""
    f_end: float = model.end_frequency(source)
    length = bins_to_reach(f_final or f_end, delta_f)
    _band(f_lower, min(f_final or f_end, f_end), delta_f, length)
    try:
        return on_grid(model, model.only_mode(source, mode), delta_f, f_lower, f_final or f_end)
    except EmptyBandError:
        return np.zeros(length, complex), np.zeros(length, complex)


def plus_into(out: Complexes, model: Model, source: Source, delta_f: float, f_lower: float, f_final: float) -> None:
    """Overwrite all of `out`, single or double precision, with as much of h̃+ as it holds."""
    f_end: float = model.end_frequency(source)
    start, stop = _band(f_lower, min(f_final or f_end, f_end), delta_f, len(out))
    harmonics = _tables_for(model, source, start, stop, delta_f)
    direct = out.flags.c_contiguous
    target = out if direct else np.empty(stop, out.dtype)
    kernel.evaluate_grid(harmonics, delta_f, start, stop, target, None)
    # Bytes are cleared twice as fast as complex numbers.
    raw, size = target.view(np.uint8), target.itemsize
    raw[: start * size].fill(0)
    raw[stop * size :].fill(0)
    if not direct:
        out[:stop], out[stop:] = target, 0


def at_points(model: Model, source: Source, frequencies: Floats, f_final: float) -> tuple[Complexes, Complexes]:
    """Return h̃+ and h̃× at frequencies in any order."""
    count: int = len(frequencies)
    extent: tuple[float, float] = kernel.extent(frequencies) if count else (nan, nan)
    f_min, highest = extent
    if not 0 < f_min <= highest < inf:
        found = f"runs from {f_min} to {highest}" if count else "is empty"
        raise ValueError(f"sample_points {found}: it must hold frequencies that are finite and positive")
    f_end: float = model.end_frequency(source)
    f_max = min(f_final or inf, f_end, highest)
    if f_min > f_max:
        raise EmptyBandError(f"the waveform ends at {f_max:.6g} Hz, below the lowest of sample_points, {f_min:.6g} Hz")
    plus: Complexes1D = np.empty(count, complex)
    cross: Complexes1D = np.empty(count, complex)
    kernel.evaluate_points(model.harmonics(source, f_min, f_max), frequencies, f_max, plus, cross)
    return plus, cross


def _tables_for(model: Model, source: Source, start: int, stop: int, delta_f: float) -> list[Harmonics]:
    f_min, f_max = start * delta_f, (stop - 1) * delta_f
    if stop - start < _LEAST_FINE_GRID:
        return model.harmonics(source, f_min, f_max)
    return model.harmonics_for_grid(source, f_min, f_max, stop - start)


def _allocate_pair(length: int, start: int, stop: int) -> tuple[Complexes, Complexes]:
    """Return two arrays that are zero outside start:stop."""
    # Pages of zeros that are never touched cost nothing, but clearing those about to be written does, unless few.
    if length < 4096 or 2 * (stop - start) < length:
        return np.zeros(length, complex), np.zeros(length, complex)
    # glibc keeps free memory up to twice the largest block that it has freed, and a pair is just over that.
    # Freeing one block of their joint size stops it returning them, to be faulted in again by the next call.
    np.empty(2 * length, complex)
    plus, cross = np.empty(length, complex), np.empty(length, complex)
    plus[:start] = cross[:start] = plus[stop:] = cross[stop:] = 0
    return plus, cross


def _band(f_lower: float, f_max: float, delta_f: float, length: int) -> tuple[int, int]:
    # Rounded as LAL's TaylorF2 rounds them.
    start, stop = math.ceil(min(f_lower / delta_f, length)), int(min(f_max / delta_f + 1, length))
    if start >= stop or f_lower >= f_max:
        raise EmptyBandError(
            f"no bin of delta_f={delta_f:g} lies between f_lower={f_lower:g} and the waveform's end, "
            f"{min(f_max, length * delta_f):.6g} Hz"
        )
    return start, stop
