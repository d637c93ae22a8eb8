"""Place a bank, slab by slab, and check it on fresh signals."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pycbc_chebyshev.bank import RunAll
from pycbc_chebyshev.bank.approximant import check_each_matters, check_usable
from pycbc_chebyshev.bank.check import best_matches
from pycbc_chebyshev.bank.cloud import BLOCK, Cloud, Density
from pycbc_chebyshev.bank.cover import Slab
from pycbc_chebyshev.bank.features import Bins
from pycbc_chebyshev.bank.region import Columns, Region, can_exist
from pycbc_chebyshev.bank.surrogate import Patch, fit_patches
from pycbc_chebyshev.bank.waveforms import Waveforms, binaries
from pycbc_chebyshev.common.arrays import Floats

MAX_TEMPLATES = 10**7
SIGNALS = 1000
SHARE_COVERED = 0.99
_RETRIES = 2
_SEEDS_EACH = 10_000
# Points are covered to this share of the mismatch asked for. The rest is for signals that fall between the points.
_MARGIN = 0.87
# For each template: so many points even in the metric, and so many from the region's own distribution.
_EVEN_POINTS, _LIKELY_POINTS = 32, 24
# A small bank can afford more, and has more edge for its size.
_LEAST_POINTS = 60_000
_MAX_BOXES = 600
_SLAB_POINTS = 80_000
# More points than this are drawn in several passes, each of which keeps one range of keys.
_POINTS_IN_MEMORY = 8_000_000
_PILOT = 200
_BATCH = 250
_NEAREST = 10


class Bank(NamedTuple):
    templates: Columns
    durations: Floats
    matches: Floats
    """Of fresh random signals with their best templates."""


class _Covered(NamedTuple):
    """What one slab gives. Each signal comes with its likeliest templates, as rows of `templates`."""

    templates: Floats
    template_ends: Floats
    signals: Floats
    signal_ends: Floats
    likeliest: list[list[int]]


class Placement:
    """Building one fits the region's waveforms, which gives the bank's size before the long part of the work."""

    def __init__(self, region: Region, waveforms: Waveforms, minimal_match: float, seed: int, run_all: RunAll) -> None:
        self._region, self._waveforms, self._seed, self._run_all = region, waveforms, seed, run_all
        self._minimal_match, self._mismatch = minimal_match, _MARGIN * (1 - minimal_match)
        self._bins = self._choose_bins(np.random.default_rng(seed))
        # One polynomial is enough to know a region that is far too large.
        for boxes, allowance in ((1, 5), (_MAX_BOXES, 1)):
            self._patches = fit_patches(region, waveforms, self._bins, self._mismatch, boxes, seed, run_all)
            if not self._patches:
                raise self._no_waveform()
            self._density = Density(region, self._patches, self._bins, self._mismatch)
            self.estimated_size = math.ceil(self._density.templates)
            if self.estimated_size > allowance * MAX_TEMPLATES:
                raise ValueError(
                    f"this region needs about {self.estimated_size:.1e} templates, and at most ten million are placed: "
                    "narrow it, or raise the cut-off, or lower the minimal match"
                )

    def _choose_bins(self, random: np.random.Generator) -> Bins:
        points = random.beta(0.3, 0.3, (20 * _PILOT, self._region.dimensions))
        points = np.concatenate((self._region.draw(_PILOT // 2, self._seed), points))
        points = points[self._region.contains(points)]
        if not len(points):
            raise ValueError("the region is empty: none of it is a binary with positive masses and spins within ±1")
        check_usable(self._waveforms, binaries(self._region.columns(points[:1]))[0])
        check_each_matters(self._waveforms, self._region.columns(points[: _PILOT // 10]))
        for count in (_PILOT, len(points)):
            tracks, rows = self._waveforms.tracks(self._region.columns(points[:count]))
            if len(rows) > _PILOT // 4:
                break
        if not rows:
            raise self._no_waveform()
        return Bins(self._waveforms, tracks)

    def _no_waveform(self) -> ValueError:
        return ValueError(
            f"every waveform in the region ends below the cut-off of {self._waveforms.f_lower:g} Hz: "
            "lower that, or the masses"
        )

    def place(self) -> Bank:
        """Where the bins are too coarse for the waveforms, the check shows it, and the bank is placed more closely."""
        bank = self._place_once()
        for _ in range(_RETRIES):
            worst_kept = np.quantile(bank.matches, 1 - SHARE_COVERED, method="higher") if len(bank.matches) else 1.0
            if worst_kept >= self._minimal_match:
                break
            self._mismatch *= max(0.9 * (1 - self._minimal_match) / (1 - worst_kept), 0.5)
            self._density = Density(self._region, self._patches, self._bins, self._mismatch)
            # The signals that asked for the change must not be the ones that judge it.
            self._seed += _SEEDS_EACH
            bank = self._place_once()
        return bank

    def _place_once(self) -> Bank:
        points, drawn = self._region.draw_signals(SIGNALS, self._seed + 1)
        signals = self._density.locate(points)
        count = max((_EVEN_POINTS + _LIKELY_POINTS) * self._density.templates, _LEAST_POINTS)
        keys = Cloud.join(list(self._points(_LEAST_POINTS / 4))).key
        if not len(keys):
            raise self._no_waveform()
        slabs = []
        for ends in _ranges(keys, math.ceil(count / _POINTS_IN_MEMORY)):
            cloud = Cloud.join([block.between(*ends) for block in self._points(count)])
            slabs += self._cover(cloud, signals.between(*ends))
        templates = self._region.columns(np.concatenate([slab.templates for slab in slabs]))
        return Bank(templates, self._durations(templates, slabs), self._check(slabs, points, drawn))

    def _points(self, count: float) -> Iterator[Cloud]:
        even = count * _EVEN_POINTS / (_EVEN_POINTS + _LIKELY_POINTS)
        yield from self._density.draw(even / self._density.templates, self._seed)
        for block, first in enumerate(range(int(even), int(count), BLOCK)):
            yield self._density.locate(self._region.draw(min(BLOCK, int(count) - first), self._seed + 2 + block))

    def _cover(self, cloud: Cloud, signals: Cloud) -> list[_Covered]:
        random, calls = np.random.default_rng([self._seed, 2]), []
        order = np.argsort(cloud.key, kind="stable")
        keys = cloud.key[order]
        for low, high in _ranges(keys, math.ceil(len(keys) / _SLAB_POINTS)):
            points = cloud.take(random.permutation(order[slice(*keys.searchsorted([low, high]))]))
            tested = signals.between(low, high)
            patches = {index: self._patches[index] for index in np.union1d(points.patch, tested.patch).tolist()}
            calls.append(partial(_cover_slab, patches, self._bins, points, tested, self._mismatch))
        return self._run_all(calls, "slab")

    def _durations(self, templates: Columns, slabs: list[_Covered]) -> Floats:
        ends = np.concatenate([slab.template_ends for slab in slabs])
        batches = (slice(first, first + 20 * _BATCH) for first in range(0, len(ends), 20 * _BATCH))
        calls = [
            partial(_durations, self._waveforms, {name: values[rows] for name, values in templates.items()}, ends[rows])
            for rows in batches
        ]
        return np.concatenate(self._run_all(calls, "batch of durations"))

    def _check(self, slabs: list[_Covered], points: Floats, drawn: Columns) -> Floats:
        """Every signal that was drawn counts. One that the fits did not place is tried on the nearest templates."""
        found = {
            point.tobytes(): (slab.templates[rows], end)
            for slab in slabs
            for point, rows, end in zip(slab.signals, slab.likeliest, slab.signal_ends, strict=True)
        }
        templates, cases = np.concatenate([slab.templates for slab in slabs]), []
        for point, signal, exists in zip(points.astype(np.float32), binaries(drawn), can_exist(drawn), strict=True):
            if exists:
                near, end = found.get(point.tobytes()) or (_nearest(templates, point), math.inf)
                cases.append((signal, binaries(self._region.columns(near)), end))
        calls = [
            partial(best_matches, self._waveforms, cases[first : first + _BATCH])
            for first in range(0, len(cases), _BATCH)
        ]
        return np.concatenate([[], *self._run_all(calls, "batch of signals")])


def _ranges(keys: Floats, count: int) -> list[tuple[float, float]]:
    """Return ranges that hold equally many keys, and together every number."""
    return list(
        pairwise([-np.inf, *np.quantile(keys, np.arange(1, count) / count).astype(np.float32).tolist(), np.inf])
    )


def _cover_slab(patches: dict[int, Patch], bins: Bins, points: Cloud, signals: Cloud, mismatch: float) -> _Covered:
    count = len(points.key)
    slab = Slab(patches, bins, Cloud.join([points, signals]), mismatch)
    chosen = np.sort(slab.cover(count, mismatch))
    likeliest = [
        chosen.searchsorted(slab.best_templates(count + row, chosen, 2)).tolist() for row in range(len(signals.key))
    ]
    return _Covered(
        points.points[chosen], slab.features.end[chosen], signals.points, slab.features.end[count:].copy(), likeliest
    )


def _durations(waveforms: Waveforms, templates: Columns, ends: Floats) -> list[float]:
    return [waveforms.duration(binary, end) for binary, end in zip(binaries(templates), ends.tolist(), strict=True)]


def _nearest(templates: Floats, point: Floats) -> Floats:
    return templates[np.argsort(np.linalg.norm(templates - point, axis=1))[:_NEAREST]]
