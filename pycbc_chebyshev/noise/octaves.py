"""A noise curve on a logarithmic grid."""

import math

import numpy as np

from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.noise import Noise

_PER_OCTAVE = 1024


def sample_by_octave(noise: Noise, low: float, high: float) -> tuple[Floats, Floats]:
    """Return frequencies from low to just past high, and the PSD. PyCBC's models come on even grids only."""
    starts = low * 2.0 ** np.arange(math.floor(math.log2(high / low)) + 2)
    frequencies = np.outer(starts, np.arange(_PER_OCTAVE, 2 * _PER_OCTAVE) / _PER_OCTAVE).ravel()
    octaves = [noise.psd(2 * _PER_OCTAVE + 1, start / _PER_OCTAVE, low).numpy()[_PER_OCTAVE:-1] for start in starts]
    stop = int(frequencies.searchsorted(high)) + 1
    return frequencies[:stop], np.concatenate(octaves)[:stop]
