from pycbc_chebyshev.checks cimport finite, non_negative, positive
from pycbc_chebyshev.waveform.source cimport Source
