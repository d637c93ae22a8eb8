"""How much of each mode reaches the observer in each polarisation.

With h+ - i h× = Σ ₋₂Y_lm h_lm and h_l,-m = (-1)^l h*_lm, positive frequencies get, from h*_lm with m > 0,

    h+ = [(-1)^l Y_l,-m + Y_lm] / 2,    h× = i [(-1)^l Y_l,-m - Y_lm] / 2,

and from h_lm itself the conjugates of these.
"""

import cmath
import math

from lal import SpinWeightedSphericalHarmonic

from pycbc_chebyshev.flux.multipoles import MODES, newtonian_coefficient
from pycbc_chebyshev.inspiral.mode_group import Mode, ModeGroup
from pycbc_chebyshev.waveform.harmonic import Harmonic, Polarisations
from pycbc_chebyshev.waveform.model import Modes, Source


class Projection:
    """The view of a choice of modes, with either sign of m."""

    def __init__(self, chosen: Modes) -> None:
        pairs = [(ell, m) for ell, m in MODES if {(ell, m), (ell, -m)} & chosen]
        self.modes: tuple[Mode, ...] = tuple(sorted(pairs, key=lambda mode: (-mode[1], mode[0])))
        self._rows = [(ell, m, (ell, m) in chosen, (ell, -m) in chosen, _mode_factor(ell, m)) for ell, m in self.modes]

    def harmonics(self, source: Source, groups: list[ModeGroup], orbital_phase: float, f_unit: float) -> list[Harmonic]:
        """Return each group as the observer sees it. At y = 1, mode m has the frequency m × f_unit."""
        weights = self._weights(source, orbital_phase, f_unit)
        harmonics = []
        for m, rows, edges, phase, slope, shapes, factor, counter_rotating in groups:
            pairs = [(factor * plus, factor * cross) for plus, cross in weights[rows]]
            if counter_rotating:
                pairs = [(plus.conjugate(), cross.conjugate()) for plus, cross in pairs]
            cycles = -m / 2 / math.tau
            f_end = m * f_unit * edges.item(-1)
            harmonics.append(Harmonic(f_end, edges, phase, cycles, 0.0, cycles * slope, shapes, pairs))
        return harmonics

    def _weights(self, source: Source, orbital_phase: float, f_unit: float) -> list[Polarisations]:
        size = source.eta * source.mass_seconds / (source.distance_seconds * math.tau * f_unit)
        weights = []
        for ell, m, has_direct, has_mirrored, factor in self._rows:
            direct = _harmonic(source.inclination, ell, m) if has_direct else 0.0
            mirrored = (-1) ** ell * _harmonic(source.inclination, ell, -m) if has_mirrored else 0.0
            turned = factor * cmath.rect(size, m * orbital_phase)
            pair = turned * (mirrored + direct), 1j * turned * (mirrored - direct)
            weights.append(source.rotate(*pair) if source.long_asc_nodes else pair)
        return weights


def _harmonic(inclination: float | None, ell: int, m: int) -> float:
    return 1.0 if inclination is None else float(SpinWeightedSphericalHarmonic(inclination, 0.0, -2, ell, m).real)


def _mode_factor(ell: int, m: int) -> complex:
    """Return the constants of a ModeGroup's spectrum, and the half in h+ and h×."""
    spectrum = newtonian_coefficient(ell, m).conjugate() * cmath.rect(math.sqrt(math.pi / m), math.pi / 4)
    # IMRPhenomXHM's observer is at azimuth π/2, with the polarisation basis turned by a quarter.
    return complex(-(1j**m) * spectrum / 2)
