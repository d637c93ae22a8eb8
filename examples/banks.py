"""Place a bank with `pycbc_chebyshev bank`, and test one with pycbc_banksim."""

from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import ArrayLike, NDArray
from pycbc_programs import draw_injections, run, uniform_prior, write_config

F_LOWER = 15
MINIMAL_MATCH = 0.97
Ranges = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Bank:
    folder: Path
    approximant: str
    phase_order: int = -1
    noise: str = "EURO"
    f_lower: float = F_LOWER
    label: str = "bank"

    @property
    def name(self) -> str:
        return f"{self.label}_{self.approximant}.hdf"

    def write_region(self, ranges: Ranges) -> str:
        """Write the configuration, and return the options that this package's placement shares with PyCBC's."""
        static = {"approximant": self.approximant, "phase_order": self.phase_order, "f_lower": self.f_lower}
        spins = {name: 0 for name in ("spin1z", "spin2z") if name not in ranges}
        write_config(self.folder / f"{self.name}.ini", uniform_prior(ranges, static | spins))
        return f"""--input-config {self.name}.ini --output-file {self.name} --minimal-match {MINIMAL_MATCH}
                   --psd-model {self.noise} --low-frequency-cutoff {self.f_lower}"""

    def place(self, ranges: Ranges) -> float:
        """Return the seconds taken."""
        return run(self.folder, f"pycbc_chebyshev bank {self.write_region(ranges)} --force")

    def column(self, name: str) -> NDArray[np.float64]:
        with h5py.File(self.folder / self.name) as file:
            return file[name][:]

    def fitting_factors(self, signal: str, sample_rate: int, seconds: int, tau0_window: float) -> NDArray[np.float64]:
        """Return the best match of each of the signals that `draw_signals` wrote."""
        output = f"{self.name}.matches.txt"
        run(
            self.folder,
            f"""pycbc_banksim --template-file {self.name} --signal-file signals.xml --match-file {output}
                --template-approximant {self.approximant} --template-phase-order {self.phase_order}
                --signal-approximant {signal} --template-start-frequency {self.f_lower}
                --signal-start-frequency {self.f_lower} --filter-low-frequency-cutoff {self.f_lower}
                --psd-model {self.noise} --filter-sample-rate {sample_rate} --filter-signal-length {seconds}
                --tau0-window {tau0_window}""",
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
    # LAL's models fail on the empty cells that these would be.
    view |= {
        name: 0 for name in ("f_final", *(f"spin{body}{axis}" for body in "12" for axis in "xyz")) if name not in ranges
    }
    draw_injections(folder, "signals.xml", uniform_prior(ranges, view), count)
