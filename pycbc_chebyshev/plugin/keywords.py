"""Turn PyCBC's keywords into a model and one validated, frozen `Source`."""

from typing import Any

from pycbc_chebyshev.checks import OutOfRangeError, finite, non_negative, positive
from pycbc_chebyshev.flux.families import KERR_APPROXIMANTS, resolve_order
from pycbc_chebyshev.flux.kerr_grid import MAX_SPIN, check_spin
from pycbc_chebyshev.notices import warn_once
from pycbc_chebyshev.waveform.catalogue import get_model
from pycbc_chebyshev.waveform.model import QUADRUPOLE, Model, Modes, Source

Keywords = dict[str, Any]

_MATTER = ("lambda", "dquad_mon", "lambda_octu", "quadfmode", "octufmode")
_BEYOND_GR = {"dchi": ("5l", "6l", *"01234567"), "dalpha": "12345", "dbeta": "123"}
_MISSING_PHYSICS = {
    **dict.fromkeys(("spin1x", "spin1y", "spin2x", "spin2y"), "in-plane spin"),
    "eccentricity": "eccentricity",
    **{f"{name}{body}": "tides or other matter effects" for name in _MATTER for body in "12"},
    **{f"{name}{k}": "departures from general relativity" for name, orders in _BEYOND_GR.items() for k in orders},
}
# A spin that was turned from angles to components keeps this much in the plane.
_SPIN_ROUNDING = 1e-10
# Outside this range, in solar masses, products of masses would overflow or vanish.
_MASS_RANGE = (1e-30, 1e30)


def parse(name: str, keywords: Keywords) -> tuple[Model, Source]:
    """Validate what defines the source. Tools pass None for a zero, and float32 for a float."""
    get = keywords.get
    model = get_model(name, -1 if name in KERR_APPROXIMANTS else resolve_order(name, get("phase_order")))
    if any(map(get, _MISSING_PHYSICS)):
        _refuse_missing_physics(name, keywords)
    _check_orders(name, model, keywords)

    # Of equal masses, the larger spin leads, so that swapping the bodies changes nothing.
    first = (_mass("mass1", get("mass1")), _spin(name, model, "spin1z", get("spin1z")))
    second = (_mass("mass2", get("mass2")), _spin(name, model, "spin2z", get("spin2z")))
    (mass1, spin1), (mass2, spin2) = (first, second) if first >= second else (second, first)
    if spin1:
        check_spin("spin1z" if first >= second else "spin2z", spin1)

    inclination, coa_phase, nodes, f_ref = get("inclination"), get("coa_phase"), get("long_asc_nodes"), get("f_ref")
    return model, Source(
        mass1,
        mass2,
        spin1,
        spin2,
        _modes(name, model, get("mode_array"), get("ell_max")),
        positive("distance", get("distance", 1.0)),
        finite("inclination", inclination) if inclination else 0.0,
        finite("coa_phase", coa_phase) if coa_phase else 0.0,
        finite("long_asc_nodes", nodes) if nodes else 0.0,
        non_negative("f_ref", f_ref) if f_ref else 0.0,
    )


def parse_grid(keywords: Keywords) -> tuple[float, float, float]:
    """Return delta_f, f_lower and f_final."""
    return positive("delta_f", keywords.get("delta_f")), parse_f_lower(keywords), parse_f_final(keywords)


def parse_f_lower(keywords: Keywords) -> float:
    return positive("f_lower", keywords.get("f_lower"))


def parse_f_final(keywords: Keywords) -> float:
    return non_negative("f_final", keywords.get("f_final") or 0.0)


def _mass(key: str, value: Any) -> float:
    try:
        mass = positive(key, value)
    except ValueError as error:
        # A sampler's change of variables can give a mass that is negative or NaN.
        raise OutOfRangeError(*error.args) from None
    if not _MASS_RANGE[0] <= mass <= _MASS_RANGE[1]:
        raise OutOfRangeError(f"{key}={value} is out of range: it must be 1e-30 to 1e30, in solar masses")
    return mass


def _spin(name: str, model: Model, key: str, value: Any) -> float:
    spin = finite(key, value) if value else 0.0
    if spin and not model.has_spin:
        raise ValueError(f"{key}={value} is not allowed: {name} has no spin, so it must be 0 (ChebIMRI has spin)")
    if abs(spin) > 1:
        raise OutOfRangeError(
            f"{key}={value} is out of range: it must be -1 to 1, and -{MAX_SPIN} to {MAX_SPIN} for the larger body"
        )
    return spin


def _refuse_missing_physics(name: str, keywords: Keywords) -> None:
    for key, physics in _MISSING_PHYSICS.items():
        if abs(finite(key, keywords.get(key) or 0.0)) > (_SPIN_ROUNDING if physics == "in-plane spin" else 0):
            raise ValueError(f"{key}={keywords[key]} is not allowed: {name} does not model {physics}, so it must be 0")


def _check_orders(name: str, model: Model, keywords: Keywords) -> None:
    # 0 is the Newtonian amplitude, which is the one that the TestMass models have. XML tables default to it.
    amplitude_chosen = keywords.get("amplitude_order") not in (-1, 0, None)
    if amplitude_chosen and not model.has_spin:
        raise ValueError(f"amplitude_order={keywords['amplitude_order']} does not exist for {name}: it must be -1")
    # `pycbc_inspiral --order` reaches every approximant of a mixed bank.
    if model.has_spin and (
        amplitude_chosen
        or keywords.get("phase_order") not in (-1, None)
        or keywords.get("spin_order") not in (-1, None)
    ):
        warn_once(f"{name} is not a PN series: phase_order, spin_order and amplitude_order are ignored")


def _modes(name: str, model: Model, mode_array: Any, ell_max: Any) -> Modes:
    modes = _listed_modes(name, model, mode_array)
    # To LAL, -1 means every mode.
    if ell_max is None or ell_max == -1:
        return modes
    highest = finite("ell_max", ell_max)
    kept = frozenset((ell, m) for ell, m in modes if ell <= highest)
    if not kept or not highest.is_integer():
        raise ValueError(f"ell_max={ell_max} is not allowed: it must be a whole number from {min(modes)[0]} up")
    return kept


def _listed_modes(name: str, model: Model, mode_array: Any) -> Modes:
    if mode_array is None:
        return model.modes
    try:
        # PyCBC wraps a tuple of modes in a list.
        nested = len(mode_array) == 1 and isinstance(mode_array[0][0], tuple | list)
        modes = frozenset((ell, m) for ell, m in (mode_array[0] if nested else mode_array))
    except (TypeError, ValueError, IndexError):
        modes = frozenset()
    if not modes or not modes <= model.modes:
        allowed = "(2, 2) and (2, -2)" if model.modes == QUADRUPOLE else "2 <= l <= 5 and 0 < |m| <= l"
        raise ValueError(f"mode_array={mode_array} is not allowed: {name} takes a list of (l, m), with {allowed}")
    # Like IMRPhenomXAS, a model of the quadrupole alone always has both signs of m.
    return QUADRUPOLE if model.modes == QUADRUPOLE else frozenset((int(ell), int(m)) for ell, m in modes)
