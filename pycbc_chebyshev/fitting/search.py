"""Find the highest match, deterministically.

Aligning the phase gives seeds on the ridge, from which a simplex climbs. A poor fit has side peaks, each of which
matches one part of the band, so it gets seeds from sub-bands and a scan of the ridge as well, and a very poor
one a scan of the whole region.
"""

import numpy as np
from scipy.optimize import minimize
from scipy.stats import qmc

from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.fitting.landscape import Landscape
from pycbc_chebyshev.fitting.ridge import align_phase, natural_axes

# Above this, a rival peak would have to be nearly the same waveform.
_ONE_PEAK = 0.98
# Below this, a template far away can do better by matching only a part, such as the merger.
_NEARBY = 0.92
# As shares of the signal's SNR², from the low end.
_SUB_BANDS = ((0.0, 0.5), (0.0, 0.8), (0.1, 0.9), (0.2, 1.0), (0.5, 1.0), (0.25, 0.75))
_SCAN_POINTS = 60
_REGION_POINTS = 400
_CLIMBS = 4


def explore(landscape: Landscape) -> None:
    """Leave `landscape.best_point` on the highest peak."""
    centre = landscape.best_point
    aligned = align_phase(landscape, centre, slice(0, None), coherent=False)
    _climb_from_best(landscape, [centre, aligned], 1)
    if landscape.best_value < _ONE_PEAK:
        _climb_from_best(landscape, _sub_band_seeds(landscape, centre), _CLIMBS)
    if landscape.best_value < _ONE_PEAK:
        _climb_from_best(landscape, _scan_seeds(landscape), _CLIMBS)
    # A centre that ends too low for the common band says little about where the best template is.
    if landscape.best_value < _NEARBY or not np.array_equal(landscape.admit(centre)[0], centre):
        _search_region(landscape)
    _climb_to_top(landscape, landscape.best_point, size=0.05, tolerance=5e-7)


def refine(landscape: Landscape, near_top: Floats) -> None:
    """Climb the last bit, from the top of a landscape that is nearly the same."""
    _climb(landscape, near_top, size=0.03, tolerance=2e-6)


def _search_region(landscape: Landscape) -> None:
    space = landscape.space
    shares = qmc.Halton(len(space.centre), scramble=False).random(_REGION_POINTS)
    seeds = sorted(map(space.point_at, shares), key=landscape, reverse=True)
    summits = [_climb(landscape, seed, size=2.0, tolerance=2e-3) for seed in seeds[: 3 * _CLIMBS]]
    for summit in sorted(summits, key=landscape, reverse=True)[:2]:
        _climb_to_top(landscape, summit, size=0.5, tolerance=1e-4)


def _sub_band_seeds(landscape: Landscape, centre: Floats) -> list[Floats]:
    seeds = [align_phase(landscape, landscape.best_point, slice(0, None), coherent=True)]
    for shares in _SUB_BANDS:
        start, stop = np.searchsorted(landscape.overlap.cumulative_power, shares).tolist()
        seeds.append(align_phase(landscape, centre, slice(start, stop), coherent=False))
    return seeds


def _scan_seeds(landscape: Landscape) -> list[Floats]:
    point = landscape.best_point
    poorness = 1 - landscape.best_value
    count = int(_SCAN_POINTS * (1 + 10 * poorness) * (len(point) - 1))
    offsets = 2 * qmc.Halton(len(point), scramble=False).random(count) - 1
    return list(point + (2 + 10 * poorness) * offsets @ natural_axes(landscape, point).T)


def _climb_from_best(landscape: Landscape, seeds: list[Floats], count: int) -> None:
    """Climb from the highest few seeds that are not neighbours of one another."""
    values = np.array([landscape(seed) for seed in seeds])
    to_radians = np.linalg.inv(natural_axes(landscape, landscape.best_point))
    visited: list[Floats] = []
    for index in np.argsort(-values, kind="stable"):
        if len(visited) >= 2 * count or values[index] < 0.7 * landscape.best_value:
            break
        if all(np.linalg.norm(to_radians @ (seeds[index] - other)) > 0.7 for other in visited):
            visited += [seeds[index], _climb(landscape, seeds[index], size=0.25, tolerance=2e-4)]


def _climb_to_top(landscape: Landscape, point: Floats, size: float, tolerance: float) -> None:
    """A simplex can stall on a ridge that bends, so it starts afresh until that gains nothing."""
    value = landscape(point)
    for _ in range(10):
        point = _climb(landscape, point, size, tolerance)
        before, value = value, landscape(point)
        if value < before + 50 * tolerance:
            break


def _climb(landscape: Landscape, start: Floats, size: float, tolerance: float) -> Floats:
    start = landscape.admit(start)[0] if landscape.overlap.common else landscape.space.confine(start)
    axes = natural_axes(landscape, start)
    simplex = np.vstack([np.zeros(len(start)), size * np.eye(len(start))])
    options = {"initial_simplex": simplex, "fatol": tolerance, "xatol": size / 3, "maxfev": 60 * len(start)}
    result = minimize(lambda x: -landscape(start + axes @ x), simplex[0], method="Nelder-Mead", options=options)
    return landscape.space.confine(start + axes @ result.x)
