"""The EURO noise curve. It lives here because the plugin registers it with PyCBC."""

import numpy as np
from pycbc.types import FrequencySeries

from pycbc_chebyshev.common.checks import bin_count, non_negative, positive
from pycbc_chebyshev.plugin.registries import add_euro

_KNEE_HZ = 1000.0


def euro_psd(length: int, delta_f: float, low_freq_cutoff: float) -> FrequencySeries:
    """Return the one-sided noise PSD, in 1/Hz, of the third-generation detector EURO.

    docs/reference.md has the formula, and how far to trust it.

    Parameters
    ----------
    length
        Number of bins, the first at 0 Hz.
    delta_f
        Frequency step in Hz.
    low_freq_cutoff
        In Hz. As in PyCBC's own models, the bins below the one that holds it are zero.
    """
    psd = np.zeros(bin_count("length", length))
    delta_f = positive("delta_f", delta_f)
    first = max(1, int(non_negative("low_freq_cutoff", low_freq_cutoff) / delta_f))
    f = np.arange(first, len(psd)) * delta_f
    psd[first:] = 1e-50 * (3.6e9 / f**4 + 1.3e5 / f**2 + 1.3e-3 * _KNEE_HZ * (1 + (f / _KNEE_HZ) ** 2))
    return FrequencySeries(psd, delta_f=delta_f, copy=False)


add_euro(euro_psd)
