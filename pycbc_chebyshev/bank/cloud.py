"""Random points over the region, about equally many for each template that it needs."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import exprel

from pycbc_chebyshev.bank.features import BINS, Bins, Features
from pycbc_chebyshev.bank.region import Region
from pycbc_chebyshev.bank.surrogate import Patch, phase_scale
from pycbc_chebyshev.bank.waveforms import LEAST_BANDWIDTH
from pycbc_chebyshev.common.arrays import Floats

# Neighbouring templates lie about this many radii apart.
_SPACING = 1.25
_STEP = 1e-5
# The signals hardest to cover lie on the region's faces, edges and corners, so this share of each axis lands there.
_ON_FACE = 0.02
BLOCK = 100_000


class Cloud(NamedTuple):
    points: Floats
    scale: Floats
    patch: NDArray[np.int16]
    key: Floats
    """A chirp time of sorts: waveforms that match have nearly the same."""

    def take(self, rows: NDArray[np.intp] | NDArray[np.bool_] | slice) -> "Cloud":
        return Cloud(self.points[rows], self.scale[rows], self.patch[rows], self.key[rows])

    def between(self, low: float, high: float) -> "Cloud":
        return self.take((low <= self.key) & (self.key < high))

    @classmethod
    def join(cls, parts: list["Cloud"]) -> "Cloud":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


class Density:
    """How many templates each part of the region needs, from the metric of its waveforms."""

    def __init__(self, region: Region, patches: list[Patch], bins: Bins, mismatch: float) -> None:
        self._region, self._patches = region, patches
        samples = [patch.features(patch.samples, phase_scale(region.columns(patch.samples))) for patch in patches]
        # By patch: the logarithm of the density at the box's lowest corner, then its slopes across the box.
        self._log_density = [
            self._fit(patch, each, bins, mismatch) for patch, each in zip(patches, samples, strict=True)
        ]
        self._inside = [self._share_inside(index) for index in range(len(patches))]
        self.templates = sum(self._count(index) * share for index, share in enumerate(self._inside))
        # The key is the direction in which the phases differ most.
        shares = np.mean([bins.shares(each).mean(axis=0) for each in samples], axis=0)
        to_vectors = bins.without_time_and_phase(np.eye(BINS), shares) * np.sqrt(shares)
        vectors = np.concatenate([each.phase for each in samples]) @ to_vectors
        self._key = to_vectors @ np.linalg.eigh(np.cov(vectors.T, ddof=0))[1][:, -1]

    def _fit(self, patch: Patch, features: Features, bins: Bins, mismatch: float) -> Floats:
        shares, end_density, changes = bins.shares(features), bins.end_density(features), []
        for step in _STEP * np.eye(self._region.dimensions):
            # Inwards, since a transform need not be defined outside.
            moved = patch.samples + step * np.sign(0.5 - patch.samples)
            beside = patch.features(moved, phase_scale(self._region.columns(moved)))
            change = Features(*((there - here) / _STEP for there, here in zip(beside, features, strict=True)))
            changes.append(np.nan_to_num(bins.distances(change, shares, end_density, mismatch)))
        # The region's widths along the metric's own axes. One that is thinner than a template still takes one.
        widths = np.linalg.svd(np.stack(changes, axis=1), compute_uv=False) / _SPACING
        inside_box = (patch.samples - patch.box.low) / (patch.box.high - patch.box.low)
        design = np.column_stack((np.ones(len(widths)), inside_box))
        damping = np.diag([0.0] + [0.1] * self._region.dimensions)
        return np.linalg.solve(design.T @ design + damping, design.T @ np.log1p(widths**2).sum(axis=1) / 2)

    def _count(self, index: int) -> float:
        """Return the templates in a whole box."""
        box, (corner, *slopes) = self._patches[index].box, self._log_density[index]
        return float(math.exp(corner) * np.prod(exprel(slopes) * (box.high - box.low)))

    def _share_inside(self, index: int) -> float:
        return float(self._region.contains(self._scatter(index, 2000, np.random.default_rng(index))).mean())

    def _scatter(self, index: int, count: int, random: np.random.Generator) -> Floats:
        box, slopes = self._patches[index].box, self._log_density[index][1:] + 1e-9
        spill = _ON_FACE / (box.high - box.low)
        below, above = np.minimum(spill, 0.3) * (box.low == 0), np.minimum(spill, 0.3) * (box.high == 1)
        shares = np.clip(random.uniform(-below, 1 + above, (count, len(slopes))), 0, 1)
        return (box.low + (box.high - box.low) * np.log1p(shares * np.expm1(slopes)) / slopes).astype(np.float32)

    def draw(self, per_template: float, seed: int) -> Iterator[Cloud]:
        """Yield blocks of points. The same seed gives the same ones."""
        for index in range(len(self._patches)):
            random = np.random.default_rng([seed, index])
            total = math.ceil(per_template * self._count(index))
            for first in range(0, total, BLOCK):
                points = self._scatter(index, min(BLOCK, total - first), random)
                yield self._in_patch(index, points[self._region.contains(points)])

    def locate(self, points: Floats) -> Cloud:
        """Return those of the points that are in the region and have a waveform."""
        parts, points = [], points.astype(np.float32)
        points = points[self._region.contains(points)]
        for index, (box, *_) in enumerate(self._patches):
            inside = np.all((box.low <= points) & (points <= box.high), axis=1)
            parts.append(self._in_patch(index, points[inside]))
            points = points[~inside]
        return Cloud.join(parts)

    def _in_patch(self, index: int, points: Floats) -> Cloud:
        patch = self._patches[index]
        scale = phase_scale(self._region.columns(points)) if len(points) else np.zeros(0)
        key, end = (
            patch.box.polynomials(points) @ np.column_stack((patch.terms[:, :BINS] @ self._key, patch.terms[:, -1]))
        ).T
        cloud = Cloud(points, scale, np.full(len(points), index, np.int16), (key * scale).astype(np.float32))
        return cloud.take(end > 1.2 * math.log(LEAST_BANDWIDTH))
