"""The match as a function of the template, remembering the best one seen."""

from collections.abc import Callable

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes, Floats
from pycbc_chebyshev.fitting.coa_phase import best_phase
from pycbc_chebyshev.fitting.overlap import Overlap
from pycbc_chebyshev.fitting.template_space import TemplateSpace
from pycbc_chebyshev.fitting.waveform_errors import WAVEFORM_ERRORS

# In the common band, a template so heavy that it ends just above f_lower would match any signal perfectly.
MIN_COMMON_POWER = 0.5


class Landscape:
    """With `harmonics`, each template is taken at its best coa_phase. `on_trial` is told the best match so far."""

    def __init__(
        self, overlap: Overlap, space: TemplateSpace, harmonics: range | None, on_trial: Callable[[float], object]
    ) -> None:
        self.overlap, self.space = overlap, space
        self._harmonics, self._on_trial = harmonics, on_trial
        self.best_point, self.best_value = space.confine(space.centre), 0.0
        # How many samples a template must have.
        self._least_length = int(overlap.cumulative_power.searchsorted(MIN_COMMON_POWER)) + 1 if overlap.common else 0

    def __call__(self, point: Floats) -> float:
        point, template = self.admit(point)
        value = self.overlap.peak(template).value if len(template) >= self._least_length else 0.0
        if value > self.best_value:
            self.best_point, self.best_value = point, value
        self._on_trial(self.best_value)
        return value

    def template(self, point: Floats) -> Complexes:
        """Return the whitened template, which is empty where the model has none."""
        return self.phase_and_template(point)[1]

    def template_at(self, point: Floats, coa_phase: float | None) -> Complexes:
        parameters = self.space.parameters(self.space.confine(point))
        try:
            return self.overlap.template(self.space.template(parameters, coa_phase))
        except WAVEFORM_ERRORS:
            return np.zeros(0, complex)

    def phase_and_template(self, point: Floats) -> tuple[float | None, Complexes]:
        if not self._harmonics:
            return None, self.template_at(point, None)
        return best_phase(self.overlap, lambda phase: self.template_at(point, phase), self._harmonics)

    def admit(self, point: Floats) -> tuple[Floats, Complexes]:
        """Return the point and its template. One that ends too low for the common band is made just light enough."""
        point = self.space.confine(point)
        template = self.template(point)
        for _ in range(4):
            if not 0 < len(template) < self._least_length:
                break
            ends = self.overlap.first_bin + self.overlap.positions[[len(template) - 1, self._least_length - 1]]
            point = self.space.lighter(point, float(ends[0] / (ends[1] + 0.01)))
            template = self.template(point)
        return point, template

    def edge_reached(self) -> str | None:
        """Name the limit of the search that the best point is on, if any."""
        if self.overlap.common:
            covered = self.overlap.power_covered(self.template(self.best_point)[:-3])
            if covered < 1.02 * MIN_COMMON_POWER:
                return f"the common band holds only {MIN_COMMON_POWER:.0%} of the signal's SNR²"
        return self.space.edge_reached(self.best_point)
