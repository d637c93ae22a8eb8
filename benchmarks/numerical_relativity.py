"""IMRChebHM's amplitudes beside numerical relativity, and the one number that those set."""

import numpy as np
from reference_data import reference_folder, references
from scipy.optimize import minimize_scalar
from timing import print_header, print_row

from pycbc_chebyshev.merger import join
from pycbc_chebyshev.merger.coalescence import Coalescence
from pycbc_chebyshev.waveform import catalogue
from pycbc_chebyshev.waveform.kerr import KerrModel

FOLDER = reference_folder() / "nr"
# The compiled model has the gain built in, so this puts the plain one in its place.
catalogue.SPINNING_MODELS["IMRChebHM"] = KerrModel(catalogue.ALL_MODES, Coalescence, has_merger=True)


def errors() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the relative errors of the peaks, of the (2,2) spectra and of the (3,3) spectra."""
    spectra = ([references.sxs_ratios(FOLDER, run, mode) for run in references.SXS_RUNS] for mode in ((2, 2), (3, 3)))
    return references.rit_peak_ratios(FOLDER) - 1, *(np.ravel(ratios) - 1 for ratios in spectra)


def squared_error(gain: float) -> float:
    join.GAIN = gain
    return float(np.sum(np.concatenate(errors()[:2]) ** 2))


if __name__ == "__main__":
    shipped = join.GAIN
    best = minimize_scalar(squared_error, bounds=(-2, 3), options={"xatol": 0.01}).x
    print(f"Least squares on the peaks and the (2,2) spectra give GAIN = {best:.2f}; {shipped} is in use.")
    print_header("GAIN", "RIT peaks, rms", "worst", "SXS (2,2), rms", "worst", "SXS (3,3), rms", "worst")
    for join.GAIN in (0.0, shipped):
        sizes = (size for each in errors() for size in (np.sqrt(np.mean(each**2)), abs(each).max()))
        print_row((join.GAIN, *(f"{100 * size:.1f} %" for size in sizes)))
