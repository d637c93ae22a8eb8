"""Noise curves, from files and from PyCBC's models."""

from typing import Protocol

from pycbc.types import FrequencySeries


class Noise(Protocol):
    def psd(self, length: int, delta_f: float, low_freq_cutoff: float) -> FrequencySeries:
        """Return the PSD: zero below the cut-off, and infinite where nothing is known."""
