"""Multibanding, after Morisaki, arXiv:2104.07813.

Above some frequency a signal fills only a short piece of the data, so a coarser step in frequency holds all of it.
Frequencies here are bin numbers of the data, and a band takes every `stride`-th.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.fft import fft, ifft, next_fast_len

from pycbc_chebyshev.common.arrays import Complexes, Floats, Integers1D


class Band(NamedTuple):
    """Its window rises over the bins `start` to `full`, while that of the band below falls."""

    stride: int
    start: int
    full: int
    earliest: float
    """Where its piece begins, as a share of the data's duration."""


class Caution(NamedTuple):
    slack: float
    """How much longer than the signal a band's piece is."""
    overlap: int
    """How many of its points a window takes to rise."""


def plan_bands(
    first: int, stop: int, occupied: Callable[[int], tuple[float, float]], caution: Caution | None
) -> list[Band]:
    """`occupied` gives the times, as shares of the data's duration, between which signals are at or above a bin.

    The first band is at the data's own step. Without `caution` it is the only one.
    """
    bands = [Band(1, first, first, 0.0)]
    while caution:
        stride = 2 * bands[-1].stride
        width, low, high = caution.overlap * stride, bands[-1].full, stop - 3 * caution.overlap * stride
        if high <= low or np.ptp(occupied(high)) * caution.slack * stride > 1:
            break
        while high - low > max(stride, low // 300):
            middle = (low + high) // 2
            low, high = (middle, high) if np.ptp(occupied(middle)) * caution.slack * stride > 1 else (low, middle)
        bands.append(Band(stride, high, high + width, float(np.mean(occupied(high))) - 0.5 / stride))
    return bands


class Multiband:
    """Sums over the bins below `stop`, as sums over `bins`."""

    def __init__(self, bands: list[Band], stop: int) -> None:
        self.bands, last = bands, bands[-1]
        # The last window falls above the cut-off, so that the signal has no edge in it.
        beyond = last._replace(start=stop, full=stop + last.full - last.start)
        self._size = last.stride * next_fast_len(beyond.full // last.stride + 2)
        self._bins, self._windows = [], []
        for band, above in pairwise([*bands, beyond]):
            bins = np.arange(-(-band.start // band.stride) * band.stride, above.full, band.stride)
            self._bins.append(bins)
            self._windows.append(_rise(bins, band) - _rise(bins, above))
        self.bins: Integers1D = np.unique(np.concatenate(self._bins))

    def linear_weights(self, spectrum: Complexes) -> Complexes:
        """Return w such that Σ w h* is Σ spectrum h* over all bins, for any h that stays in the bands' pieces."""
        return self._weights(spectrum, [band.earliest for band in self.bands])

    def power_weights(self, spectrum: Floats) -> Floats:
        """Likewise for |h|², whose transform is centred on no lag."""
        return self._weights(spectrum, [-0.5 / band.stride for band in self.bands]).real.copy()

    def _weights(self, spectrum: Floats | Complexes, starts: list[float]) -> Complexes:
        series, weights = ifft(spectrum, self._size), np.zeros(len(self.bins), complex)
        for band, earliest, bins, window in zip(self.bands, starts, self._bins, self._windows, strict=True):
            first, count = round(earliest * self._size), self._size // band.stride
            piece = np.roll(series.take(np.arange(first, first + count), mode="wrap"), first)
            weights[self.bins.searchsorted(bins)] += band.stride * window * fft(piece)[bins // band.stride]
        return weights


def _rise(bins: Integers1D, band: Band) -> Floats:
    if band.full == band.start:
        return np.asarray(bins >= band.start, float)
    return np.asarray(np.sin(np.pi / 2 * np.clip((bins - band.start) / (band.full - band.start), 0, 1)) ** 2)
