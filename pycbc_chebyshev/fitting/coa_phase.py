"""The best coa_phase of a template with higher modes, which a shift of the whole phase cannot stand in for.

h̃+ is a sum of harmonics exp(ikφ) in coa_phase φ, for any model. A few templates therefore give it at every φ.
"""

import math
from collections.abc import Callable

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes
from pycbc_chebyshev.fitting.overlap import Overlap

TemplateAt = Callable[[float], Complexes]
_MOST_HARMONICS = 13
_NEGLIGIBLE_POWER = 1e-4
_PHASES = np.linspace(0, math.tau, 180, endpoint=False)
# By power and by shift of time, in radians rms.
_TAYLOR = np.array([(-1j * np.linspace(-0.25, 0.25, 101)) ** n / math.factorial(n) for n in range(7)])


def harmonics_in(template_at: TemplateAt) -> range | None:
    """Return the k that carry power, or None if there is only one."""
    first, other = _stack([template_at(0.0), template_at(1.0)])
    if abs(np.vdot(first, other)) >= (1 - _NEGLIGIBLE_POWER) * np.linalg.norm(first) * np.linalg.norm(other):
        return None
    every = range(-(_MOST_HARMONICS // 2), _MOST_HARMONICS // 2 + 1)
    power = np.sum(abs(_decompose(template_at, every)) ** 2, axis=1)
    strong = np.array(every)[power > _NEGLIGIBLE_POWER * power.sum()]
    return range(strong[0], strong[-1] + 1) if len(strong) > 1 else None


def best_phase(overlap: Overlap, template_at: TemplateAt, orders: range) -> tuple[float, Complexes]:
    """Return the best φ and the template there."""
    harmonics = _decompose(template_at, orders)
    count = min(harmonics.shape[1], len(overlap.signal))
    normalised = harmonics[:, :count] if overlap.common else harmonics
    gram = normalised.conj() @ normalised.T
    if not (count and 0 < gram.trace().real < np.inf):
        return 0.0, np.zeros(0, complex)
    turns = np.exp(1j * np.outer(_PHASES, orders))
    norms = np.sqrt(np.sum((turns.conj() @ gram) * turns, axis=1).real)
    template = harmonics[np.argmax(gram.diagonal().real)]
    # The strongest harmonic finds the time nearly. The rest of it trades against φ, so the two are found together.
    for _ in range(2):
        overlaps = _overlaps_by_time(overlap, harmonics[:, :count], template)
        matches = abs(turns @ overlaps).max(axis=1) / norms
        top = int(matches.argmax())
        before, highest, after = matches.take([top - 1, top, top + 1], mode="wrap")
        bend = before + after - 2 * highest
        phase = _PHASES[top] + (_PHASES[1] * (before - after) / (2 * bend) if bend < 0 else 0.0)
        template = np.exp(1j * phase * np.array(orders)) @ harmonics
    return float(phase % math.tau), template


def _overlaps_by_time(overlap: Overlap, harmonics: Complexes, template: Complexes) -> Complexes:
    """Return each harmonic's overlap with the signal around the time at which the template matches best."""
    count = harmonics.shape[1]
    positions, power = overlap.positions[:count], abs(template[:count]) ** 2
    centred = positions - np.average(positions, weights=power)
    scaled = centred / (np.sqrt(np.average(centred**2, weights=power)) or 1.0)
    products = harmonics * (overlap.signal[:count] * np.exp(1j * overlap.peak(template).slope * positions)).conj()
    # A Taylor series in the shift needs only a few moments of the products.
    return np.asarray(products @ np.vander(scaled, len(_TAYLOR), increasing=True) @ _TAYLOR)


def _decompose(template_at: TemplateAt, orders: range) -> Complexes:
    phases = math.tau * np.arange(len(orders)) / len(orders)
    harmonics: Complexes = np.exp(-1j * np.outer(orders, phases)) @ _stack([template_at(float(p)) for p in phases])
    return harmonics / len(orders)


def _stack(templates: list[Complexes]) -> Complexes:
    stacked = np.zeros((len(templates), max(map(len, templates))), complex)
    for row, template in zip(stacked, templates, strict=True):
        row[: len(template)] = template
    return stacked
