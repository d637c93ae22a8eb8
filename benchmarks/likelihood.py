"""chebyshev_multiband beside gaussian_noise: its error, its time for a call, and its set-up."""

import logging
import time
import tracemalloc
from functools import partial
from typing import Any

from timing import median_seconds, print_header, print_row, print_setting

# isort: split
from reference_data import reference_folder

# isort: split
import lal
import lalsimulation
import numpy as np
from injected_data import Problem, errors, evaluate
from pycbc.psd import EinsteinTelescopeP1600143, from_txt
from pycbc.types import FrequencySeries
from pycbc.waveform import add_custom_waveform, get_fd_waveform_sequence

TILTED = {"spin1x": 0.4, "spin1z": 0.3}


def xphm_on_every_bin(**p: Any) -> list[FrequencySeries]:
    """PyCBC has no keyword that turns off IMRPhenomXPHM's own multibanding."""
    settings = lal.CreateDict()
    lalsimulation.SimInspiralWaveformParamsInsertPhenomXHMThresholdMband(settings, 0)
    lalsimulation.SimInspiralWaveformParamsInsertPhenomXPHMThresholdMband(settings, 0)
    pair = lalsimulation.SimInspiralChooseFDWaveform(
        *(p[f"mass{body}"] * lal.MSUN_SI for body in "12"),
        *(p[f"spin{body}{axis}"] for body in "12" for axis in "xyz"),
        *(p["distance"] * 1e6 * lal.PC_SI, p["inclination"], p["coa_phase"], 0, 0, 0),
        *(p["delta_f"], p["f_lower"], 1024, p["f_ref"], settings, lalsimulation.IMRPhenomXPHM),
    )
    return [FrequencySeries(h.data.data, h.deltaF) for h in pair]


def xphm_sequence(**p: Any) -> Any:
    return get_fd_waveform_sequence(**p | {"approximant": "IMRPhenomXPHM"})


def measure(label: str, problem: Problem) -> None:
    start = time.perf_counter()
    ours = problem.model()
    set_up, exact = time.perf_counter() - start, problem.model("gaussian_noise")
    tracemalloc.start()
    problem.model()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    near = errors(ours, exact, problem.near_peak(20))[0]
    far, log_likelihood = errors(ours, exact, problem.anywhere(40))

    def call(model: Any, x: float) -> None:
        evaluate(model, problem.truth | {"q": problem.truth["q"] + x / 100})

    fast, slow = median_seconds([partial(call, ours), partial(call, exact)])
    elsewhere = (far / np.maximum(0.1, 1e-3 * abs(log_likelihood))).max()
    times = f"{1e3 * fast:.2f}", f"{1e3 * slow:.1f}", f"{slow / fast:.1f}×"
    print_row((label, f"{near.max():.4f}", f"{elsewhere:.2f}", *times, f"{set_up:.1f}", f"{peak / 1e6:.0f}"))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    add_custom_waveform("XPHM", xphm_on_every_bin, "frequency")
    add_custom_waveform("XPHM", xphm_sequence, "frequency", sequence=True)
    telescope: dict[str, Any] = {"detectors": ("E1", "E2", "E3"), "noise": EinsteinTelescopeP1600143}
    with_lines = partial(from_txt, str(reference_folder() / "noise" / "H1_O2_asd.txt"))
    print_setting()
    titles = "Error near the peak", "Elsewhere, over max(0.1, ln L / 1000)", "ms", "gaussian_noise, ms", "Speed-up"
    print_header("Case", *titles, "Set-up, s", "MB")
    measure("IMRChebHM, 40 + 2, 64 s", Problem("IMRChebHM", (40, 2), 20, 64))
    measure("The same, with the lines of O2", Problem("IMRChebHM", (40, 2), 20, 64, noise=with_lines))
    measure("IMRChebPHM, 40 + 2, 64 s", Problem("IMRChebPHM", (40, 2), 20, 64, spins=TILTED))
    five_modes = [(2, 2), (2, 1), (3, 3), (3, 2), (4, 4)]
    measure("The same, with five modes", Problem("IMRChebPHM", (40, 2), 20, 64, spins=TILTED, mode_array=five_modes))
    measure("IMRPhenomXPHM, 40 + 2, 64 s", Problem("XPHM", (40, 2), 20, 64, spins=TILTED))
    measure("IMRChebHM, 60 + 2, ET from 8 Hz, 1024 s", Problem("IMRChebHM", (60, 2), 8, 1024, **telescope))
    measure("IMRChebHM, 40 + 2, 640 s", Problem("IMRChebHM", (40, 2), 20, 640))
