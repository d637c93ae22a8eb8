"""Choose templates among the points of one slab of the cloud, so that every point matches one of them.

A front sweeps along the slab. The first point that is still uncovered needs a template nearby, and gets the one that
covers most of what else is uncovered. That packs them far closer than random placement does, on any shape of region.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from pycbc_chebyshev.bank.cloud import Cloud
from pycbc_chebyshev.bank.features import BINS, Bins, Features
from pycbc_chebyshev.bank.surrogate import Patch
from pycbc_chebyshev.common.arrays import Floats

Rows = NDArray[np.intp]
_TREE_DIMENSIONS = 6
_CANDIDATES = 40
_NEAREST_TEMPLATES = 12
_BLOCK = 8192


class Slab:
    """A tree in rough coordinates finds a point's neighbours. Whether two points match is then computed in full."""

    def __init__(self, patches: dict[int, Patch], bins: Bins, cloud: Cloud, mismatch: float) -> None:
        self._bins = bins
        self.features = _features(patches, cloud)
        sample = self.features.take(slice(None, None, len(cloud.key) // 2000 + 1))
        # The distance is linear in the features, so the images of their unit vectors are its matrix.
        units = np.eye(2 * BINS + 1)
        shares, end_density = bins.shares(sample).mean(axis=0), bins.end_density(sample).mean()
        matrix = bins.distances(
            Features(units[:, :BINS], units[:, BINS:-1], units[:, -1]), shares, end_density, mismatch
        )
        axes = np.linalg.eigh(np.cov((np.column_stack(sample) @ matrix).T, ddof=0))[1][:, ::-1][:, :_TREE_DIMENSIONS]
        matrix = (matrix @ axes).astype(np.float32)
        phase, amplitude, end = self.features
        self._coordinates = (phase @ matrix[:BINS] + amplitude @ matrix[BINS:-1] + end[:, None] * matrix[-1]).astype(
            float
        )

    def cover(self, count: int, mismatch: float) -> Rows:
        """Return the rows of templates that cover the first `count` points."""
        coordinates = self._coordinates[:count]
        tree = cKDTree(coordinates, leafsize=24, balanced_tree=False, compact_nodes=False)
        uncovered, chosen = np.ones(count, bool), []
        # How far a template reaches in the rough coordinates, which is learnt along the way.
        reach = 1.3
        for pivot in np.argsort(coordinates[:, 0], kind="stable").tolist():
            if not uncovered[pivot]:
                continue
            near = np.array(tree.query_ball_point(coordinates[pivot], 2 * reach, return_sorted=False))
            wanting = near[uncovered[near]]
            # Points come in random order, so the lowest rows are a fair sample.
            within_reach = np.linalg.norm(coordinates[wanting] - coordinates[pivot], axis=1) < reach
            candidates = np.sort(wanting[within_reach])[:_CANDIDATES]
            rows = np.concatenate(([pivot], candidates, wanting))
            covers = self._matches(rows, len(candidates) + 1) >= 1 - mismatch
            covers[0, 0] = True
            best = int(np.argmax(covers.sum(axis=1) * covers[:, 0]))
            covered = rows[covers[best]]
            uncovered[covered] = False
            chosen.append(rows[best])
            if len(covered) > 20:
                farthest = np.linalg.norm(coordinates[covered] - coordinates[rows[best]], axis=1).max()
                reach += 0.1 * (min(farthest, 4.0) - reach)
        return np.array(chosen, np.intp)

    def best_templates(self, row: int, templates: Rows, count: int) -> Rows:
        """Return the templates that match a point best."""
        distance = np.linalg.norm(self._coordinates[templates] - self._coordinates[row], axis=1)
        near = templates[np.argsort(distance)[:_NEAREST_TEMPLATES]]
        matches = self._matches(np.append(row, near), 1)[0, 1:]
        return near[np.argsort(-matches)[:count]]

    def _matches(self, rows: Rows, count: int) -> Floats:
        """Return the matches of the first `count` rows with all of them. The first row sets the band and the time."""
        phase, log_amplitude, end = self.features.take(rows)
        pivot = Features(phase[0], log_amplitude[0], end[0])
        shares = self._bins.shares(pivot)
        centred = self._bins.frequencies - shares @ self._bins.frequencies
        to_time = (shares * centred / (shares @ centred**2 + 1e-12)).astype(np.float32)
        difference = phase - phase[0]
        difference -= (difference @ to_time)[:, None] * centred.astype(np.float32)
        amplitude = np.exp(log_amplitude) * np.sqrt(self._bins.weights_below(end[0]), dtype=np.float32)
        amplitude /= np.sqrt(np.einsum("ij,ij->i", amplitude, amplitude))[:, None]
        waves = np.empty(difference.shape, np.complex64)
        waves.real, waves.imag = amplitude * np.cos(difference), amplitude * np.sin(difference)
        lost_at_end = np.float32(self._bins.end_density(pivot) / 2) * abs(end[:count, None] - end)
        return np.asarray(abs(waves[:count].conj() @ waves.T) - lost_at_end)


def _features(patches: dict[int, Patch], cloud: Cloud) -> Features:
    """Single precision is enough once the phase that all of the slab has is taken off."""
    count = len(cloud.key)
    features = Features(
        np.empty((count, BINS), np.float32), np.empty((count, BINS), np.float32), np.empty(count, np.float32)
    )
    common = patches[int(cloud.patch[0])].features(cloud.points[:1], cloud.scale[:1]).phase
    for index, patch in patches.items():
        every = np.flatnonzero(cloud.patch == index)
        for first in range(0, len(every), _BLOCK):
            rows = every[first : first + _BLOCK]
            phase, log_amplitude, end = patch.features(cloud.points[rows], cloud.scale[rows])
            features.phase[rows], features.end[rows] = phase - common, end
            features.log_amplitude[rows] = np.clip(log_amplitude, -20, 10)
    return features
