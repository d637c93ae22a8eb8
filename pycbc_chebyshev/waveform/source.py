"""A validated binary and the view of it. Compiled."""

import math
from typing import Any, Self, TypeVar

import cython
from lal import C_SI, MTSUN_SI, PC_SI

from pycbc_chebyshev.arrays import Complexes

_SUN_SECONDS = cython.declare(cython.double, MTSUN_SI)
_MEGAPARSEC_SECONDS = cython.declare(cython.double, 1e6 * PC_SI / C_SI)
_GIVEN = (
    "mass1",
    "mass2",
    "spin1",
    "spin2",
    "modes",
    "distance",
    "inclination",
    "coa_phase",
    "long_asc_nodes",
    "f_ref",
)

Strain = TypeVar("Strain", complex, Complexes)
Modes = frozenset[tuple[int, int]]


class Source:
    """Body 1 is the larger, and units are PyCBC's. No inclination means no spherical harmonics: the bare modes."""

    def __init__(
        self,
        mass1: float,
        mass2: float,
        spin1: float,
        spin2: float,
        modes: Modes,
        distance: float,
        inclination: Any,
        coa_phase: float,
        long_asc_nodes: float,
        f_ref: float,
    ) -> None:
        self.mass1, self.mass2, self.spin1, self.spin2 = mass1, mass2, spin1, spin2
        self.modes, self.distance, self.inclination = modes, distance, inclination
        self.coa_phase, self.long_asc_nodes, self.f_ref = coa_phase, long_asc_nodes, f_ref
        total = mass1 + mass2
        self.eta, self.fraction2 = mass1 * mass2 / total**2, mass2 / total
        self.mass_seconds, self.distance_seconds = total * _SUN_SECONDS, distance * _MEGAPARSEC_SECONDS

    def replace(self, **changes: Any) -> Self:
        return type(self)(**{name: getattr(self, name) for name in _GIVEN} | changes)

    def bare_mode(self, mode: tuple[int, int]) -> Self:
        """Return the source whose h+ - i h× is this h_lm."""
        return self.replace(modes=frozenset({mode}), inclination=None)

    def rotate(self, plus: Strain, cross: Strain) -> tuple[Strain, Strain]:
        """Turn the polarisations by long_asc_nodes, as LAL does."""
        cos, sin = math.cos(2 * self.long_asc_nodes), math.sin(2 * self.long_asc_nodes)
        return cos * plus + sin * cross, cos * cross - sin * plus
