from libc.math cimport cos, pi, sin

from pycbc_chebyshev.inspiral.mode_group cimport ModeGroup
from pycbc_chebyshev.vectors cimport Numbers, numbers_of
from pycbc_chebyshev.waveform.harmonic cimport Harmonic
from pycbc_chebyshev.waveform.source cimport Source

cdef class Projection:
    cdef readonly tuple modes
    cdef readonly int highest_m
    cdef int _orders[14]
    cdef double complex _factors[14]
    cdef object _terms, _bare_terms

    cdef list[Harmonic] harmonics(self, Source source, list[ModeGroup] groups, double orbital_phase, double f_unit)
    cdef void _fill_views(self, Numbers views, inclination)
