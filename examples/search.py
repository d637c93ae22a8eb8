"""A search in simulated EURO noise: a bank of IMRCheb templates with spin, and signals with higher modes."""

import json

import h5py
import numpy as np
from banks import Bank
from filtering import SEARCHED, Columns, inspiral, loudest_near, optimal_snrs
from matplotlib.figure import Figure
from pycbc_programs import draw_injections, parse_options, uniform_prior

F_LOWER, COUNT = 20, 16
options = parse_options(__doc__, "search")
folder = options.output_dir
ranges = {"mass1": (80, 130), "mass2": (3, 8), "spin1z": (-0.5, 0.7)}
if options.small:
    ranges = {"mass1": (90, 100), "mass2": (6, 8), "spin1z": (0, 0.3)}


def inject() -> Columns:
    """Draw signals at random orientations, 25 s apart, and move each to the distance that gives it its SNR."""
    static = {"approximant": "IMRChebHM", "f_lower": F_LOWER - 1}
    prior = uniform_prior({**ranges, "distance": (1000, 1001), "tc": (SEARCHED[0], SEARCHED[0] + 1)}, static)
    angles = {"inclination": "sin_angle", "coa_phase": "uniform_angle", "polarization": "uniform_angle"}
    prior["variable_params"] |= dict.fromkeys([*angles, "ra", "dec"], "")
    prior |= {f"prior-{name}": {"name": kind} for name, kind in {**angles, "ra+dec": "uniform_sky"}.items()}
    draw_injections(folder, "injections.hdf", prior, COUNT)
    with h5py.File(folder / "injections.hdf", "r+") as file:
        file["tc"][:] += 10 + 25 * np.arange(COUNT)
    injections, wanted = optimal_snrs(folder, "injections.hdf", F_LOWER), np.linspace(10, 30, COUNT)
    with h5py.File(folder / "injections.hdf", "r+") as file:
        file["distance"][:] *= injections["optimal_snr"] / wanted
    return {**injections, "optimal_snr": wanted}


def plot(bank: Bank, injections: Columns, found: Columns) -> None:
    figure = Figure(figsize=(10, 4.2), dpi=150, layout="constrained")
    masses, snrs = figure.subplots(1, 2)
    masses.plot(bank.column("mass1"), bank.column("mass2"), ".", color="0.6", markersize=2, label="Templates")
    masses.plot(injections["mass1"], injections["mass2"], "k*", markersize=10, label="Injections")
    masses.set(xlabel=r"$m_1$ [$M_\odot$]", ylabel=r"$m_2$ [$M_\odot$]")
    masses.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    snrs.axline((10, 10), slope=1, color="0.7", linewidth=1)
    tilt = np.degrees(np.arccos(abs(np.cos(injections["inclination"]))))
    dots = snrs.scatter(injections["optimal_snr"], found["snr"], c=tilt, vmin=0, vmax=90, edgecolors="k")
    snrs.set(xlabel="Optimal SNR", ylabel="Recovered SNR")
    figure.colorbar(dots, label="Degrees from face on")
    figure.savefig(folder / "search.png", metadata={"Software": None})


bank = Bank(folder, "IMRCheb", f_lower=F_LOWER)
bank.place(ranges)
injections = inject()
triggers = inspiral(folder, bank.name, "injections.hdf", F_LOWER, "EURO", "H1-triggers.hdf", "")
found = loudest_near(triggers, injections["time"])
plot(bank, injections, found)
summary = {
    "templates": len(bank.column("mass1")),
    "found": int(np.count_nonzero(found["snr"])),
    "inclination": injections["inclination"].round(2).tolist(),
    "optimal_snr": injections["optimal_snr"].round(1).tolist(),
    "recovered_snr": found["snr"].astype(float).round(1).tolist(),
}
(folder / "summary.json").write_text(json.dumps(summary, indent=2))
for name, value in summary.items():
    print(f"{name.replace('_', ' ')}: {value}")
