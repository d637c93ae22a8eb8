from libc.math cimport cbrt, exp, log, sqrt

from pycbc_chebyshev.arrays cimport Matrix, Numbers
from pycbc_chebyshev.inspiral.mode_amplitudes cimport fill_mass_terms
from pycbc_chebyshev.inspiral.post_newtonian cimport fill_finite_mass_series, sum_series
from pycbc_chebyshev.inspiral.segments cimport Samples, add_chebyshev_terms

cdef class Orbits:
    cdef double _eta, _spin, _v_lso, _stretch
    cdef double _series[890]
    cdef double _pn_slope[10]
    cdef double _pn_flux[10]
    cdef double _mass_terms[14][3]
    cdef int _powers[14]

    cpdef void fill(self, Samples samples, int mode_count)
    cpdef void fill_test_mass(self, Samples samples, int mode_count, double eta)
    cpdef void fill_adiabatic(self, Samples samples, int mode_count)
    cdef void _fill(self, Samples samples, int mode_count, bint finite_mass, double drift_eta)
    cdef void _fill_curvature(self, Samples samples, Numbers w, bint finite_mass, double drift_eta)
    cdef void _fill_shape(self, Samples samples, Numbers w, int mode, bint finite_mass)
    cdef void _sum(self, Numbers values, Numbers w, int first, int count) noexcept
