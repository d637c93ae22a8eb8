"""Make templates from the written bank as a search does, and compare them with the ones that were placed."""

import math
import tempfile
from pathlib import Path

import numpy as np
from pycbc.waveform import FilterBank
from scipy.fft import ifft

from pycbc_chebyshev.bank.bank_file import file_order
from pycbc_chebyshev.bank.placement import Bank
from pycbc_chebyshev.bank.waveforms import Waveforms, binaries
from pycbc_chebyshev.fitting.waveform_errors import quietly

_TEMPLATES = 8
_BINS_BELOW_CUTOFF, _MOST_BINS = 256, 2**16
_LEAST_MATCH = 0.99


def read_back(content: bytes, waveforms: Waveforms, placed: Bank) -> None:
    rows = np.unique(np.linspace(0, len(placed.durations) - 1, _TEMPLATES).astype(int)).tolist()
    chosen = file_order(placed)[rows]
    templates = binaries({name: values[chosen] for name, values in placed.templates.items()})
    delta_f = 2.0 ** math.floor(math.log2(waveforms.f_lower / _BINS_BELOW_CUTOFF))
    with tempfile.TemporaryDirectory() as folder, quietly():
        path = Path(folder) / "bank.hdf"
        path.write_bytes(content)
        try:
            bank = FilterBank(str(path), _MOST_BINS + 1, delta_f, np.complex64, low_frequency_cutoff=waveforms.f_lower)
            with bank.filehandler:
                made = [bank[row].numpy() for row in rows]
        # PyCBC and LAL raise all kinds.
        except Exception as error:
            raise ValueError(
                f"PyCBC's FilterBank cannot make this bank's templates, so it is not written: {error}"
            ) from None
        for binary, template in zip(templates, made, strict=True):
            top = min(int(waveforms.f_lower * math.exp(waveforms.top(binary)) / delta_f), _MOST_BINS)
            bins = np.arange(math.floor(waveforms.f_lower / delta_f) + 1, top)
            edges = np.log((np.append(bins, top) - 0.5) * delta_f / waveforms.f_lower)
            log_f = np.log(bins * delta_f / waveforms.f_lower)
            pair = np.array([template[bins] * np.exp(7 / 6 * log_f), waveforms.strain(binary, log_f)])
            pair *= np.sqrt(waveforms.weights(edges)) / (abs(pair).max(axis=1, keepdims=True) + 1e-300)
            overlap = abs(ifft(pair[0] * pair[1].conj(), 16 * len(bins), norm="forward")).max()
            if not overlap > _LEAST_MATCH * np.linalg.norm(pair, axis=1).prod():
                raise ValueError(
                    f"PyCBC's FilterBank makes another waveform than the one placed for {binary}, so the bank "
                    f"is not written: {waveforms.keywords['approximant']}'s grid and sequence may differ"
                )
