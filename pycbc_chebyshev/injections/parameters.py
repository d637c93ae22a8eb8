"""Turn the other ways to give masses and spins into the ones that a waveform takes."""

from collections.abc import Set
from pathlib import Path
from typing import Any

import numpy as np
from pycbc import conversions as convert
from pycbc.coordinates import spherical_to_cartesian

Masses = tuple[float, float]
# As in PyCBC, q is mass1 / mass2. The first pair that a row has is used.
_MASS_PAIRS: dict[tuple[str, ...], Any] = {
    ("mass1", "mass2"): lambda mass1, mass2: (mass1, mass2),
    ("mchirp", "q"): lambda *pair: (convert.mass1_from_mchirp_q(*pair), convert.mass2_from_mchirp_q(*pair)),
    ("mchirp", "eta"): lambda *pair: (convert.mass1_from_mchirp_eta(*pair), convert.mass2_from_mchirp_eta(*pair)),
    ("mtotal", "q"): lambda *pair: (convert.mass1_from_mtotal_q(*pair), convert.mass2_from_mtotal_q(*pair)),
    ("mtotal", "eta"): lambda *pair: (convert.mass1_from_mtotal_eta(*pair), convert.mass2_from_mtotal_eta(*pair)),
    ("mtotal", "mchirp"): lambda total, chirp: _MASS_PAIRS["mtotal", "eta"](total, (chirp / total) ** (5 / 3)),
    ("mass1", "q"): lambda mass1, q: (mass1, mass1 / q),
    ("mass2", "q"): lambda mass2, q: (mass2 * q, mass2),
    ("mass1", "mtotal"): lambda mass1, total: (mass1, total - mass1),
    ("mass2", "mtotal"): lambda mass2, total: (total - mass2, mass2),
    ("mass1", "mchirp"): lambda mass1, chirp: (mass1, convert.mass2_from_mchirp_mass1(chirp, mass1)),
    ("mass2", "mchirp"): lambda mass2, chirp: (convert.mass2_from_mchirp_mass1(chirp, mass2), mass2),
    ("mass1", "eta"): lambda mass1, eta: (mass1, mass1 / _ratio(eta)),
    ("mass2", "eta"): lambda mass2, eta: (mass2 * _ratio(eta), mass2),
    ("tau0", "tau3", "tau_f_lower"): lambda *times: (
        convert.mass1_from_tau0_tau3(*times),
        convert.mass2_from_tau0_tau3(*times),
    ),
}
MASS_NAMES = frozenset(name for pair in _MASS_PAIRS for name in pair)
SPHERICAL_SPINS = {body: [f"spin{body}_{part}" for part in ("a", "azimuthal", "polar")] for body in "12"}


def check_masses(path: Path, names: Set[str]) -> None:
    if not any(names >= {name.removeprefix("tau_") for name in pair} for pair in _MASS_PAIRS):
        raise ValueError(
            f"{path}: the injections have no masses: they need mass1 and mass2, any other two of mass1, mass2, "
            "mchirp, mtotal and either q or eta, or tau0 and tau3 with f_lower"
        )


def as_waveform_keywords(row: dict[str, Any]) -> dict[str, Any]:
    """Masses that do not exist, such as those of eta = 0.3, become NaN, which fails that row alone."""
    keywords = dict(row)
    if not {"mass1", "mass2"} <= row.keys():
        keywords["mass1"], keywords["mass2"] = _masses(row)
    for body, (size, azimuthal, polar) in SPHERICAL_SPINS.items():
        if size in row and f"spin{body}z" not in row:
            components = spherical_to_cartesian(row[size], row.get(azimuthal, 0.0), row.get(polar, 0.0))
            keywords |= {f"spin{body}{axis}": float(value) for axis, value in zip("xyz", components, strict=True)}
    return keywords


def _masses(row: dict[str, Any]) -> Masses:
    for names, masses in _MASS_PAIRS.items():
        values = [row.get(name) for name in names]
        if all(isinstance(value, int | float) and 0 < value < np.inf for value in values):
            with np.errstate(all="ignore"):
                mass1, mass2 = masses(*np.array(values, float))
            return float(mass1), float(mass2)
    return np.nan, np.nan


def _ratio(eta: float) -> float:
    return float(convert.mass1_from_mtotal_eta(1.0, eta) / convert.mass2_from_mtotal_eta(1.0, eta))
