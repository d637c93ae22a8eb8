"""How well ChebIMRI agrees with other models at the same parameters, and how well those agree with each other.

Matches are in EURO noise, from 10 Hz to 0.8 of the (2,2) mode's last frequency, with mass2 = 1.4 and no spin on it.
"""

from itertools import combinations
from pathlib import Path
from typing import Any

from timing import print_header, print_row

# isort: split
import numpy as np
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from pycbc.filter import match, sigma
from pycbc.types import FrequencySeries
from pycbc.waveform import get_waveform_end_frequency

from pycbc_chebyshev import euro_psd
from pycbc_chebyshev.analysis.sampling import make_signal
from pycbc_chebyshev.analysis.waveform_errors import WAVEFORM_ERRORS, quietly

MAP = Path(__file__).resolve().parents[1] / "docs" / "images" / "match_map.png"
MASS2, F_LOWER, DELTA_F = 1.4, 10.0, 1 / 64
SPINS = (-0.9, -0.75, -0.5, 0.0, 0.3, 0.5, 0.7, 0.9)
PEERS = ("IMRPhenomXAS", "SEOBNRv4_opt", "TEOBResumS")


def strain(approximant: str, mass1: float, spin: float, **keywords: Any) -> FrequencySeries:
    binary = {"mass1": mass1, "mass2": MASS2, "spin1z": spin, **keywords}
    return make_signal({"approximant": approximant, **binary}, F_LOWER, DELTA_F)


def end_frequency(mass1: float, spin: float) -> float:
    return float(get_waveform_end_frequency(approximant="ChebIMRI", mass1=mass1, mass2=MASS2, spin1z=spin))


def inspiral_match(first: FrequencySeries, second: FrequencySeries, mass1: float, spin: float) -> float:
    f_high = 0.8 * end_frequency(mass1, spin)
    # Padding to eight times the band leaves little to lose between time samples.
    length = 2 ** int(np.log2(16 * f_high / DELTA_F)) + 1
    pair = [first.copy(), second.copy()]
    for series in pair:
        series.resize(length)
    return float(match(*pair, euro_psd(length, DELTA_F, F_LOWER), F_LOWER, f_high)[0])


def against_phenom(approximant: str, mass1: float, spin: float) -> float:
    # Left alone, TaylorF2 stops at the last stable orbit of a hole without spin.
    pair = (strain(name, mass1, spin, f_final=end_frequency(mass1, spin)) for name in (approximant, "IMRPhenomXAS"))
    return inspiral_match(*pair, mass1, spin)


def print_against_phenom() -> None:
    print_header("With IMRPhenomXAS", *(f"spin {spin:g}" for spin in SPINS))
    for mass1 in (140, 100, 50, 20):
        print_row((f"{mass1} + 1.4", *(f"{against_phenom('ChebIMRI', mass1, spin):.3f}" for spin in SPINS)))
    for name in ("TestMassCheb", "TaylorF2"):
        matches = (f"{against_phenom(name, mass1, 0):.2f} at {mass1} + 1.4" for mass1 in (140, 100, 50, 20))
        print(f"{name} without spin:", ", ".join(matches))
    for mass1 in (140, 100):
        worst = min((against_phenom("ChebIMRI", mass1, spin), spin) for spin in np.linspace(-0.9, 0, 37))
        print(f"Least match from spin -0.9 to 0 at {mass1} + 1.4: {worst[0]:.4f} at {worst[1]:.3f}")
    peer = strain("IMRPhenomXHM", 100, 0, inclination=1)
    phases = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    best = max(inspiral_match(strain("ChebIMRIHM", 100, 0, inclination=1, coa_phase=p), peer, 100, 0) for p in phases)
    print(f"ChebIMRIHM with IMRPhenomXHM at 100 + 1.4, no spin, inclination 1, best coa_phase: {best:.4f}")


def print_between_peers() -> None:
    strains = {}
    for name in ("ChebIMRI", *PEERS):
        for spin in SPINS:
            try:
                with quietly():
                    strains[name, spin] = strain(name, 100, spin)
            except WAVEFORM_ERRORS:
                continue
    print_header("100 + 1.4", *(f"spin {spin:g}" for spin in SPINS))
    for names in combinations(("ChebIMRI", *PEERS), 2):
        pairs = {spin: [strains[name, spin] for name in names if (name, spin) in strains] for spin in SPINS}
        cells = (f"{inspiral_match(*pair, 100, spin):.3f}" if pair[1:] else "fails" for spin, pair in pairs.items())
        print_row((" and ".join(names), *cells))


def print_snr_before_the_end() -> None:
    spins = (-0.9, 0.0, 0.9)
    print_header("Share of IMRPhenomXAS's SNR below the end", *(f"spin {spin:g}" for spin in spins))
    for mass1 in (140, 100, 50, 20):
        shares = []
        for spin in spins:
            whole = strain("IMRPhenomXAS", mass1, spin)
            psd = euro_psd(len(whole), DELTA_F, F_LOWER)
            shares.append(sigma(whole, psd, F_LOWER, end_frequency(mass1, spin)) / sigma(whole, psd, F_LOWER))
        print_row((f"{mass1} + 1.4", *(f"{100 * share:.0f} %" for share in shares)))


def draw_map() -> None:
    ratios, spins = np.geomspace(10, 100, 14), np.linspace(-0.9, 0.9, 19)
    levels = [0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.97, 0.99, 1]
    figure = Figure(figsize=(9, 3.8), dpi=130, layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for panel, name in zip(panels, ("ChebIMRI", "TaylorF2"), strict=True):
        matches = [[against_phenom(name, MASS2 * ratio, spin) for ratio in ratios] for spin in spins]
        mesh = panel.pcolormesh(ratios, spins, matches, norm=BoundaryNorm(levels, 256), cmap="viridis")
        panel.set(xscale="log", xlabel=r"Mass ratio $m_1 / m_2$, with $m_2 = 1.4\,M_\odot$", title=name)
        panel.set_xticks([10, 20, 50, 100], ["10", "20", "50", "100"])
    panels[0].set_ylabel("Spin of the larger body")
    figure.colorbar(mesh, ax=panels, ticks=levels, label="Match with IMRPhenomXAS")
    figure.savefig(MAP, metadata={"Software": None})


if __name__ == "__main__":
    print_against_phenom()
    print_between_peers()
    print_snr_before_the_end()
    draw_map()
