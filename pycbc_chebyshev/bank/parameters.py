"""Make sure that each parameter of a configuration reaches the waveform, or is known not to matter."""

import re
import warnings

import numpy as np
from pycbc.waveform import parameters
from pycbc.waveform.waveform import default_args

from pycbc_chebyshev.bank.configuration import Configuration, Values

WAVEFORM_PARAMETERS = {*default_args, "mass1", "mass2"}
# A match of the (2,2) mode does not depend on these.
EXTRINSIC = {
    *("ra", "dec", "polarization", "tc", "delta_tc", "trigger_time", "tc_ref_frame", "distance", "chirp_distance"),
    *("comoving_volume", "inclination", "coa_phase", "long_asc_nodes", "f_ref"),
    *("eclipticlongitude", "eclipticlatitude"),
}
_SPIN = re.compile(r"spin|^chi(?!rp)|^xi\d|^[as]_?[12]|tilt")
_NOT_ALIGNED = ("spin1x", "spin1y", "spin2x", "spin2y", "eccentricity")
_DRAWS = 20


def check_parameters(configuration: Configuration) -> None:
    """This needs only a few draws, so it comes before anything slow."""
    names, static, made = configuration.names, configuration.static, configuration.made
    if missing := {"mass1", "mass2"} - {*names, *static, *made}:
        raise ValueError(f"nothing gives {min(missing)}: add it, or a waveform transform that makes it")
    if varying := {"f_lower", "approximant", "mode_array"} & {*names, *made}:
        raise ValueError(f"{min(varying)} varies, but all templates here share one")
    if static.get("f_final_func"):
        raise ValueError("f_final_func is not supported, as PyCBC's searches ignore it: give f_final")
    variables = configuration.draw_unconstrained(_DRAWS)
    values = configuration.transformed(variables)
    for name in _NOT_ALIGNED:
        if np.any(abs(np.asarray(values.get(name, 0.0), float)) > 1e-10):
            raise ValueError(f"{name} is not zero, but this bank is for aligned spins on circular orbits")

    for name in names:
        if name not in EXTRINSIC and not _changes_anything(configuration, variables, values, name):
            raise ValueError(
                f"{name} varies, but does not reach the waveform: no waveform transform turns {name} into masses, "
                "spin1z, spin2z or another of its parameters"
            )
    for name in sorted({*static, *made} - WAVEFORM_PARAMETERS - EXTRINSIC - configuration.used):
        if configuration.is_in_constraint(name):
            continue
        # Spins that are made from spin1z and spin2z, as chi_eff is for a plot, lose nothing.
        derived = any(name in each.outputs and "spin1z" in each.inputs for each in configuration.transforms)
        if _SPIN.search(name) and np.any(values[name]) and not derived:
            raise ValueError(f"no waveform transform turns {name} into spin1z and spin2z")
        if name in static:
            warnings.warn(f"{name} is no parameter of PyCBC's waveforms, so it is ignored", stacklevel=1)


def check_numbers(keywords: Values) -> None:
    """PyCBC keeps as text any static value that it cannot read as a number."""
    for name, value in keywords.items():
        if isinstance(value, str | list) and getattr(parameters, name).dtype in (int, float):
            raise ValueError(f"{name} = {value} is not a number: write one, with no unit or comment on its line")


def _changes_anything(configuration: Configuration, variables: Values, values: Values, name: str) -> bool:
    """Swap this variable between the draws, and see whether a parameter that PyCBC knows follows it."""
    swapped = configuration.transformed(variables | {name: np.roll(variables[name], 1)})
    known = (WAVEFORM_PARAMETERS | EXTRINSIC) & {name, *configuration.made}
    return any(not np.allclose(swapped[key], values[key], rtol=1e-12, atol=1e-14, equal_nan=True) for key in known)
