"""Waveforms on a few bins that they all share, where a match is a short sum."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycbc_chebyshev.bank.waveforms import Tracks, Waveforms
from pycbc_chebyshev.common.arrays import Floats

BINS = 64


class Features(NamedTuple):
    """By waveform and bin. Past a waveform's end the values carry on smoothly, but do not count."""

    phase: Floats
    log_amplitude: Floats
    end: Floats

    def take(self, rows: NDArray[Any] | slice) -> "Features":
        return Features(self.phase[rows], self.log_amplitude[rows], self.end[rows])


class Bins:
    """Edges are in ln(f / cut-off). They are closest where any waveform of the region has much of its power."""

    def __init__(self, waveforms: Waveforms, pilot: Tracks) -> None:
        self._place(waveforms, np.linspace(0, 1.05 * pilot.end.max(), 400))
        density = np.sqrt(self.shares(self.features(pilot)).max(axis=0))
        total = np.append(0, np.cumsum(density + 0.1 * density.mean()))
        self._place(waveforms, np.interp(np.linspace(0, total[-1], BINS + 1), total, self._edges))

    def _place(self, waveforms: Waveforms, edges: Floats) -> None:
        self._edges, self._widths, self._centres = edges, np.diff(edges), (edges[1:] + edges[:-1]) / 2
        self._weights = waveforms.weights(edges)
        self._weights /= self._weights.sum()
        self.frequencies = np.exp(self._centres)

    def features(self, tracks: Tracks) -> Features:
        log_f = np.minimum(self._centres, tracks.end[:, None])
        position = log_f / tracks.step[:, None]
        cell = np.minimum(position.astype(int), tracks.phase.shape[1] - 2)
        x = position - cell

        def at_ends(values: Floats) -> tuple[Floats, Floats]:
            return np.take_along_axis(values, cell, 1), np.take_along_axis(values, cell + 1, 1)

        # Hermite's cubic, and past the end a steady time of arrival.
        (start, stop), (first, last) = at_ends(tracks.phase), at_ends(tracks.phase_slope)
        square, cube = 3 * (stop - start) - 2 * first - last, first + last - 2 * (stop - start)
        slope = (first + x * (2 * square + 3 * x * cube)) / tracks.step[:, None]
        phase = start + x * (first + x * (square + x * cube)) + slope * np.expm1(self._centres - log_f)
        low, high = at_ends(tracks.log_amplitude)
        log_amplitude = low + x * (high - low)

        # Size, phase and time are free. Each waveform's own choice of them must not reach a fit over the region.
        shares = self.shares(Features(phase, log_amplitude, tracks.end))
        log_amplitude -= np.sum(shares * log_amplitude, axis=1, keepdims=True)
        return Features(self.without_time_and_phase(phase, shares), log_amplitude, tracks.end)

    def weights_below(self, end: Floats) -> Floats:
        """Return each bin's weight, as far as the bin lies below the end. The first always has some."""
        return np.asarray(
            self._weights * np.clip((np.maximum(end, 1e-3)[..., None] - self._edges[:-1]) / self._widths, 0, 1)
        )

    def shares(self, features: Features) -> Floats:
        """Return each bin's share of the SNR²."""
        power = self.weights_below(features.end) * np.exp(2 * np.clip(features.log_amplitude, -30, 10))
        return np.asarray(power / power.sum(axis=-1, keepdims=True))

    def end_density(self, features: Features) -> Floats:
        """Return the share of the SNR² per unit of ln f at the end. A match loses half of what moving the end gains."""
        power = np.exp(2 * np.clip(features.log_amplitude, -30, 10))
        last = np.clip(self._edges.searchsorted(features.end) - 1, 0, BINS - 1)
        density = np.take_along_axis(power, last[..., None], -1)[..., 0] * (self._weights / self._widths)[last]
        return np.asarray(density / np.sum(power * self.weights_below(features.end), axis=-1))

    def without_time_and_phase(self, phase: Floats, shares: Floats) -> Floats:
        """Remove the line in frequency that fits each phase best."""
        centred = self.frequencies - np.sum(shares * self.frequencies, axis=-1, keepdims=True)
        # A waveform that fills one bin has no time.
        variance = np.sum(shares * centred**2, axis=-1, keepdims=True) + 1e-12
        slope = np.sum(shares * centred * phase, axis=-1, keepdims=True) / variance
        return np.asarray(phase - np.sum(shares * phase, axis=-1, keepdims=True) - slope * centred)

    def distances(self, change: Features, shares: Floats, end_density: Floats, mismatch: float) -> Floats:
        """Return vectors that are about 1 long when a change of features costs this mismatch."""
        amplitude = change.log_amplitude - np.sum(shares * change.log_amplitude, axis=-1, keepdims=True)
        smooth = (
            part * np.sqrt(shares / (2 * mismatch))
            for part in (self.without_time_and_phase(change.phase, shares), amplitude)
        )
        return np.concatenate((*smooth, (change.end * end_density / (2 * mismatch))[..., None]), axis=-1)
