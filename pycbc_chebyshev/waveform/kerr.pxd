from libc.math cimport pi

from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.waveform.model cimport tabulated_y, warn_if_too_long
from pycbc_chebyshev.waveform.projection cimport Projection
from pycbc_chebyshev.waveform.source cimport Source

cdef class _Evolution:
    cdef object dynamics, _model, _modes
    cdef Projection projection
    cdef Binary _binary
    cdef double orbital_frequency, end_frequency

    cdef bint is_of(self, model, Source source)
    cdef double f_unit(self, Source source)
