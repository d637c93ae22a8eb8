"""The match as a function of the template, remembering the best one seen."""

import numpy as np

from pycbc_chebyshev.analysis.overlap import Overlap
from pycbc_chebyshev.analysis.template_space import TemplateSpace
from pycbc_chebyshev.analysis.waveform_errors import WAVEFORM_ERRORS
from pycbc_chebyshev.arrays import Complexes, Floats

# In the common band, a template so heavy that it ends just above f_lower would match any signal perfectly.
MIN_COMMON_POWER = 0.5


class Landscape:
    def __init__(self, overlap: Overlap, space: TemplateSpace) -> None:
        self.overlap = overlap
        self.space = space
        self.best_point = space.confine(space.centre)
        self.best_value = 0.0
        # A centre that ends even lower than that is the caller's choice.
        self._least_power = min(MIN_COMMON_POWER, 0.9 * self.power_covered(self.template(self.best_point)))

    def template(self, point: Floats) -> Complexes:
        """Return the whitened template, which is empty where the model has none."""
        try:
            return self.overlap.whiten(self.space.strain(self.space.parameters(self.space.confine(point))))
        except WAVEFORM_ERRORS:
            return np.zeros(0, complex)

    def power_covered(self, template: Complexes) -> float:
        """Return the share of the signal's SNR² that lies below the template's end."""
        count = min(len(template), len(self.overlap.signal))
        return float(self.overlap.cumulative_power[count - 1]) if count else 0.0

    def __call__(self, point: Floats) -> float:
        template = self.template(point)
        if self.overlap.common and self.power_covered(template) < self._least_power:
            return 0.0
        value = self.overlap.peak(template).value
        if value > self.best_value:
            self.best_point, self.best_value = self.space.confine(point), value
        return value

    def edge_reached(self) -> str | None:
        """Name the limit of the search that the best point is on, if any."""
        template = self.template(self.best_point)
        if self.overlap.common and self.power_covered(template[:-3]) < self._least_power * 1.02:
            return f"the common band holds only {self.power_covered(template):.0%} of the signal's SNR²"
        return self.space.edge_reached(self.best_point)
