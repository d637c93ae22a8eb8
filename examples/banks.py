"""Build a bank with pycbc_brute_bank, and test it against exact signals with pycbc_banksim."""

from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import ArrayLike, NDArray
from pycbc.conversions import tau0_from_mass1_mass2
from pycbc_programs import draw_injections, run, uniform_prior, write_config

F_LOWER = 15
MINIMAL_MATCH = 0.97
Ranges = dict[str, tuple[float, float]]
FULL_RANGES: Ranges = {"mass1": (50, 80), "mass2": (1.4, 2.0)}
SMALL_RANGES: Ranges = {"mass1": (70, 80), "mass2": (1.9, 2.0)}


@dataclass(frozen=True)
class Bank:
    folder: Path
    approximant: str
    phase_order: int = -1

    @property
    def name(self) -> str:
        return f"bank_{self.approximant}.hdf"

    def build(self, ranges: Ranges, tolerance: float) -> float:
        """Return the seconds taken. Placement stops when under `tolerance` of the proposals are new."""
        static = {"approximant": self.approximant, "phase_order": self.phase_order, "f_lower": F_LOWER}
        write_config(self.folder / f"{self.name}.ini", uniform_prior(ranges, static))
        longest, shortest = tau0_from_mass1_mass2(np.array(ranges["mass1"]), np.array(ranges["mass2"]), F_LOWER)
        # Only templates of nearly equal length are compared, so the buffer can be shorter than they are.
        return run(
            self.folder,
            f"""pycbc_brute_bank --input-config {self.name}.ini --output-file {self.name} --seed 1
                --minimal-match {MINIMAL_MATCH} --tolerance {tolerance} --psd-model EURO
                --low-frequency-cutoff {F_LOWER} --sample-rate 256 --buffer-length 4 --tau0-threshold 0.25
                --tau0-start {shortest:.2f} --tau0-end {longest:.2f} --tau0-crawl {2 * longest:.0f}""",
        )

    def masses(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        with h5py.File(self.folder / self.name) as file:
            return file["mass1"][:], file["mass2"][:]

    def fitting_factors(self) -> NDArray[np.float64]:
        """Return the best match of each of the signals that `draw_signals` wrote."""
        output = f"banksim_{self.approximant}.txt"
        run(
            self.folder,
            f"""pycbc_banksim --template-file {self.name} --signal-file signals.xml --match-file {output}
                --template-approximant {self.approximant} --template-phase-order {self.phase_order}
                --signal-approximant TestMassExact --template-start-frequency {F_LOWER}
                --signal-start-frequency {F_LOWER} --filter-low-frequency-cutoff {F_LOWER} --psd-model EURO
                --filter-sample-rate 256 --filter-signal-length 32 --tau0-window 1.5""",
        )
        return np.loadtxt(self.folder / output, usecols=0, ndmin=1)


def write_templates(path: Path, **columns: ArrayLike) -> None:
    """Write a bank of chosen templates. A single value holds for them all."""
    columns = {"spin1z": 0.0, "spin2z": 0.0, "f_lower": float(F_LOWER), **columns}
    with h5py.File(path, "w") as file:
        file.update(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
        file.attrs["parameters"] = list(file)


def draw_signals(folder: Path, ranges: Ranges, count: int) -> None:
    """pycbc_banksim reads its signals from XML only."""
    view = {"distance": 100, "inclination": 0, "coa_phase": 0, "polarization": 0, "ra": 0, "dec": 0, "tc": 0}
    draw_injections(folder, "signals.xml", uniform_prior(ranges, view), count)


def problem_size(small: bool) -> tuple[Ranges, float, int]:
    """Return the masses to cover, the bank's tolerance and the number of signals."""
    return (SMALL_RANGES, 0.002, 200) if small else (FULL_RANGES, 0.001, 500)
