"""The match of two real waveforms, with none of the fits that placed the templates."""

import math
from contextlib import suppress

import numpy as np
from pycbc.waveform import NoWaveformError

from pycbc_chebyshev.bank.waveforms import LEAST_BANDWIDTH, Binary, Waveforms
from pycbc_chebyshev.common.arrays import Complexes, Floats

_SAMPLES = 400
_SHIFTS = np.linspace(-0.4, 0.4, 17)


def best_matches(waveforms: Waveforms, cases: list[tuple[Binary, list[Binary], float]]) -> list[float]:
    """Leave out the signals that end too near the cut-off to get a template."""
    matches = []
    for signal, templates, end in cases:
        with waveforms.naming(signal), suppress(NoWaveformError):
            edge = 1.5 * math.log(LEAST_BANDWIDTH)
            if end < math.inf or (waveforms.top(signal) > edge and waveforms.strain(signal, np.array([0, edge])).all()):
                matches.append(best_match(waveforms, signal, templates, end))
    return matches


def best_match(waveforms: Waveforms, signal: Binary, templates: list[Binary], end: float) -> float:
    """Return the signal's best match, over time, phase and these templates. `end` is roughly its ln(f / cut-off)."""
    tops = np.minimum([waveforms.top(binary) for binary in (signal, *templates)], end + 0.5)
    # Every end is an edge, since some are sharp.
    edges = np.union1d(np.linspace(0, tops.max(), _SAMPLES), tops[tops > 0])
    centres = (edges[1:] + edges[:-1]) / 2
    roots, frequencies = np.sqrt(waveforms.weights(edges)), np.exp(centres)
    waves = np.zeros((len(tops), len(centres)), complex)
    for wave, binary, top in zip(waves, (signal, *templates), tops, strict=True):
        count = centres.searchsorted(top)
        wave[:count] = waveforms.strain(binary, centres[:count]) * roots[:count]
        wave /= np.linalg.norm(wave)
    return max(_maximise_over_time(waves[0] * wave.conj(), frequencies) for wave in waves[1:])


def _maximise_over_time(product: Complexes, frequencies: Floats) -> float:
    """A template that nearly matches differs by a smooth phase, whose mean slope is near the best time."""
    weights = abs(product) / abs(product).sum()
    centred = frequencies - weights @ frequencies
    centred /= np.sqrt(weights @ centred**2)
    steps = product[1:] * product[:-1].conj()
    # The median slope first, so that the phase unwraps even if the two define t = 0 far apart.
    slopes = np.angle(steps) / np.diff(centred)
    order = np.argsort(slopes)
    product = product * np.exp(-1j * centred * slopes[order[np.cumsum(weights[1:][order]).searchsorted(0.49)]])
    product *= np.exp(-1j * centred * (weights * centred @ np.unwrap(np.angle(product))))
    matches = abs(np.exp(1j * np.outer(_SHIFTS, centred)) @ product)
    top = min(max(int(matches.argmax()), 1), len(_SHIFTS) - 2)
    before, middle, after = matches[top - 1 : top + 2]
    bend = before + after - 2 * middle
    return float(
        middle - (before - after) ** 2 / (8 * bend) if middle >= max(before, after) and bend < 0 else matches.max()
    )
