"""The match of one signal with many templates: quickly while searching, and by PyCBC at the end."""

import warnings
from typing import NamedTuple

import numpy as np
from pycbc.filter import match
from pycbc.types import FrequencySeries
from scipy.fft import ifft, next_fast_len

from pycbc_chebyshev.common.arrays import Complexes, Floats
from pycbc_chebyshev.common.checks import positive
from pycbc_chebyshev.fitting.template import Template, without_last_zeros

BANDS = ("own", "common")

# The correlation is sampled at twice its bandwidth, where a windowed sinc interpolates it to 1e-7.
_TAPS = np.arange(-12, 13)
_OFFSETS = np.linspace(-0.625, 0.625, 41)
_DISTANCES = _OFFSETS - _TAPS[:, None]
_INTERPOLATOR = (np.sinc(_DISTANCES) * np.i0(18 * np.sqrt(1 - (_DISTANCES / 13) ** 2)) / np.i0(18)).astype(complex)
# At that rate a peak's nearest sample has at least cos(π/4) of its height, and 0.9 of it for a flat spectrum.
_CANDIDATE_HEIGHT = 0.85
_MAX_CANDIDATES = 12


class Peak(NamedTuple):
    value: float
    slope: float
    """The shift in time, as radians per bin."""


class Overlap:
    """Waveforms here are whitened, start at the first bin of the band, and stop at their last that is not zero.

    `positions` are the bins of their samples, counted from `first_bin`.
    """

    def __init__(self, signal: FrequencySeries, psd: FrequencySeries, f_lower: float, band: str) -> None:
        if band not in BANDS:
            raise ValueError(f"band={band!r} is not allowed: it must be 'own' or 'common'")
        _check_series(signal, psd)
        self.common = band == "common"
        self.delta_f = float(signal.delta_f)
        self.first_bin, self._noise = _noise_in_band(psd, positive("f_lower", f_lower))
        self.weights = self._noise**-0.5
        self.positions = np.arange(len(self.weights))
        self._strain = np.asarray(signal.numpy(), dtype=complex)
        if not np.isfinite(self._strain[self.first_bin :]).all():
            raise ValueError("signal holds NaN or infinite values: it must be finite from f_lower up")
        self.signal = self.whiten(self._strain)
        if not len(self.signal):
            raise ValueError(f"signal is zero from f_lower={f_lower:g} Hz to the end of psd: it must have power there")
        if self._strain[self.first_bin + len(self._noise) + 1 :].any():
            warnings.warn(
                f"the signal reaches above {(self.first_bin + len(self._noise)) * self.delta_f:.6g} Hz, where the "
                "noise curve ends: that part has no weight",
                stacklevel=3,
            )
        self.signal /= np.linalg.norm(self.signal)
        self.cumulative_power = np.cumsum(abs(self.signal) ** 2)

    def template(self, template: Template) -> Complexes:
        return self.whiten(template.on_grid(self.delta_f))

    def power_covered(self, template: Complexes) -> float:
        """Return the share of the signal's SNR² that lies below the template's end."""
        count = min(len(template), len(self.signal))
        return float(self.cumulative_power[count - 1]) if count else 0.0

    def whiten(self, strain: Complexes) -> Complexes:
        in_band = without_last_zeros(strain[self.first_bin : self.first_bin + len(self.weights)])
        return in_band * self.weights[: len(in_band)]

    def share_cut_off(self, strain: Complexes) -> float:
        """Estimate the share of a waveform's SNR² above the noise curve, were that to stay at its last value."""
        above = np.linalg.norm(strain[self.first_bin + len(self._noise) :].astype(complex) * self.weights[-1]) ** 2
        return float(above / (above + np.linalg.norm(self.whiten(strain)) ** 2))

    def peak(self, template: Complexes) -> Peak:
        """Return the match, maximised over phase and over time, between samples too."""
        count = min(len(template), len(self.signal))
        normalised = template[:count] if self.common else template
        power = np.vdot(normalised, normalised).real * (self.cumulative_power[count - 1] if self.common else 1)
        if not (count and 0 < power < np.inf):
            return Peak(0.0, 0.0)
        product = self.signal[:count] * template[:count].conj()
        product *= power**-0.5
        return self._correlate(product)

    def _correlate(self, product: Complexes) -> Peak:
        return highest_correlation(product)

    def pycbc_match(self, strain: Complexes) -> float:
        """Return PyCBC's match with a template, first shifted so that the peak falls on a sample."""
        template = self.whiten(strain)
        count = (min if self.common else max)(len(template), len(self.signal))
        if not count:
            return 0.0
        band = slice(self.first_bin, self.first_bin + count)
        length = next_fast_len(band.stop + 1, real=True) + 1
        shifted, signal, noise = np.zeros(length, complex), np.zeros(length, complex), np.ones(length)
        for padded, source in ((shifted, strain), (signal, self._strain)):
            padded[band][: len(source[band])] = source[band]
        shifted[band] *= np.exp(-1j * self.peak(template).slope * np.arange(count))
        noise[band] = self._noise[:count]
        series = (FrequencySeries(array, delta_f=self.delta_f) for array in (shifted, signal, noise))
        return float(match(*series, (band.start + 0.5) * self.delta_f, (band.stop + 0.5) * self.delta_f)[0])


def highest_correlation(product: Complexes) -> Peak:
    """Maximise |Σ product[k] exp(i slope k)|."""
    # Centred on zero frequency, the correlation is as smooth as it can be.
    count, half = len(product), len(product) // 2
    spectrum = np.zeros(next_fast_len(2 * count + 2 * len(_TAPS), real=True), np.complex64)
    spectrum[: count - half], spectrum[len(spectrum) - half :] = product[half:], product[:half]
    correlation = ifft(spectrum, norm="forward", overwrite_x=True)
    value, position = _interpolate_peak(correlation)
    return Peak(value, 2 * np.pi * position / len(correlation))


def _interpolate_peak(correlation: Complexes) -> tuple[float, float]:
    heights = abs(correlation)
    candidates = (heights >= _CANDIDATE_HEIGHT * heights.max()).nonzero()[0]
    if len(candidates) > _MAX_CANDIDATES:
        candidates = candidates[np.argpartition(heights[candidates], -_MAX_CANDIDATES)[-_MAX_CANDIDATES:]]
    fine = abs(correlation.take(candidates[:, None] + _TAPS, mode="wrap") @ _INTERPOLATOR)
    row, column = divmod(int(fine[:, 1:-1].argmax()), len(_OFFSETS) - 2)
    before, top, after = fine[row, column : column + 3].tolist()
    bend = before + after - 2 * top
    step = min(max((before - after) / (2 * bend), -1.0), 1.0) if bend < 0 else 0.0
    position = candidates[row] + _OFFSETS[column + 1] + step * (_OFFSETS[1] - _OFFSETS[0])
    return top + step * (after - before + step * bend) / 2, float(position)


def _check_series(signal: FrequencySeries, psd: FrequencySeries) -> None:
    for name, series, kind in (("signal", signal, "complex"), ("psd", psd, "real")):
        if not isinstance(series, FrequencySeries) or series.kind != kind:
            found = f"a {series.kind} FrequencySeries" if isinstance(series, FrequencySeries) else type(series).__name__
            raise ValueError(f"{name} is {found}: it must be a {kind} FrequencySeries")
    if abs(psd.delta_f / signal.delta_f - 1) > 1e-9:
        raise ValueError(f"psd has delta_f={psd.delta_f:g}: it must be the signal's, {signal.delta_f:g}")


def _noise_in_band(psd: FrequencySeries, f_lower: float) -> tuple[int, Floats]:
    """Return the first bin and the PSD from there to its last usable bin. PyCBC's match leaves out the very last."""
    values = np.asarray(psd.numpy(), dtype=float)[:-1]
    first = int(min(f_lower / psd.delta_f, len(values)))
    # PyCBC starts one bin under an f_lower that is off the grid, where a PSD may not have begun.
    if first < len(values) and first * psd.delta_f < f_lower and not 0 < values[first] < np.inf:
        first += 1
    # PyCBC's models mark their upper end with zeros, and read_psd with infinities.
    usable = np.flatnonzero((values[first:] != 0) & (values[first:] != np.inf))
    if not len(usable):
        raise ValueError(f"psd has no usable value from f_lower={f_lower:g} Hz up: it must cover the band")
    noise = values[first : first + usable[-1] + 1]
    for bad in np.flatnonzero(~(noise > 0))[:1]:
        raise ValueError(
            f"psd is {noise[bad]} at {(first + bad) * psd.delta_f:g} Hz: "
            f"it must be positive from f_lower={f_lower:g} Hz up"
        )
    return first, noise
