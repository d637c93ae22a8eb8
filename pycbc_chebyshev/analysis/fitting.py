"""The fitting factor: the best match of a signal with any template of one approximant."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from pycbc.types import FrequencySeries

from pycbc_chebyshev.analysis.landscape import Landscape
from pycbc_chebyshev.analysis.overlap import Overlap
from pycbc_chebyshev.analysis.search import search
from pycbc_chebyshev.analysis.template_space import TemplateSpace, chirp_mass
from pycbc_chebyshev.analysis.waveform_errors import quietly
from pycbc_chebyshev.arrays import Complexes


@dataclass(frozen=True)
class Fit:
    """The best template. Masses are in solar masses, in the order given."""

    value: float
    """The fitting factor: PyCBC's match with this template."""
    mass1: float
    mass2: float
    chirp_mass: float
    spin: float
    """The larger body's aligned spin."""
    centre_match: float
    """The match at the masses given."""


def fitting_factor(
    signal: FrequencySeries,
    psd: FrequencySeries,
    *,
    approximant: str,
    mass1: float,
    mass2: float,
    f_lower: float,
    band: str = "own",
    maximize_spin: bool = False,
    **template_params: Any,
) -> Fit:
    """Maximise the match of a signal with an approximant's h̃+ over time, phase and both masses.

    Parameters
    ----------
    signal, psd
        With the same delta_f. Nothing above the end of `psd` has weight, so let it reach past the templates' end.
    approximant
        Any frequency-domain approximant that PyCBC knows.
    mass1, mass2
        The centre of the search, in solar masses. It covers a factor 3 in chirp mass and 10 in total mass,
        and warns if the best fit is on the edge.
    f_lower
        Where the templates and the match start, in Hz.
    band
        "own" normalises each waveform over its own band, as a search does. "common" cuts both at the lower end.
    maximize_spin
        Search over the larger body's aligned spin too, starting from its value in `template_params`.
    template_params
        Passed to `get_fd_waveform`, for example `phase_order`.
    """
    overlap = Overlap(signal, psd, f_lower, band)
    if template_params.get("delta_f", overlap.delta_f) != overlap.delta_f:
        raise ValueError(
            f"delta_f={template_params['delta_f']} is not allowed: it must be the signal's, {overlap.delta_f}"
        )
    keywords = {**template_params, "delta_f": overlap.delta_f, "f_lower": f_lower}
    space = TemplateSpace(approximant, mass1, mass2, maximize_spin, keywords)
    # The centre's errors and warnings reach the caller. Those of the other trials would be noise.
    centre = space.strain(space.centre_parameters)
    _check_centre(overlap, space, approximant, centre)
    with quietly():
        landscape = Landscape(overlap, space)
        search(landscape)
        edge = landscape.edge_reached()
        best = space.parameters(landscape.best_point)
        strain = space.strain(best)
    value, centre_match = overlap.pycbc_match(strain), overlap.pycbc_match(centre)
    if centre_match >= value:
        best, value = space.centre_parameters, centre_match
    elif edge:
        warnings.warn(f"the best {approximant} template is on the edge of the search region: {edge}", stacklevel=2)
    if band == "own" and overlap.share_cut_off(strain) > 1e-3:
        warnings.warn("the best template reaches above the end of psd: its power there is not counted", stacklevel=2)
    masses = best["mass1"], best["mass2"]
    return Fit(value, *masses, chirp_mass(*masses), best[space.spin_key], centre_match)


def _check_centre(overlap: Overlap, space: TemplateSpace, approximant: str, centre: Complexes) -> None:
    template = overlap.whiten(centre)
    if not len(template) or not np.isfinite(template).all():
        raise ValueError(f"{approximant} at {space.centre_parameters} is zero or not finite in the band")
    if len(space.centre) > 2:
        spin = space.centre[2] + (-0.01 if space.centre[2] > 0 else 0.01)
        if np.array_equal(space.strain({**space.centre_parameters, space.spin_key: float(spin)}), centre):
            raise ValueError(f"maximize_spin=True is not allowed: {approximant} does not depend on {space.spin_key}")
