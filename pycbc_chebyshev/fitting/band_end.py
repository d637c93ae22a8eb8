"""Search the sawtooth that a template's sharp end gives the match.

The end frequency goes as 1 / total mass, so at certain masses the template gains or loses a whole bin. There the match
jumps by about half that bin's share of the power, and between two jumps it slopes. Each such tooth therefore peaks at
one of its two edges, which a simplex finds badly. So the edges are visited one by one.
"""

from enum import Enum

import numpy as np

from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.fitting.landscape import Landscape
from pycbc_chebyshev.fitting.ridge import natural_axes

_NEGLIGIBLE_JUMP = 2e-6
_BISECTIONS = 11
_MAX_TEETH = 12
# How far across the ridge the three points of a parabola lie.
_PROBE_RADIANS = 0.03


class _Edge(Enum):
    HEAVY = "about to lose a bin"
    LIGHT = "about to gain one"


def polish_band_end(landscape: Landscape) -> None:
    template = landscape.template(landscape.best_point)
    last_bin_share = abs(template[-1]) ** 2 / np.vdot(template, template).real if len(template) else 0.0
    # In the common band the signal gains or loses the bin too, which cancels as far as the two match.
    if last_bin_share * (1 - landscape.best_value if landscape.overlap.common else 1) < _NEGLIGIBLE_JUMP:
        return
    teeth = _Teeth(landscape, landscape.best_point, len(template))
    # The edges of one kind lie on a smooth envelope, which is climbed towards both fewer and more bins.
    for edge in _Edge:
        nearest = teeth.match_at(0, edge)
        if nearest < landscape.best_value - 2 * last_bin_share:
            continue
        for direction in (-1, 1):
            highest = nearest
            for count in range(1, _MAX_TEETH):
                value = teeth.match_at(direction * count, edge)
                if value <= highest:
                    break
                highest = value


class _Teeth:
    """Points near a start, given by ln(total mass / the start's) along the ridge and by radians across it."""

    def __init__(self, landscape: Landscape, start: Floats, length: int) -> None:
        self._landscape, self._start, self._length = landscape, start, length
        # The change of phase, on the natural axes, for a change of τ0 and of τ3.
        to_radians = np.linalg.inv(natural_axes(landscape, start))[:, :2]
        # Scaling both chirp times keeps the total mass, and scaling τ3 alone scales it.
        per_both, per_mass = to_radians @ start[:2], to_radians[:, 1] * start[1]
        self._scaling_per_radian = 1 / np.linalg.norm(per_both)
        # To stay on the ridge, scaling both undoes as much as it can of what a change of mass does to the phase.
        self._scaling_per_log_mass = -(per_both @ per_mass) / (per_both @ per_both)

    def match_at(self, extra_bins: int, edge: _Edge) -> float:
        """Return the best match at one edge of the tooth whose templates have so many more bins than the start."""
        if edge is _Edge.HEAVY:
            log_mass, _ = self._either_side_of_jump(self._length + extra_bins)
        else:
            _, log_mass = self._either_side_of_jump(self._length + extra_bins + 1)
        before, middle, after = (self._match(log_mass, side * _PROBE_RADIANS) for side in (-1, 0, 1))
        bend = before + after - 2 * middle
        return self._match(log_mass, _PROBE_RADIANS * (before - after) / (2 * bend)) if bend < 0 else middle

    def _either_side_of_jump(self, length: int) -> tuple[float, float]:
        """Return the log of a mass at which the template just has this length, and of one at which it just has not."""
        one_bin = 1 / (self._landscape.overlap.first_bin + self._length)
        guess = (self._length - length + 0.5) * one_bin
        light, heavy = guess - one_bin, guess + one_bin
        for _ in range(_BISECTIONS):
            middle = (light + heavy) / 2
            if len(self._landscape.template_at(self._point(middle, 0.0), None)) >= length:
                light = middle
            else:
                heavy = middle
        return light, heavy

    def _match(self, log_mass: float, radians: float) -> float:
        return self._landscape(self._point(log_mass, radians))

    def _point(self, log_mass: float, radians: float) -> Floats:
        point = self._start.copy()
        point[1] *= np.exp(log_mass)
        point[:2] *= np.exp(self._scaling_per_log_mass * log_mass + self._scaling_per_radian * radians)
        return point
