"""`fitting_factor` beside scipy's differential evolution, at its defaults, over `get_fd_waveform` and `match`."""

import time
from typing import Any

from timing import print_header, print_row, print_setting

# isort: split
from pycbc.filter import match
from pycbc.types import FrequencySeries
from pycbc.waveform import get_fd_waveform
from scipy.optimize import differential_evolution

from pycbc_chebyshev import euro_psd, fitting_factor

GRID = {"f_lower": 10.0, "delta_f": 1 / 32}
# `match` resolves one time sample, so it needs room above the end of the signal.
LENGTH = 512 * 32 + 1
PSD = euro_psd(LENGTH, GRID["delta_f"], GRID["f_lower"])
CASES = (
    (100, "TestMassCheb", 4),
    (100, "TestMassPN", 5),
    (50, "TestMassPade", 6),
    (50, "TestMassPN", 5),
    (20, "TestMassPN", 6),
    (20, "TestMassCheb", 11),
)


def waveform(**keywords: Any) -> FrequencySeries:
    plus, _ = get_fd_waveform(**GRID, **keywords)
    plus.resize(LENGTH)
    return plus


def evolve(signal: FrequencySeries, mass1: float, template: dict[str, Any]) -> float:
    def mismatch(masses: list[float]) -> float:
        return 1 - match(waveform(**template, mass1=masses[0], mass2=masses[1]), signal, PSD, GRID["f_lower"])[0]

    # Far smaller than the region that fitting_factor covers, and it holds every best fit here.
    return 1 - differential_evolution(mismatch, [(0.5 * mass1, 1.5 * mass1), (1.0, 2.5)], seed=1).fun


if __name__ == "__main__":
    print_setting()
    print_header("Signal", "Templates", "`fitting_factor`", "s", "Differential evolution", "s", "Speed-up")
    our_total = their_total = 0.0
    for mass1, approximant, order in CASES:
        template = {"approximant": approximant, "phase_order": order}
        signal = waveform(approximant="TestMassExact", mass1=mass1, mass2=1.4)
        # Neither side pays for building the tables.
        waveform(**template, mass1=mass1, mass2=1.4)
        start = time.perf_counter()
        fit = fitting_factor(signal, PSD, **template, mass1=mass1, mass2=1.4, f_lower=GRID["f_lower"])
        middle = time.perf_counter()
        evolved = evolve(signal, mass1, template)
        ours, theirs = middle - start, time.perf_counter() - middle
        results = (f"{fit.value:.5f}", f"{ours:.3f}", f"{evolved:.5f}", f"{theirs:.2f}", f"{theirs / ours:.0f}×")
        print_row((f"{mass1} + 1.4", f"{approximant} {order}", *results))
        our_total, their_total = our_total + ours, their_total + theirs
    print_row(("All", "", "", f"{our_total:.3f}", "", f"{their_total:.2f}", f"{their_total / our_total:.0f}×"))
