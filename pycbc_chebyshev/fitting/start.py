"""Where a search starts, if the model has no template at the parameters given."""

import warnings
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from pycbc.waveform import NoWaveformError

from pycbc_chebyshev.fitting.overlap import Overlap
from pycbc_chebyshev.fitting.template_space import TemplateSpace
from pycbc_chebyshev.fitting.waveform_errors import WAVEFORM_ERRORS, quietly
from pycbc_chebyshev.merger.grid import MAX_MASS_RATIO
from pycbc_chebyshev.plugin.pycbc_errors import OutOfRangeError

# A start that had to move goes on until its template covers this share of the signal's SNR².
_LEAST_POWER = 0.1


def inside_range(overlap: Overlap, space: TemplateSpace) -> TemplateSpace:
    """Return the space, or one around the nearest start that has a template. Other errors reach the caller."""
    try:
        if _has_template(overlap, space, 0.0):
            return space
        problem: Exception = ValueError(
            f"{space.approximant} at {space.centre_parameters} is zero or not finite in the band"
        )
    # LAL reports parameters outside a model's domain as a RuntimeError.
    except (OutOfRangeError, NoWaveformError, RuntimeError) as error:
        problem = error
    for moved in _other_starts(space):
        with quietly(), suppress(*WAVEFORM_ERRORS):
            if _has_template(overlap, moved, _LEAST_POWER):
                break
    else:
        raise problem
    start = ", ".join(f"{key}={value:.6g}" for key, value in moved.centre_parameters.items())
    warnings.warn(
        f"{space.approximant} has no template at the start, so that moves to {start}: {problem}", stacklevel=3
    )
    return moved


def _has_template(overlap: Overlap, space: TemplateSpace, least_power: float) -> bool:
    template = overlap.template(space.template(space.centre_parameters))
    return bool(len(template) and np.isfinite(template).all() and overlap.power_covered(template) >= least_power)


def _other_starts(space: TemplateSpace) -> Iterator[TemplateSpace]:
    """Bring a free spin and the mass ratio within range, then make the binary ever lighter, which raises its end."""
    mass1, mass2, spin = (space.centre_parameters[key] for key in ("mass1", "mass2", space.spin_key))
    if space.free_spin:
        spin = float(np.clip(spin, -space.max_spin, space.max_spin))
    mass1, mass2 = np.maximum([mass1, mass2], max(mass1, mass2) / MAX_MASS_RATIO).tolist()
    for scale in 0.85 ** np.arange(20):
        yield space.around(scale * mass1, scale * mass2, spin)
