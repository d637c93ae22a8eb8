"""A choice of modes, with the tables of circular orbits that it needs. Compiled."""

from functools import cache
from itertools import groupby

import numpy as np

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.flux.kerr_grid import SPIN_AXIS
from pycbc_chebyshev.flux.multipoles import MODES, leading_power
from pycbc_chebyshev.inspiral.mode_amplitudes import mode_constants
from pycbc_chebyshev.inspiral.mode_group import Mode
from pycbc_chebyshev.inspiral.self_force import remainder_series
from pycbc_chebyshev.vectors import in_blocks


class ModeList:
    """Modes with m > 0, highest m first. (2,2) sets the reference phase, so it is computed even if not chosen."""

    def __init__(self, chosen: tuple[Mode, ...]) -> None:
        self.chosen = chosen
        self.computed = chosen if (2, 2) in chosen else (*chosen, (2, 2))
        self.count, self.quadrupole = len(self.computed), self.computed.index((2, 2))
        self.constants = mode_constants(self.computed)
        rows = {m: list(group) for m, group in groupby(range(len(chosen)), key=lambda row: chosen[row][1])}
        self.first_rows_and_counts = [(group[0], len(group)) for group in rows.values()]
        # When compiled, these have room for every mode.
        unused = [0] * (len(MODES) - self.count)
        self.orders = [m for _, m in self.computed] + unused
        self.powers = [leading_power(*mode) for mode in self.computed] + unused
        self.series_in_spin = cache(self._series_in_spin)

    def _series_in_spin(self, patch: int) -> Floats:
        """Return the series of orbit.py, side by side, as a series in the spin."""
        amplitudes = load_table("kerr_modes")[:, [MODES.index(mode) for mode in self.computed]]
        parts = np.stack((amplitudes.real, amplitudes.imag), axis=2).reshape(len(amplitudes), -1)
        return in_blocks(SPIN_AXIS.series(patch, np.hstack((_energy_series(), parts))))


@cache
def _energy_series() -> Floats:
    remainders = [remainder_series(spin).ravel() for spin in SPIN_AXIS.nodes()]
    return np.hstack((load_table("kerr_flux"), remainders, load_table("inertia")))
