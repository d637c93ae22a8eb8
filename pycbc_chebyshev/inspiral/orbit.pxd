from libc.math cimport log, sqrt

from pycbc_chebyshev.axis cimport Axis
from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.inspiral.mode_amplitudes cimport fill_mass_terms
from pycbc_chebyshev.inspiral.post_newtonian cimport fill_finite_mass_series, sum_series
from pycbc_chebyshev.inspiral.segments cimport Samples
from pycbc_chebyshev.vectors cimport (
    Numbers, after, fill_chebyshev_basis, numbers_of, sum_each_block, sum_each_series, take_exponentials,
    take_logs,
)

cdef class Orbits:
    cdef double _eta, _spin, _v_lso, _log_v_lso, _stretch
    cdef double _series[896]
    cdef double _pn_slope[10]
    cdef double _pn_flux[10]
    cdef double _mass_terms[14][3]
    cdef int _powers[14]

    cpdef void fill(self, Samples samples, int mode_count)
    cpdef void fill_adiabatic(self, Samples samples, int mode_count)
    cpdef void fill_test_mass(self, Samples samples, int mode_count, double eta)
    cdef void _fill(self, Samples samples, int mode_count, bint finite_mass, double drift_eta)
    cdef void _fill_geodesic(self, Numbers slope, Numbers flux, Numbers w, Numbers basis)
    cdef void _add_finite_mass(self, Numbers slope, Numbers log_gain, Numbers w, Numbers log_w, Numbers basis)
    cdef void _add_inertia(self, Numbers slope, Numbers log_gain, Numbers w, Numbers basis, double eta)
    cdef void _fill_shapes(self, Samples samples, Numbers w, Numbers basis, int mode_count, bint finite_mass)
    cdef void _sum(self, Numbers values, Numbers basis, int first, int count)
