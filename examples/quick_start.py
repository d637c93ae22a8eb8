"""A waveform, a match and a fitting factor."""

from pycbc.filter import match
from pycbc.waveform import get_fd_waveform

from pycbc_chebyshev import euro_psd, fitting_factor

binary = {"mass1": 50.0, "mass2": 1.4, "f_lower": 10.0}
grid = {"delta_f": 1 / 128, "f_final": 1024.0}

# PyCBC finds these approximants by itself.
signal, _ = get_fd_waveform(approximant="TestMassExact", **binary, **grid)
psd = euro_psd(len(signal), signal.delta_f, binary["f_lower"])

for approximant in ("TestMassPN", "TestMassPade", "TestMassCheb"):
    template, _ = get_fd_waveform(approximant=approximant, phase_order=6, **binary, **grid)
    overlap, _ = match(template, signal, psd=psd, low_frequency_cutoff=binary["f_lower"])
    fit = fitting_factor(signal, psd, approximant=approximant, phase_order=6, **binary)
    print(f"{approximant:12} match {overlap:.4f}, fitting factor {fit.value:.4f} at {fit.mass1:.2f} + {fit.mass2:.3f}")
