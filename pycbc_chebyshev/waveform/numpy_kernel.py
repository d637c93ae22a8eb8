"""The kernel in plain NumPy: the reference in tests, and what runs where there was no compiler."""

import numpy as np

from pycbc_chebyshev.arrays import Complexes, Floats
from pycbc_chebyshev.inspiral.piecewise import horner, locate
from pycbc_chebyshev.waveform.harmonic import Harmonic

# Working in blocks keeps the temporaries small beside the output.
_BLOCK = 4096


def evaluate_grid(
    harmonic: Harmonic, delta_f: float, start: int, stop: int, plus: Complexes, cross: Complexes | None, add: bool
) -> None:
    """Write bins start to stop - 1, or add to them."""
    for first in range(start, stop, _BLOCK):
        block = slice(first, min(first + _BLOCK, stop))
        _store(_evaluate(harmonic, np.arange(block.start, block.stop) * delta_f), block, plus, cross, add)


def evaluate_points(
    harmonic: Harmonic, frequencies: Floats, f_max: float, plus: Complexes, cross: Complexes, add: bool
) -> None:
    """Write the strain at each frequency, or add to it. Above f_max it is zero."""
    for first in range(0, len(frequencies), _BLOCK):
        block = slice(first, first + _BLOCK)
        strain = _evaluate(harmonic, np.minimum(frequencies[block], f_max))
        _store(np.where(frequencies[block] <= f_max, strain, 0), block, plus, cross, add)


def _evaluate(harmonic: Harmonic, frequencies: Floats) -> Complexes:
    y = frequencies / (harmonic.f_end / harmonic.edges[-1])
    segment, u = locate(harmonic.edges, y)
    phase = 0.0 if harmonic.phase is None else horner(harmonic.phase, segment, u)
    cycles = harmonic.phase_scale * phase + harmonic.phase_offset + harmonic.phase_slope * y
    functions = harmonic.amplitudes if harmonic.amplitudes.ndim == 3 else [harmonic.amplitudes]
    amplitudes = np.array([horner(function, segment, u) for function in functions])
    return np.transpose(harmonic.weights) @ amplitudes * np.exp(2j * np.pi * (cycles - np.rint(cycles)))


def _store(strain: Complexes, block: slice, plus: Complexes, cross: Complexes | None, add: bool) -> None:
    for values, out in zip(strain, (plus, cross), strict=True):
        if out is not None:
            out[block] = out[block] + values if add else values
