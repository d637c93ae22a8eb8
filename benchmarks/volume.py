"""The share of the detectable volume that each family of templates recovers, by mass ratio.

Signals have 100 solar masses and higher modes, in Advanced LIGO from 20 Hz. Each counts as its SNR cubed, and keeps its
fitting factor cubed of that. Templates are free in both masses and the larger spin, so a bank's gaps are not counted.
"""

import warnings
from multiprocessing import Pool

from timing import print_header, print_row

# isort: split
import numpy as np
from pycbc.filter import sigma
from pycbc.psd import aLIGOZeroDetHighPower
from pycbc.types import FrequencySeries
from reference_data import IMAGES, reference_folder, references

from pycbc_chebyshev import fitting_factor
from pycbc_chebyshev.study.style import legend_above, new_figure

FOLDER = reference_folder() / "seobnrv5"
RATIOS = {"SEOBNRv5HM": (8, 15, 30), "IMRChebHM": (8, 15, 30, 55, 100)}
WITHOUT_HIGHER_MODES = "IMRCheb, signals without higher modes"
STYLES = {
    "IMRCheb": {"color": "black", "marker": "o"},
    "IMRPhenomXAS": {"color": "#3D8FC7", "marker": "^", "linestyle": "--"},
    "ChebIMRI": {"color": "#117733", "marker": "D", "linestyle": "-."},
    "TaylorF2": {"color": "#E69F00", "marker": "s", "linestyle": ":"},
    WITHOUT_HIGHER_MODES: {"color": "0.6", "marker": "o", "markerfacecolor": "white"},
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


def volume_share(model: str, q: int, templates: str) -> float:
    warnings.simplefilter("ignore")
    higher_modes, random = templates != WITHOUT_HIGHER_MODES, np.random.default_rng(1)
    volumes, factors = [], []
    for spin in SPINS:
        for cosine, weight in zip((COSINES + 1) / 2, WEIGHTS, strict=True) if higher_modes else [(1.0, 1.0)]:
            strain = signal(model, q, spin, (np.arccos(cosine), *random.uniform(0, 2 * np.pi, 2)), higher_modes)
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
        panel.set(xlabel="Mass ratio", title=f"{model} signals", ylim=(0, 103))
        panel.set_xticks(ratios, list(map(str, ratios)))
        panel.minorticks_off()
    panels[0].set_ylabel("Volume recovered [%]")
    legend_above(figure)
    figure.savefig(IMAGES / "volume.png", dpi=130, metadata={"Software": None})
