"""Find the ridge of the match from the phase, which unlike the match shows the way from far off.

A template that is a few cycles out matches as poorly as one that is a thousand out. But its phase minus the signal's
is a smooth curve in frequency, and nearly linear in the chirp times. So a weighted least-squares fit of that curve, to
the template's own derivatives, says where to go. Time and overall phase are free, and are taken out of both sides.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import lsq_linear

from pycbc_chebyshev.common.arrays import Complexes, Floats
from pycbc_chebyshev.fitting.landscape import Landscape

# The curve is smooth, so the samples are averaged in this many groups, evenly in the logarithm of the frequency.
_GROUPS = 200
_FINITE_DIFFERENCE = 1e-5
# The variables of a step are ln τ0, ln η and the spin. Each column is the relative change of (τ0, τ3, spin) for one.
_DIRECTIONS = np.array([[1.0, 0.0, 0.0], [0.4, -0.6, 0.0], [0.0, 0.0, 1.0]])
# Where the phase hardly depends on a variable, a unit change of it still counts as this many radians.
_DAMPING = 0.05
_MAX_STEP = 0.4
_MAX_STEPS = 12
_CONVERGED_RADIANS = 0.1


class _Linearisation(NamedTuple):
    product: Complexes
    """The signal times the conjugate template, whose angle is their difference in phase."""
    positions: Floats
    """Of its samples, in bins."""
    group_starts: NDArray[np.intp]
    derivatives: Floats
    """Of the template's phase, by group and variable."""
    directions: Floats
    """The change of the point for a unit change of each variable."""

    def sum_by_group(self, values: Floats | Complexes) -> NDArray[Any]:
        return np.add.reduceat(values, self.group_starts)

    def weights(self) -> Floats:
        return np.add.reduceat(abs(self.product), self.group_starts) + 1e-300

    def group_positions(self) -> Floats:
        return np.asarray(self.sum_by_group(abs(self.product) * self.positions).real / self.weights())


def align_phase(landscape: Landscape, point: Floats, samples: slice, *, coherent: bool) -> Floats:
    """Return the point whose phase is nearest the signal's over these samples, by Gauss-Newton steps.

    Unwrapping sample by sample works at any distance. `coherent` sums each group first, which needs a fair start but
    is not misled by a signal's other harmonics.
    """
    for _ in range(_MAX_STEPS):
        linear = _linearise(landscape, point, samples)
        if linear is None:
            break
        difference, trust = _coherent_difference(landscape, point, linear) if coherent else _difference(linear)
        columns = np.column_stack([linear.derivatives, difference])
        columns = _without_time_and_phase(columns, linear.group_positions(), trust)
        derivatives, difference = columns[:, :-1], columns[:, -1]
        step = _bounded_step(landscape, point, derivatives, difference)
        previous, point = point, landscape.space.confine(point + linear.directions @ step)
        step_taken = np.linalg.solve(linear.directions, point - previous)
        if np.linalg.norm(derivatives @ step_taken) < _CONVERGED_RADIANS:
            break
    return point


def natural_axes(landscape: Landscape, point: Floats) -> Floats:
    """Return columns that each move the template's phase by one radian rms, and independently."""
    linear = _linearise(landscape, point, slice(0, None))
    if linear is None:
        return 1e-3 * np.eye(len(point))
    derivatives = _without_time_and_phase(linear.derivatives, linear.group_positions(), linear.weights())
    # The extra rows limit the axes to a fifth of each variable, which keeps them where the phase is linear.
    _, radians, rotation = np.linalg.svd(np.vstack([derivatives, 5 * np.eye(len(point))]), full_matrices=False)
    return np.asarray(linear.directions @ rotation.T / radians)


def _difference(linear: _Linearisation) -> tuple[Floats, Floats]:
    """Return each group's mean difference in phase, and its weight."""
    product, positions = linear.product, linear.positions
    # Taking out the mean shift in time keeps the step from one sample to the next under π, so that it unwraps.
    # A thinned overlap, whose samples are not neighbouring bins, has done so already.
    every_bin = positions[-1] - positions[0] == len(positions) - 1
    slope = np.angle(np.vdot(product[:-1], product[1:])) if every_bin else 0.0
    difference = np.unwrap(np.angle(product * np.exp(-1j * slope * positions)))
    return linear.sum_by_group(abs(product) * difference).real / linear.weights(), linear.weights()


def _coherent_difference(landscape: Landscape, point: Floats, linear: _Linearisation) -> tuple[Floats, Floats]:
    """Return the angle of each group's sum at the time of the best match. A sum that cancels has little weight."""
    slope = landscape.overlap.peak(landscape.template(point)).slope
    sums = linear.sum_by_group(linear.product * np.exp(1j * slope * linear.positions))
    return np.unwrap(np.angle(sums)), abs(sums) ** 2 / linear.weights()


def _linearise(landscape: Landscape, point: Floats, samples: slice) -> _Linearisation | None:
    """Return None where the template is missing or too short to say anything."""
    size = len(point)
    # The chirp times change in proportion to themselves, and the spin does not.
    scales = np.array([point[0], point[1], 1.0])[:size]
    directions = scales[:, None] * _DIRECTIONS[:size, :size]
    # Step away from equal masses and from the limits of spin.
    steps = _FINITE_DIFFERENCE * np.array([1.0, -1.0, -1.0 if point[-1] > 0 else 1.0])[:size]
    coa_phase, template = landscape.phase_and_template(point)
    template = template[samples]
    neighbours = [landscape.template_at(point + step, coa_phase)[samples] for step in (steps * directions).T]

    signal = landscape.overlap.signal[samples]
    count = min(map(len, (signal, template, *neighbours)))
    product = signal[:count] * template[:count].conj()
    if not 0 < abs(product).sum() < np.inf:
        return None
    positions = landscape.overlap.positions[samples][:count]
    bins = landscape.overlap.first_bin + positions + 1
    starts = np.unique(bins.searchsorted(np.geomspace(bins[0], bins[-1], _GROUPS, endpoint=False).round()))
    if len(starts) < 8:
        return None
    middles = (starts + np.append(starts[1:], count) - 1) // 2
    changes = np.array([neighbour[middles] * template[middles].conj() for neighbour in neighbours])
    return _Linearisation(product, positions.astype(float), starts, np.unwrap(np.angle(changes)).T / steps, directions)


def _without_time_and_phase(columns: Floats, positions: Floats, weights: Floats) -> Floats:
    """Weight the columns, so that a norm is an rms, and remove a constant and a slope from each."""
    roots = np.sqrt(weights / weights.sum())[:, None]
    constant_and_slope = np.linalg.qr(roots * np.column_stack([np.ones_like(positions), positions]))[0]
    weighted = roots * columns
    return np.asarray(weighted - constant_and_slope @ (constant_and_slope.T @ weighted))


def _bounded_step(landscape: Landscape, point: Floats, derivatives: Floats, difference: Floats) -> Floats:
    """Solve derivatives @ step = difference by least squares, keeping η at most 1/4 and the spin within range."""
    space, size = landscape.space, len(point)
    low, high = np.full(size, -_MAX_STEP), np.full(size, _MAX_STEP)
    high[1] = min(_MAX_STEP, np.log(0.25 / space.eta(point)))
    if space.free_spin:
        low[2], high[2] = max(-_MAX_STEP, -space.max_spin - point[2]), min(_MAX_STEP, space.max_spin - point[2])
    matrix, target = np.vstack([derivatives, _DAMPING * np.eye(size)]), np.append(difference, np.zeros(size))
    return np.asarray(lsq_linear(matrix, target, (low, high), method="bvls").x)
