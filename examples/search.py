"""A search in simulated EURO noise: build a TestMassCheb bank, check it, and find injected signals with it."""

import json
from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np
from banks import F_LOWER, MINIMAL_MATCH, Bank, draw_signals, problem_size, write_templates
from filtering import SEARCHED, Columns, inspiral, loudest_near, optimal_snrs
from matplotlib.figure import Figure
from pycbc_programs import draw_injections, parse_options, uniform_prior

options = parse_options(__doc__, "search")
folder = options.output_dir
ranges, tolerance, signal_count = problem_size(options.small)
bank = Bank(folder, "TestMassCheb")


def inject() -> Columns:
    """Draw exact signals, 50 s apart."""
    static = {"approximant": "TestMassExact", "f_lower": F_LOWER - 1, "taper": "start", "ra": 2.9, "dec": 0.8}
    static |= {"inclination": 0.5, "polarization": 0.3, "coa_phase": 1.0, "tc": SEARCHED[0]}
    draw_injections(folder, "injections.hdf", uniform_prior({**ranges, "distance": (300, 1000)}, static), 8)
    with h5py.File(folder / "injections.hdf", "r+") as file:
        file.attrs["static_args"] = [name for name in file.attrs["static_args"] if name != "tc"]
        del file.attrs["tc"]
        file["tc"] = SEARCHED[0] + 20.3 + 50 * np.arange(8)
    return optimal_snrs(folder, "injections.hdf", F_LOWER)


def recover(injections: Columns, bank_file: str, noise: str) -> Columns:
    output = f"H1-{noise}.hdf"
    triggers = inspiral(folder, bank_file, "injections.hdf", F_LOWER, noise, output, "--approximant TestMassCheb")
    return loudest_near(triggers, injections["time"])


def check_without_noise() -> tuple[Columns, Columns]:
    """Filter the injections alone, with a template at each one's masses."""
    injections = inject()
    write_templates(folder / "matching.hdf", mass1=injections["mass1"], mass2=injections["mass2"])
    return injections, recover(injections, "matching.hdf", "zeroNoise")


def plot(injections: Columns, found: Columns, noiseless: Columns) -> None:
    figure = Figure(figsize=(10, 4.2), dpi=150, layout="constrained")
    masses, snrs = figure.subplots(1, 2)
    masses.plot(*bank.masses(), ".", color="0.6", markersize=3, label=f"{len(bank.masses()[0])} templates")
    masses.plot(injections["mass1"], injections["mass2"], "k*", markersize=10, label="Injections")
    masses.set(xlabel=r"$m_1$ [$M_\odot$]", ylabel=r"$m_2$ [$M_\odot$]")
    snrs.axline((injections["optimal_snr"].min(),) * 2, slope=1, color="0.7", linewidth=1)
    snrs.plot(injections["optimal_snr"], found["snr"], "k*", markersize=10, label="Bank, EURO noise")
    snrs.plot(injections["optimal_snr"], noiseless["snr"], "o", mfc="none", label="Matching template, no noise")
    snrs.set(xlabel="Optimal SNR", ylabel="Recovered SNR")
    for panel in (masses, snrs):
        panel.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    figure.savefig(folder / "search.png")


with ThreadPoolExecutor(1) as second_core:
    building = second_core.submit(bank.build, ranges, tolerance)
    injections, noiseless = check_without_noise()
    draw_signals(folder, ranges, signal_count)
    building.result()
    checking = second_core.submit(bank.fitting_factors)
    found = recover(injections, bank.name, "EURO")
    matches = checking.result()

plot(injections, found, noiseless)
summary = {
    "templates": len(bank.masses()[0]),
    "signals": len(matches),
    "share_above_minimal_match": np.mean(matches >= MINIMAL_MATCH),
    "worst_fitting_factor": matches.min(),
    "optimal_snr": injections["optimal_snr"].round(2).tolist(),
    "snr_in_noise": found["snr"].astype(float).round(2).tolist(),
    "least_share_of_snr_without_noise": (noiseless["snr"] / injections["optimal_snr"]).min(),
    "largest_time_error_without_noise": abs(noiseless["end_time"] - injections["time"]).max(),
}
(folder / "summary.json").write_text(json.dumps(summary, indent=2))
for name, value in summary.items():
    print(f"{name.replace('_', ' ')}: {value}")
