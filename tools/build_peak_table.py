"""Rebuild pycbc_chebyshev/data/peak.npz, which merger/peak.py describes, by finding the peaks of IMRCheb itself.

It needs the package installed and the other tables in place. Run it with `make tables`.
"""

import math
import warnings
from multiprocessing import Pool

import numpy as np
from lal import MTSUN_SI
from pycbc.waveform import get_fd_waveform_sequence, get_waveform_filter_length_in_time
from scipy.fft import ifft, next_fast_len
from scipy.special import betainc
from solution_cache import parse_options, save_table

from pycbc_chebyshev.inspiral.binary import Binary
from pycbc_chebyshev.inspiral.mode_list import ModeList
from pycbc_chebyshev.merger import peak
from pycbc_chebyshev.merger.coalescence import Coalescence
from pycbc_chebyshev.merger.peak import ETAS, SPINS

TIME_STEP = 1.5
# The taper lies well below the lowest peak, which is at y = 0.48.
TAPER = (0.12, 0.33)
PROVENANCE = "Shifts of the peak by spin and eta: see merger/peak.py. Made by tools/build_peak_table.py."
QUADRUPOLE = ModeList(((2, 2),))
# The shifts are measured from the waveform that has none.
peak.peak_shift = lambda spin, eta: (0.0, 0.0)


def find_peak(spin: float, eta: float) -> tuple[float, float]:
    """Return the peak's time, and how far its y is from the one that the plunge tables give."""
    fraction2 = (1 - math.sqrt(1 - 4 * min(eta, 0.2499))) / 2
    # With the same spin on equal masses, the hole's spin is the one asked for.
    spin2 = spin * (2 * fraction2) ** 8
    dynamics = Coalescence(Binary(fraction2, spin, spin2), QUADRUPOLE)
    binary = {"approximant": "IMRCheb", "mass1": 1 - fraction2, "mass2": fraction2, "spin1z": spin, "spin2z": spin2}
    hertz_per_y = dynamics.orbital_frequency / math.pi / MTSUN_SI
    start, stop = TAPER if eta > 5e-3 else (TAPER[1], TAPER[1] + 0.15)
    duration = get_waveform_filter_length_in_time(**binary, f_lower=start * hertz_per_y) / MTSUN_SI
    count = next_fast_len(int((1.2 * duration + 2000) / TIME_STEP))
    y = np.arange(1, count) / (count * TIME_STEP * MTSUN_SI * hertz_per_y)
    y[y < start] = start
    plus = get_fd_waveform_sequence(**binary, sample_points=y * hertz_per_y)[0].numpy()
    spectrum = np.append(0, plus * betainc(5, 5, np.clip((y - start) / (stop - start), 0, 1)))
    strain, times_y = ifft([spectrum, spectrum * np.append(0, y)])
    # A mean over the very top is steadier than its highest sample.
    weights = (abs(strain) / abs(strain).max()) ** 2000
    time = np.average(np.fft.fftfreq(count) * count * TIME_STEP, weights=weights)
    return time, np.average((times_y / strain).real, weights=weights) - dynamics.peak_y


def main() -> None:
    options = parse_options(__doc__)
    warnings.filterwarnings("ignore", message=".*below mass ratio 4")
    with Pool(options.nprocesses) as pool:
        found = pool.starmap(find_peak, [(spin, eta) for spin in SPINS[1:] for eta in ETAS[1:]], chunksize=20)
    shifts = np.pad(np.reshape(found, (len(SPINS) - 1, len(ETAS) - 1, 2)), ((1, 0), (1, 0), (0, 0))).astype(np.float32)
    save_table(options.output_dir / "peak.npz", PROVENANCE, time=shifts[..., 0], y=shifts[..., 1])


if __name__ == "__main__":
    main()
