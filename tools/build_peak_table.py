"""Rebuild pycbc_chebyshev/data/peak.npz, which merger/peak.py describes, by finding the peaks of IMRCheb itself.

It needs the package installed and the other tables in place. Run it with `make tables`.
"""

import math
import warnings
from itertools import product
from multiprocessing import Pool

import numpy as np
from lal import MTSUN_SI
from numpy.polynomial import Polynomial
from pycbc.waveform import get_fd_waveform_sequence, get_waveform_filter_length_in_time
from scipy.fft import fftshift, ifft, next_fast_len
from scipy.special import betainc
from solution_cache import parse_options, save_table

from pycbc_chebyshev.inspiral.binary import Binary
from pycbc_chebyshev.inspiral.mode_list import ModeList
from pycbc_chebyshev.merger import peak
from pycbc_chebyshev.merger.coalescence import Coalescence
from pycbc_chebyshev.merger.peak import ETAS, SMALL_SPINS, SPINS

TIME_STEP = 1.5
# Each taper in y, with the η above which it is used. All lie below the lowest peak, which is at y = 0.48. A high one
# rings into a short signal's peak, and a low one makes a long signal slow to transform.
TAPERS = ((0.02, (0.07, 0.2)), (3e-3, (0.15, 0.33)), (0.0, (0.3, 0.45)))
PROVENANCE = "Shifts of the peak by spin, eta and small spin: see merger/peak.py. Made by tools/build_peak_table.py."
QUADRUPOLE = ModeList(((2, 2),))
# The shifts are measured from the waveform that has none.
peak.peak_shift = lambda spin, eta, small_spin: (0.0, 0.0)


def find_peak(spin: float, eta: float, small_spin: float) -> tuple[float, float]:
    """Return the peak's time, and how far its y is from the one that the plunge tables give."""
    fraction2 = (1 - math.sqrt(1 - 4 * min(eta, 0.2499))) / 2
    # With the same spin on equal masses, the hole's spin is the one asked for.
    spin2 = small_spin + (spin - small_spin) * (2 * fraction2) ** 8
    dynamics = Coalescence(Binary(fraction2, spin, spin2), QUADRUPOLE)
    binary = {"approximant": "IMRCheb", "mass1": 1 - fraction2, "mass2": fraction2, "spin1z": spin, "spin2z": spin2}
    hertz_per_y = dynamics.orbital_frequency / math.pi / MTSUN_SI
    start, stop = next(taper for least_eta, taper in TAPERS if eta > least_eta)
    duration = get_waveform_filter_length_in_time(**binary, f_lower=start * hertz_per_y) / MTSUN_SI
    count = next_fast_len(int((1.2 * duration + 2000) / TIME_STEP))
    y = np.arange(1, count) / (count * TIME_STEP * MTSUN_SI * hertz_per_y)
    y[y < start] = start
    plus = get_fd_waveform_sequence(**binary, sample_points=y * hertz_per_y)[0].numpy()
    spectrum = np.append(0, plus * betainc(5, 5, np.clip((y - start) / (stop - start), 0, 1)))
    strain, times_y = fftshift(ifft([spectrum, spectrum * np.append(0, y)]), axes=1)
    times, size = (np.arange(count) - count // 2) * TIME_STEP, abs(strain)
    # A cubic through the top is steadier than the highest sample, which follows any ripple.
    highest = np.flatnonzero(size > 0.997 * size.max())
    top = slice(highest[0] - 2, highest[-1] + 3)
    fine, fitted = Polynomial.fit(times[top], size[top], 3).linspace(4000)
    time = fine[fitted.argmax()]
    return time, np.interp(time, times[top], (times_y[top] / strain[top]).real) - dynamics.peak_y


def main() -> None:
    options = parse_options(__doc__)
    warnings.filterwarnings("ignore", message=".*below mass ratio 4")
    with Pool(options.nprocesses) as pool:
        found = pool.starmap(find_peak, product(SPINS[1:], ETAS[1:], SMALL_SPINS), chunksize=20)
    shifts = np.zeros((len(SPINS), len(ETAS), len(SMALL_SPINS), 2), np.float32)
    shifts[1:, 1:] = np.reshape(found, shifts[1:, 1:].shape)
    save_table(options.output_dir / "peak.npz", PROVENANCE, time=shifts[..., 0], y=shifts[..., 1])


if __name__ == "__main__":
    main()
