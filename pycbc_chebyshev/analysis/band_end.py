"""Search the sawtooth that a template's sharp end gives the match.

The template gains or loses a whole bin at certain total masses, and there the match jumps by about half that bin's
share of the power. So each tooth peaks at one of its edges, which a simplex finds badly.
"""

import numpy as np

from pycbc_chebyshev.analysis.landscape import Landscape
from pycbc_chebyshev.analysis.ridge import natural_axes
from pycbc_chebyshev.arrays import Floats

_NEGLIGIBLE_JUMP = 2e-6
_BISECTIONS = 11
_MAX_TEETH = 12


def polish_band_end(landscape: Landscape) -> None:
    start = landscape.best_point
    template = landscape.template(start)
    last_bin_share = abs(template[-1]) ** 2 / np.vdot(template, template).real if len(template) else 0.0
    # In the common band the signal gains or loses the bin too, which cancels as far as the two match.
    if last_bin_share * (1 - landscape.best_value if landscape.overlap.common else 1) < _NEGLIGIBLE_JUMP:
        return
    teeth = _Teeth(landscape, start, len(template))
    # Going lighter adds bins. Each side's edges form a smooth envelope, which is climbed both ways.
    for side in (0, 1):
        first = teeth.peak(len(template), side)
        if first < landscape.best_value - 2 * last_bin_share:
            continue
        for direction in (-1, 1):
            highest = first
            for count in range(1, _MAX_TEETH):
                value = teeth.peak(len(template) + direction * count, side)
                if value <= highest:
                    break
                highest = value


class _Teeth:
    """Moves along the ridge to a given total mass, and across it at that mass."""

    def __init__(self, landscape: Landscape, start: Floats, length: int) -> None:
        self._landscape, self._start, self._length = landscape, start, length
        to_radians = np.linalg.inv(natural_axes(landscape, start))[:, :2]
        # Scaling both chirp times keeps the total mass; scaling τ3 alone changes it.
        across, along = to_radians @ start[:2], to_radians[:, 1] * start[1]
        self._scale_per_radian = 1 / np.linalg.norm(across)
        self._ridge_slope = -(across @ along) / (across @ across)

    def peak(self, length: int, side: int) -> float:
        """Return the best match among templates of this length, at their heavy (0) or light (1) edge."""
        end_bin = self._landscape.overlap.first_bin + self._length
        guess = (self._length - length - side + 0.5) / end_bin
        light, heavy = guess - 1 / end_bin, guess + 1 / end_bin
        for _ in range(_BISECTIONS):
            middle = (light + heavy) / 2
            if len(self._landscape.template(self._point(middle, 0.0))) >= length + side:
                light = middle
            else:
                heavy = middle
        change = heavy if side else light
        before, middle, after = (self._landscape(self._point(change, radians)) for radians in (-0.03, 0.0, 0.03))
        bend = before + after - 2 * middle
        return self._landscape(self._point(change, 0.015 * (before - after) / bend)) if bend < 0 else middle

    def _point(self, log_mass_change: float, radians: float) -> Floats:
        point = self._start.copy()
        point[1] *= np.exp(log_mass_change)
        point[:2] *= np.exp(self._ridge_slope * log_mass_change + self._scale_per_radian * radians)
        return point
