"""For calls to a waveform model that are allowed to fail."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import lal
from pycbc.waveform import FailedWaveformError, NoWaveformError

from pycbc_chebyshev.common.notices import separate_record

# LAL reports parameters outside a model's domain as a RuntimeError.
WAVEFORM_ERRORS = (ValueError, RuntimeError, NoWaveformError, FailedWaveformError)


@contextmanager
def quietly() -> Iterator[None]:
    """Hide Python's warnings, and the messages that LAL prints before it raises."""
    level = lal.GetDebugLevel()
    lal.ClobberDebugLevel(0)
    try:
        with warnings.catch_warnings(action="ignore"), separate_record():
            yield
    finally:
        lal.ClobberDebugLevel(level)
