"""The kernel in plain NumPy: the reference in tests, and what runs where there was no compiler."""

import numpy as np

from pycbc_chebyshev.arrays import Complexes, Floats
from pycbc_chebyshev.inspiral.piecewise import horner, locate
from pycbc_chebyshev.waveform.harmonic import Harmonic

# Working in blocks keeps the temporaries small beside the output.
_BLOCK = 4096


def evaluate_grid(
    harmonics: list[Harmonic], delta_f: float, start: int, stop: int, plus: Complexes, cross: Complexes | None
) -> None:
    """Write the sum of the harmonics to bins start to stop - 1."""
    for first in range(start, stop, _BLOCK):
        block = slice(first, min(first + _BLOCK, stop))
        frequencies = np.arange(block.start, block.stop) * delta_f
        # A real amplitude is alone, and its caller has rounded the last bin as LAL does.
        strain = sum(_evaluate(h, frequencies, h.f_end if h.pieces.shape_count else np.inf) for h in harmonics)
        for values, out in zip(np.asarray(strain), (plus, cross), strict=True):
            if out is not None:
                out[block] = values


def evaluate_points(
    harmonics: list[Harmonic], frequencies: Floats, f_max: float, plus: Complexes, cross: Complexes
) -> None:
    """Write their sum at each frequency. Above f_max it is zero."""
    for first in range(0, len(frequencies), _BLOCK):
        block = slice(first, first + _BLOCK)
        strain = sum(_evaluate(h, frequencies[block], min(f_max, h.f_end)) for h in harmonics)
        plus[block], cross[block] = np.asarray(strain)


def extent(frequencies: Floats) -> tuple[float, float]:
    """Return the lowest and the highest. One NaN makes both NaN."""
    return float(frequencies.min()), float(frequencies.max())


def _evaluate(harmonic: Harmonic, frequencies: Floats, f_max: float) -> Complexes:
    pieces = harmonic.pieces
    y = np.minimum(frequencies, f_max) / (harmonic.f_end / pieces.edges[-1])
    segment, u = locate(pieces.edges, y)
    phase = 0.0 if pieces.phase is None else horner(pieces.phase, segment, u)
    cycles = harmonic.phase_scale * phase + harmonic.phase_offset + harmonic.phase_slope * y
    amplitudes = np.array([horner(function, segment, u) for function in pieces.amplitudes])
    weights = np.array([harmonic.plus, harmonic.cross])[:, : len(amplitudes)]
    return np.where(frequencies <= f_max, weights @ amplitudes * np.exp(2j * np.pi * (cycles - np.rint(cycles))), 0)
