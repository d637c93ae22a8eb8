"""Find the ridge of the match from the phase, which unlike the match shows the way from far off."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import lsq_linear

from pycbc_chebyshev.analysis.landscape import Landscape
from pycbc_chebyshev.arrays import Complexes, Floats

_GROUPS = 200
_STEP = 1e-5
# Columns: the relative change of (τ0, τ3, spin) as ln τ0, ln η or the spin changes alone.
_DIRECTIONS = np.array([[1.0, 0.0, 0.0], [0.4, -0.6, 0.0], [0.0, 0.0, 1.0]])
# Where the phase hardly depends on a variable, a unit change of it still counts as this many radians.
_DAMPING = 0.05
_MAX_STEP = 0.4


class _Linearisation(NamedTuple):
    """The phase of a template against signal, and its derivatives, on groups of bins."""

    product: Complexes
    starts: NDArray[np.intp]
    derivatives: Floats
    directions: Floats


def align_phase(landscape: Landscape, point: Floats, bins: slice, *, coherent: bool) -> Floats:
    """Return the point whose phase is nearest the signal's over these bins, by Gauss-Newton steps.

    Unwrapping bin by bin works at any distance. `coherent` sums each group first, which needs a fair start but
    is not misled by a signal's other harmonics.
    """
    for _ in range(12):
        linear = _linearise(landscape, point, bins)
        if linear is None:
            break
        product = linear.product
        if coherent:
            slope = landscape.overlap.peak(landscape.template(point)).slope
        else:
            slope = -float(np.angle(np.vdot(product[:-1], product[1:])))
        positions = np.arange(len(product))
        product = product * np.exp(1j * slope * positions)
        sizes = abs(product)
        weights = np.add.reduceat(sizes, linear.starts) + 1e-300
        if coherent:
            sums = np.add.reduceat(product, linear.starts)
            residual, trust = np.unwrap(np.angle(sums)), abs(sums) ** 2 / weights
        else:
            residual, trust = np.add.reduceat(sizes * np.unwrap(np.angle(product)), linear.starts) / weights, weights
        times = np.add.reduceat(sizes * positions, linear.starts) / weights
        columns = _without_time_and_phase(np.column_stack([linear.derivatives, residual]), times, trust)
        step = _bounded_step(landscape, point, columns[:, :-1], columns[:, -1])
        previous, point = point, landscape.space.confine(point + linear.directions @ step)
        if np.linalg.norm(columns[:, :-1] @ np.linalg.solve(linear.directions, point - previous)) < 0.1:
            break
    return point


def natural_axes(landscape: Landscape, point: Floats) -> Floats:
    """Return columns that each move the template's phase by one radian rms, and independently."""
    linear = _linearise(landscape, point, slice(0, None))
    if linear is None:
        return 1e-3 * np.eye(len(point))
    weights = np.add.reduceat(abs(linear.product), linear.starts)
    columns = _without_time_and_phase(linear.derivatives, _middles(linear.starts, len(linear.product)), weights)
    # Limiting the axes to a fifth of each variable keeps them where the phase is linear.
    _, sizes, rotation = np.linalg.svd(np.vstack([columns, 5 * np.eye(len(point))]), full_matrices=False)
    return np.asarray(linear.directions @ rotation.T / sizes)


def _linearise(landscape: Landscape, point: Floats, bins: slice) -> _Linearisation | None:
    directions = _DIRECTIONS[: len(point), : len(point)] * np.r_[point[:2], 1.0][: len(point), None]
    # Step away from equal masses and from the limits of spin.
    steps = _STEP * np.array([1.0, -1.0, -1.0 if point[-1] > 0 else 1.0])[: len(point)]
    shifted = (point + step * direction for step, direction in zip(steps, directions.T, strict=True))
    template, *neighbours = (landscape.template(where)[bins] for where in (point, *shifted))
    signal = landscape.overlap.signal[bins]
    count = min(map(len, (signal, template, *neighbours)))
    product = signal[:count] * template[:count].conj()
    first = landscape.overlap.first_bin + bins.start + 1
    starts = np.unique(
        (np.geomspace(first, first + max(count, 1), _GROUPS, endpoint=False) - first).round().astype(int)
    )
    starts = starts[starts < count]
    if len(starts) < 8 or not 0 < abs(product).sum() < np.inf:
        return None
    middles = _middles(starts, count).astype(int)
    changes = np.array([neighbour[middles] * template[middles].conj() for neighbour in neighbours])
    return _Linearisation(product, starts, np.unwrap(np.angle(changes)).T / steps, directions)


def _middles(starts: NDArray[np.intp], count: int) -> Floats:
    return np.asarray((starts + np.r_[starts[1:], count] - 1) / 2)


def _without_time_and_phase(columns: Floats, times: Floats, weights: Floats) -> Floats:
    """Weight the columns, so that a norm is an rms, and remove what a shift of time and phase absorbs."""
    roots = np.sqrt(weights / weights.sum())[:, None]
    shifts = np.linalg.qr(roots * np.column_stack([np.ones_like(times), times]))[0]
    weighted = roots * columns
    return np.asarray(weighted - shifts @ (shifts.T @ weighted))


def _bounded_step(landscape: Landscape, point: Floats, derivatives: Floats, residual: Floats) -> Floats:
    space, size = landscape.space, len(point)
    low, high = np.full(size, -_MAX_STEP), np.full(size, _MAX_STEP)
    high[1] = min(_MAX_STEP, np.log(0.25 / space.eta(point)))
    if size > 2:
        low[2], high[2] = max(-_MAX_STEP, -space.max_spin - point[2]), min(_MAX_STEP, space.max_spin - point[2])
    matrix, target = np.vstack([derivatives, _DAMPING * np.eye(size)]), np.r_[residual, np.zeros(size)]
    return np.asarray(lsq_linear(matrix, target, (low, high), method="bvls").x)
