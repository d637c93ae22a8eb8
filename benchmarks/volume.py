"""The share of the detectable volume that each family of templates recovers, by mass ratio.

Signals have 100 solar masses and higher modes, in Advanced LIGO from 20 Hz. Each counts as its SNR cubed, and keeps its
fitting factor cubed of that. Templates are free in both masses and the larger spin, so a bank's gaps are not counted.
"""

import warnings
from collections.abc import Iterator
from multiprocessing import Pool

from timing import print_header, print_row

# isort: split
import numpy as np
from pycbc.filter import sigma
from pycbc.psd import aLIGOZeroDetHighPower
from pycbc.types import FrequencySeries
from reference_data import reference_folder, references, save_for_docs
from scipy.stats import qmc

from pycbc_chebyshev import fitting_factor
from pycbc_chebyshev.study.style import legend_above, new_figure

# A signal, its aligned spin, and its weight in the population.
Weighted = tuple[FrequencySeries, float, float]
FOLDER = reference_folder() / "seobnrv5"
RATIOS = {"SEOBNRv5HM": (8, 15, 30), "IMRChebHM": (8, 15, 30, 55, 100)}
WITHOUT_HIGHER_MODES = "IMRCheb, signals without higher modes"
ISOTROPIC = "IMRCheb, isotropic spins"
STYLES = {
    "IMRCheb": {"color": "black", "marker": "o"},
    "IMRPhenomXAS": {"color": "#3D8FC7", "marker": "^", "linestyle": "--"},
    "ChebIMRI": {"color": "#117733", "marker": "D", "linestyle": "-."},
    "TaylorF2": {"color": "#E69F00", "marker": "s", "linestyle": ":"},
    WITHOUT_HIGHER_MODES: {"color": "0.6", "marker": "o", "markerfacecolor": "white"},
    ISOTROPIC: {"color": "#CC6677", "marker": "v"},
}
SPINS = (-0.5, 0.0, 0.5)
# Gauss's rule in the cosine of the inclination. The other two angles are drawn.
COSINES, WEIGHTS = np.polynomial.legendre.leggauss(3)
F_LOWER, STEP = 20, 1 / references.DURATION
PSD = aLIGOZeroDetHighPower(len(references.FREQUENCIES) + 1, STEP, F_LOWER)


def signal(model: str, q: int, spin: float, view: tuple[float, float, float], higher_modes: bool) -> FrequencySeries:
    modes = references.SEVEN_MODES[: None if higher_modes else 1]
    if model == "SEOBNRv5HM":
        return FrequencySeries(references.seobnr_plus(FOLDER, q, spin, 0.0, modes, view), STEP)
    angles = dict(zip(("inclination", "coa_phase", "long_asc_nodes"), view, strict=True))
    chosen = [(ell, sign * m) for ell, m in modes for sign in (1, -1)]
    return FrequencySeries(references.our_plus(model, (q, spin), mode_array=chosen, **angles), STEP)


def aligned_signals(model: str, q: int, higher_modes: bool) -> Iterator[Weighted]:
    random = np.random.default_rng(1)
    for spin in SPINS:
        for cosine, weight in zip((COSINES + 1) / 2, WEIGHTS, strict=True) if higher_modes else [(1.0, 1.0)]:
            view = np.arccos(cosine), *random.uniform(0, 2 * np.pi, 2)
            yield signal(model, q, spin, view, higher_modes), spin, weight


def precessing_signals(q: int) -> Iterator[Weighted]:
    """IMRChebPHM, with the larger spin even in size up to 0.9, and it and the view even over the sphere."""
    modes = list(references.SEVEN_MODES)
    for size, tilt, view, *turns in qmc.Sobol(6, seed=1).random(32):
        along, across = 0.9 * size * (2 * tilt - 1), 0.9 * size * 2 * np.sqrt(tilt * (1 - tilt))
        azimuth, coa_phase, long_asc_nodes = 2 * np.pi * np.array(turns)
        angles = {"inclination": np.arccos(2 * view - 1), "coa_phase": coa_phase, "long_asc_nodes": long_asc_nodes}
        spin = {"spin1x": across * np.cos(azimuth), "spin1y": across * np.sin(azimuth)}
        plus = references.our_plus("IMRChebPHM", (q, along), mode_array=modes, **spin, **angles)
        yield FrequencySeries(plus, STEP), along, 1.0


def volume_share(model: str, q: int, templates: str) -> float:
    warnings.simplefilter("ignore")
    if templates == ISOTROPIC and model != "IMRChebHM":
        return np.nan
    higher_modes, volumes, factors = templates != WITHOUT_HIGHER_MODES, [], []
    signals = precessing_signals(q) if templates == ISOTROPIC else aligned_signals(model, q, higher_modes)
    for strain, spin, weight in signals:
        start = {"approximant": templates.split(",")[0], **references.binary(q, spin)}
        factors.append(fitting_factor(strain, PSD, f_lower=F_LOWER, maximize_spin=True, **start).value)
        volumes.append(weight * sigma(strain, PSD[: len(strain)], F_LOWER) ** 3)
    return float(np.average(np.power(factors, 3), weights=volumes))


if __name__ == "__main__":
    cases = [(model, q, templates) for model, ratios in RATIOS.items() for q in ratios for templates in STYLES]
    with Pool() as pool:
        shares = dict(zip(cases, pool.starmap(volume_share, cases, chunksize=1), strict=True))
    figure, panels = new_figure(1, 2, 9, 3.8, sharey=True, width_ratios=(3, 5))
    print_header("Signals", "Mass ratio", *STYLES)
    for panel, (model, ratios) in zip(panels, RATIOS.items(), strict=True):
        for q in ratios:
            print_row((model, q, *(f"{100 * shares[model, q, templates]:.0f} %" for templates in STYLES)))
        for templates, style in STYLES.items():
            panel.semilogx(ratios, [100 * shares[model, q, templates] for q in ratios], label=templates, **style)
        panel.set(
            xlabel="Mass ratio", title=f"{model} signals".replace("ChebHM", "ChebHM and IMRChebPHM"), ylim=(0, 103)
        )
        panel.set_xticks(ratios, list(map(str, ratios)))
        panel.minorticks_off()
    panels[0].set_ylabel("Volume recovered [%]")
    legend_above(figure, columns=3)
    save_for_docs(figure, "volume.png")
