"""A cheaper stand-in for the overlap of a long signal, which skips the bins that a short stretch of time does not need.

A grid must be fine only at low frequency, where the signal lingers. Higher up every fourth bin will do, then every
sixteenth, and so on. The match is then right to about 1e-4, for templates that end near the time that the signal does.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from pycbc_chebyshev.common.arrays import Complexes
from pycbc_chebyshev.fitting.overlap import Overlap, Peak, highest_correlation
from pycbc_chebyshev.fitting.template import Template, without_last_zeros

# Mode m = 5 lasts (5/2)^(8/3) times as long as (2,2) from the same frequency. So does the lightest template, nearly.
_LONGEST_TRACK = 12.0
# The lags searched span this many times the signal's chirp time from where it has a quarter of its SNR².
_LAG_SPAN = 8.0
_LEAST_BINS = 1000
_LEAST_SAVING = 3.0
_TAPS = np.arange(-2, 4)


class _Band(NamedTuple):
    """Every stride-th bin from start to stop. Both are multiples of the stride."""

    start: int
    stop: int
    stride: int


class ThinOverlap(Overlap):
    def __init__(self, whole: Overlap, bands: list[_Band], lag: float) -> None:
        """`lag` is the shift in time, in radians per bin, around which peaks are sought."""
        self.common, self.delta_f, self.first_bin = whole.common, whole.delta_f, whole.first_bin
        self._bands, self._stride = bands, bands[-1].stride
        bins = np.concatenate([np.arange(*band) for band in bands])
        strides = np.concatenate([np.full(len(range(*band)), band.stride) for band in bands])
        self.positions, self._frequencies = bins - whole.first_bin, bins * whole.delta_f
        self.weights = whole.weights[self.positions] * np.sqrt(strides)
        held = self.positions[self.positions < len(whole.signal)]
        self.signal = whole.signal[held] * np.sqrt(strides[: len(held)]) * np.exp(1j * lag * held)
        self.signal /= np.linalg.norm(self.signal)
        self.cumulative_power = np.cumsum(abs(self.signal) ** 2)

        # For the FFT, the bins of the finer bands are spread on to the coarsest grid by a windowed sinc.
        fine = bins[: -len(range(*bands[-1]))] / self._stride
        cells = np.floor(fine).astype(int) + _TAPS[:, None]
        shares = np.sinc(cells - fine) * np.i0(5 * np.sqrt(1 - ((cells - fine) / 3) ** 2))
        shares /= shares.sum(axis=0)
        lowest = bins[0] // self._stride + _TAPS[0]
        self._first_coarse = bands[-1].start // self._stride - lowest
        indices = (cells - lowest).ravel(), np.tile(np.arange(len(fine)), len(_TAPS))
        self._spread = csr_array((shares.ravel(), indices), (self._first_coarse + len(_TAPS), len(fine)))

    def template(self, template: Template) -> Complexes:
        strain = template.at_points(self._frequencies) if template.takes_points else self._band_by_band(template)
        strain = without_last_zeros(strain)
        return strain * self.weights[: len(strain)]

    def _band_by_band(self, template: Template) -> Complexes:
        coarsest = without_last_zeros(template.on_grid(self._stride * self.delta_f))
        end_bin, parts = len(coarsest) * self._stride, []
        for start, stop, stride in self._bands:
            # Given an f_final, some models run on past their own end.
            f_final = stop * self.delta_f if stop < end_bin - self._stride else None
            strain = coarsest if stride == self._stride else template.on_grid(stride * self.delta_f, f_final)
            parts.append(strain[start // stride : -(-stop // stride)])
            if len(strain) * stride < stop:
                break
        return np.concatenate(parts)

    def _correlate(self, product: Complexes) -> Peak:
        cells, fine = self._spread.shape
        low = product[:fine] if len(product) >= fine else np.pad(product, (0, fine - len(product)))
        coarse = np.zeros(cells + len(product[fine:]), complex)
        coarse.real[:cells], coarse.imag[:cells] = self._spread @ low.real, self._spread @ low.imag
        coarse[self._first_coarse :][: len(product[fine:])] += product[fine:]
        value, slope = highest_correlation(coarse)
        return Peak(value, math.remainder(slope, math.tau) / self._stride)


def thinned(whole: Overlap, chirp_time: Callable[[float], float], centre: Template) -> ThinOverlap | None:
    """Return the stand-in, if it saves enough, and if the model gives the same template on coarser grids."""
    bands = _choose_bands(whole, chirp_time)
    end = whole.first_bin + len(whole.signal)
    kept = sum(len(range(start, min(stop, end), stride)) for start, stop, stride in bands)
    if _LEAST_SAVING * kept > len(whole.signal):
        return None
    template = whole.template(centre)
    thin = ThinOverlap(whole, bands, _late_arrival(whole.signal) - _late_arrival(template))
    coarse = thin.template(centre)
    positions = thin.positions[: len(coarse)][thin.positions[: len(coarse)] < len(template)]
    expected = template[positions] * thin.weights[: len(positions)] / whole.weights[positions]
    same = abs(np.vdot(expected, coarse[: len(expected)])) / (
        np.linalg.norm(expected) * np.linalg.norm(coarse) + 1e-300
    )
    return thin if same > 1 - 1e-4 else None


def _choose_bands(whole: Overlap, chirp_time: Callable[[float], float]) -> list[_Band]:
    quarter, most = whole.cumulative_power.searchsorted([0.25, 0.9]).tolist()
    lag_span = max(
        _LAG_SPAN * chirp_time((whole.first_bin + quarter) * whole.delta_f), _LEAST_BINS / ((most + 1) * whole.delta_f)
    )
    stride = 2 ** max(math.floor(-math.log2(lag_span * whole.delta_f)), 0)
    coarsest, stop, bands = stride, whole.first_bin + len(whole.weights), list[_Band]()
    while stop > whole.first_bin:
        # From here up, the longest track fits in half of the time that this stride resolves. τ goes as f^(-8/3).
        lowest = (2 * _LONGEST_TRACK * chirp_time(whole.delta_f) * stride * whole.delta_f) ** (3 / 8) * (stride > 1)
        step = coarsest if lowest > whole.first_bin else stride
        start = step * math.ceil(max(lowest, whole.first_bin) / step)
        if start < stop:
            bands.insert(0, _Band(start, stop, stride))
        if lowest <= whole.first_bin:
            break
        stop, stride = min(start, stop), max(stride // 4, 1)
    return bands


def _late_arrival(waveform: Complexes) -> float:
    """Return when the upper half of a waveform's power arrives, in radians per bin."""
    power = np.cumsum(abs(waveform) ** 2)
    upper = waveform[int(power.searchsorted(power[-1] / 2)) :]
    return -float(np.angle(np.vdot(upper[:-1], upper[1:])))
