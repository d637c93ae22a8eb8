"""What a bank needs of an approximant: each waveform's phase and amplitude, as smooth functions of frequency."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import numpy as np
from pycbc.types import Array
from pycbc.waveform import (
    NoWaveformError,
    get_fd_waveform_sequence,
    get_waveform_end_frequency,
    get_waveform_filter_length_in_time,
)
from scipy.integrate import cumulative_simpson

from pycbc_chebyshev.bank.region import Columns
from pycbc_chebyshev.common.arrays import Complexes, Floats
from pycbc_chebyshev.fitting.waveform_errors import WAVEFORM_ERRORS, quietly
from pycbc_chebyshev.noise import Noise
from pycbc_chebyshev.noise.octaves import sample_by_octave

Binary = dict[str, float]
# A waveform that ends nearer than this to the cut-off counts as having none.
LEAST_BANDWIDTH = 1.02
# The rest of a ringdown has too little power to matter, and a phase that is not smooth.
_POWER_KEPT = 0.998
_SAMPLES = 160
# Two frequencies this near give the time at which they are sent, for up to a million radians of phase.
_TIME_PROBE = 2e-7


class Tracks(NamedTuple):
    """Waveforms by row, on frequencies that are even in ln f, from the cut-off to each one's own top."""

    step: Floats
    phase: Floats
    phase_slope: Floats
    """Per step."""
    log_amplitude: Floats
    """Over f^(-7/6)."""
    end: Floats
    """ln(f / cut-off), below which lies nearly all of the power."""


class Waveforms:
    """One approximant in one detector. It holds only arrays and plain values, so it can go to any process."""

    def __init__(self, keywords: dict[str, Any], noise: Noise, f_lower: float, f_upper: float) -> None:
        self.keywords, self.f_lower = keywords, f_lower
        frequencies, psd = sample_by_octave(noise, f_lower, f_upper)
        density = np.where(psd > 0, (frequencies / f_lower) ** (-4 / 3) * np.nanmin(psd[psd > 0]) / psd, 0.0)
        count = np.flatnonzero(density)[-1] + 1
        self._log_f = np.log(frequencies[:count] / f_lower)
        self._cumulative = np.append(0, np.cumsum(np.diff(self._log_f) * density[: count - 1]))

    def weights(self, edges: Floats) -> Floats:
        """Return ∫ f^(-7/3) / PSD between edges in ln(f / cut-off). Integrating keeps a narrow line in its place."""
        return np.diff(np.interp(edges, self._log_f, self._cumulative))

    def top(self, binary: Binary) -> float:
        """Return the ln(f / cut-off) above which a template has no weight, as far as PyCBC knows."""
        keywords = self.keywords | binary
        end = min(get_waveform_end_frequency(**keywords) or math.inf, keywords.get("f_final") or math.inf)
        return min(math.log(end / self.f_lower), float(self._log_f[-1])) - 2 * _TIME_PROBE

    def strain(self, binary: Binary, log_f: Floats, **view: float) -> Complexes:
        """Return h̃+ over f^(-7/6), at ascending ln(f / cut-off)."""
        points = Array(self.f_lower * np.exp(log_f), copy=False)
        plus = get_fd_waveform_sequence(**self.keywords | binary | view, sample_points=points)[0]
        return np.asarray(plus.numpy() * np.exp(7 / 6 * log_f))

    def duration(self, binary: Binary, end: float) -> float:
        """Return PyCBC's estimate, or else the time from the template's start to ln(f / cut-off) = end."""
        with quietly(), suppress(*WAVEFORM_ERRORS):
            if (seconds := get_waveform_filter_length_in_time(**self.keywords | binary) or 0) > 0:
                return float(seconds)
        log_f = np.add.outer([math.log(self.keywords["f_lower"] / self.f_lower), end], [0, _TIME_PROBE])
        before, after = self.strain(binary, log_f.ravel()).reshape(2, 2).T
        start, stop = np.angle(before / after) / (math.tau * _TIME_PROBE * self.f_lower * np.exp(log_f[:, 0]))
        return abs(float(stop - start))

    def tracks(self, columns: Columns) -> tuple[Tracks, list[int]]:
        """Return the binaries that have a waveform in the band, and their rows."""
        grid = np.repeat(np.linspace(0, 1, _SAMPLES), 2)
        probes = np.tile([0, _TIME_PROBE], _SAMPLES)
        rows, tops, strains = [], [], []
        for row, binary in enumerate(binaries(columns)):
            with self.naming(binary), suppress(NoWaveformError):
                if (top := self.top(binary)) > math.log(LEAST_BANDWIDTH):
                    strain = self.strain(binary, top * grid + probes)
                    if not np.isfinite(strain).all():
                        raise ValueError("the waveform is not finite")
                    if strain[:6].all():
                        rows.append(row)
                        tops.append(top)
                        strains.append(strain / abs(strain).max())
        return self._unwrap(np.reshape(strains, (len(rows), _SAMPLES, 2)), np.array(tops) / (_SAMPLES - 1)), rows

    def _unwrap(self, pairs: Complexes, step: Floats) -> Tracks:
        """The phase turns many times between samples. Its slope says how often, and the samples give the rest."""
        strain = pairs[..., 0]
        slope = np.angle(pairs[..., 1] * strain.conj()) * (step[:, None] / _TIME_PROBE)
        expected = np.diff(cumulative_simpson(slope, initial=0)) if len(slope) else slope[:, 1:]
        turns = expected + np.angle(strain[:, 1:] * strain[:, :-1].conj() * np.exp(-1j * expected))
        phase = np.pad(np.cumsum(turns, axis=1), ((0, 0), (1, 0)))

        edges = np.outer(step, np.arange(_SAMPLES))
        power = self.weights(edges) * abs(strain[:, 1:] * strain[:, :-1])
        left = np.cumsum(power[:, ::-1], axis=1)[:, ::-1] / power.sum(axis=1, keepdims=True)
        end = [np.interp(_POWER_KEPT - 1, np.append(-row, 0), places) for row, places in zip(left, edges, strict=True)]
        return Tracks(step, phase, slope, np.log(abs(strain) + 1e-12), np.array(end))

    @contextmanager
    def naming(self, binary: Binary) -> Iterator[None]:
        """Turn a model's error into one that says where in the region it is."""
        try:
            with quietly():
                yield
        except WAVEFORM_ERRORS as error:
            where = ", ".join(f"{name}={value:.6g}" for name, value in binary.items())
            raise ValueError(f"{self.keywords['approximant']} fails at {where}, inside the region: {error}") from None


def binaries(columns: Columns) -> list[Binary]:
    return [
        dict(zip(columns, row, strict=True))
        for row in zip(*(values.tolist() for values in columns.values()), strict=True)
    ]
