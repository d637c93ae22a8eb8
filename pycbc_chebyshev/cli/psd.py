"""`pycbc_chebyshev psd`."""

from argparse import Namespace

import numpy as np

from pycbc_chebyshev.cli.main import report
from pycbc_chebyshev.cli.noise_options import DEFAULT_CUTOFF_HZ, chosen_noise
from pycbc_chebyshev.cli.output import check_writable, write_whole
from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.common.checks import bins_to_reach
from pycbc_chebyshev.noise import Noise
from pycbc_chebyshev.noise.files import NoiseFile
from pycbc_chebyshev.noise.octaves import sample_by_octave

_MODEL_TOP_HZ = 8192.0
_MAX_ROWS = 5_000_000


def run(options: Namespace) -> int:
    check_writable(options.output_file, options.force, (options.psd_file, options.asd_file))
    noise = chosen_noise(options)
    rows = noise.table.frequencies if isinstance(noise, NoiseFile) else None
    low = options.low_frequency_cutoff or (DEFAULT_CUTOFF_HZ if rows is None else float(rows[0]))
    high = options.high_frequency_cutoff or (_MODEL_TOP_HZ if rows is None else float(rows[-1]))
    if high <= low:
        raise ValueError(f"the band from {low:g} to {high:g} Hz is empty: check the two cut-offs")

    if isinstance(noise, NoiseFile) and not options.delta_f:
        f = noise.table.frequencies
        high_in_table = min(high, f[-1])
        frequencies = np.r_[low, f[(f > low * (1 + 1e-6)) & (f < high_in_table * (1 - 1e-6))], high_in_table]
        psd = noise.interpolate(frequencies, low)
    else:
        frequencies, psd = _sample(noise, low, high, options.delta_f)

    # PyCBC's reader takes neither zeros nor infinities.
    known = np.flatnonzero(np.isfinite(psd) & (psd > 0))
    if len(known) < 2 or known[-1] - known[0] >= len(known):
        raise ValueError(f"the noise curve has no finite values over all or part of {low:g} to {high:g} Hz")
    lines = [
        f"{f:.15g} {value:.15g}\n" for f, value in zip(frequencies[known].tolist(), psd[known].tolist(), strict=True)
    ]
    write_whole(options.output_file, "".join(lines).encode())
    first, last = frequencies[known[[0, -1]]]
    if first > low * (1 + 1e-6) or (options.high_frequency_cutoff and last < high * (1 - 1e-6)):
        report("warning", f"the noise curve covers only {first:g} to {last:g} Hz, and is not extrapolated")
    print(f"Wrote the PSD at {len(lines)} frequencies from {first:g} to {last:g} Hz to {options.output_file}")
    return 0


def _sample(noise: Noise, low: float, high: float, delta_f: float | None) -> tuple[Floats, Floats]:
    if delta_f:
        length = bins_to_reach(high + delta_f * (1 - 1e-9), delta_f)
        if length > _MAX_ROWS:
            raise ValueError(f"--delta-f {delta_f:g} gives {length} rows: at most {_MAX_ROWS} are allowed")
        first = int(low / delta_f)
        # One more, since PyCBC's models leave their last bin empty.
        return np.arange(first, length) * delta_f, noise.psd(length + 1, delta_f, low).numpy()[first:length]
    return sample_by_octave(noise, low, high)
