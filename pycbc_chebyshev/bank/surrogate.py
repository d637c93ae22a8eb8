"""The features of every binary in the region, as polynomials on boxes, which are halved until they fit."""

import math
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray
from pycbc.conversions import mchirp_from_mass1_mass2

from pycbc_chebyshev.bank import RunAll
from pycbc_chebyshev.bank.features import BINS, Bins, Features
from pycbc_chebyshev.bank.region import Columns, Region
from pycbc_chebyshev.bank.waveforms import Waveforms
from pycbc_chebyshev.common.arrays import Floats

_MAX_TERMS, _MAX_DEGREE = 90, 6
_SAMPLES_PER_TERM = 2.2
# The error that a box may have, as a share of the bank's mismatch.
_TOLERANCE = 0.015
_TRIES = 20_000


class Box(NamedTuple):
    low: Floats
    high: Floats

    def halves(self, axis: int) -> list["Box"]:
        middle = np.where(np.arange(len(self.low)) == axis, (self.low + self.high) / 2, np.nan)
        return [Box(self.low, np.fmin(self.high, middle)), Box(np.fmax(self.low, middle), self.high)]

    def polynomials(self, points: Floats) -> Floats:
        """Return products of Chebyshev polynomials, by point and term."""
        degrees = _degrees(len(self.low))
        by_axis = chebvander(((2 * points - self.low - self.high) / (self.high - self.low)).T, degrees.max())
        terms = by_axis[0].T[degrees[:, 0]]
        for axis in range(1, len(self.low)):
            terms *= by_axis[axis].T[degrees[:, axis]]
        return np.asarray(terms.T)


class Patch(NamedTuple):
    box: Box
    terms: Floats
    """By term, and by feature: the phase in each bin over `phase_scale`, the amplitudes, and the end."""
    error: float
    samples: Floats
    """Points of the region, spread over the box."""

    def features(self, points: Floats, scale: Floats) -> Features:
        values = self.box.polynomials(points) @ self.terms
        return Features(values[:, :BINS] * scale[:, None], values[:, BINS:-1], values[:, -1])

    def roughest_axis(self, weights: Floats) -> int:
        degrees = _degrees(len(self.box.low))
        highest = degrees.sum(axis=1) >= degrees.max() - 1
        return int(np.argmax((self.terms[highest, :BINS] ** 2 @ weights) @ degrees[highest] ** 2))


def phase_scale(columns: Columns) -> Floats:
    """The leading order of the phase. Taking it out leaves far less to fit."""
    return np.asarray(mchirp_from_mass1_mass2(columns["mass1"], columns["mass2"]) ** (-5 / 3))


def fit_patches(
    region: Region, waveforms: Waveforms, bins: Bins, mismatch: float, max_boxes: int, seed: int, run_all: RunAll
) -> list[Patch]:
    boxes, patches = [Box(np.zeros(region.dimensions), np.ones(region.dimensions))], list[Patch]()
    random = np.random.default_rng(seed)
    while boxes:
        samples = [(box, points) for box in boxes if len(points := _sample(region, box, random))]
        fits = run_all(
            [partial(_fit, waveforms, bins, box, points, region.columns(points)) for box, points in samples], "fit"
        )
        # The worst are halved first, in case the number of boxes runs out.
        fits, boxes = sorted(filter(None, fits), key=lambda fit: -fit[0].error), []
        room = max_boxes - len(patches) - len(fits)
        for patch, axis in fits:
            widths = patch.box.high - patch.box.low
            # Halving does little for a kink in a model, and a small box holds few signals.
            allowed = _TOLERANCE * mismatch * min(max(0.03 / widths.prod(), 1) ** 0.7, 10)
            if patch.error > allowed and len(boxes) // 2 < room and widths[axis] > 0.01:
                boxes += patch.box.halves(axis)
            else:
                patches.append(patch)
    return patches


def _sample(region: Region, box: Box, random: np.random.Generator) -> Floats:
    """Return points of the region in the box. They crowd towards its faces, as a polynomial fit needs."""
    wanted = math.ceil(_SAMPLES_PER_TERM * len(_degrees(region.dimensions))) + 20
    found = np.zeros((0, region.dimensions))
    for count in (wanted, 10 * wanted, _TRIES):
        points = box.low + (box.high - box.low) * random.beta(0.6, 0.6, (count, region.dimensions))
        found = np.concatenate((found, points[region.contains(points)]))
        if len(found) >= wanted:
            break
    return found[:wanted]


def _fit(waveforms: Waveforms, bins: Bins, box: Box, points: Floats, columns: Columns) -> tuple[Patch, int] | None:
    """Return the patch, and the axis along which to halve it. A box with no waveform in the band has none."""
    tracks, rows = waveforms.tracks(columns)
    if not rows:
        return None
    true, scale, design = bins.features(tracks), phase_scale(columns)[rows], box.polynomials(points[rows])
    shares = bins.shares(true)
    # A bin must fit best where it has power.
    weights = shares / (shares.max(axis=0) + 1e-300) + 1e-3
    weighted = design.T * weights.T[:, None, :]
    # Where constraints leave few samples, this keeps the higher terms small.
    damping = np.diag(1e-12 * len(rows) * 10.0 ** _degrees(len(box.low)).sum(axis=1))
    targets = np.stack((true.phase.T / scale, true.log_amplitude.T), axis=-1)
    phase, amplitude = np.linalg.solve(weighted @ design + damping, weighted @ targets).T
    end = np.linalg.solve(design.T @ design + damping, design.T @ true.end)
    patch = Patch(box, np.column_stack((phase, amplitude, end)), 0.0, points[rows])

    fitted = patch.features(points[rows], scale)
    # The mismatch itself, not its quadratic form: where a ringdown has next to no power, its phase can slip a turn.
    turns = np.exp(1j * bins.without_time_and_phase(fitted.phase - true.phase, shares))
    losses = 1 - abs(np.sum(np.sqrt(shares * bins.shares(fitted._replace(end=true.end))) * turns, axis=1))
    losses += abs(fitted.end - true.end) * bins.end_density(true) / 2
    # A fit is better on its own samples than between them.
    error = float(np.quantile(losses, 0.95)) / max(1 - design.shape[1] / len(rows), 0.3) ** 2
    return patch._replace(error=error), patch.roughest_axis(shares.mean(axis=0))


@cache
def _degrees(dimensions: int) -> NDArray[np.intp]:
    """Return each term's degree along each axis, up to the highest total degree that is affordable."""
    total = max(d for d in range(1, _MAX_DEGREE + 1) if d <= 2 or math.comb(d + dimensions, d) <= _MAX_TERMS)
    return np.array([degrees for degrees in product(range(total + 1), repeat=dimensions) if sum(degrees) <= total])
