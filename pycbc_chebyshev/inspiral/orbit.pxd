cimport cython
from libc.math cimport log, sqrt

from pycbc_chebyshev.axis cimport Axis
from pycbc_chebyshev.inspiral.batch cimport Batch
from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.inspiral.mode_amplitudes cimport fill_mass_terms
from pycbc_chebyshev.inspiral.mode_list cimport ModeList
from pycbc_chebyshev.inspiral.post_newtonian cimport fill_finite_mass_series, sum_series
from pycbc_chebyshev.inspiral.segments cimport Samples
from pycbc_chebyshev.vectors cimport (
    Numbers, after, numbers_of, sum_each_block, sum_each_series, take_exponentials, take_logs,
)

@cython.final
cdef class Orbits:
    cdef double _eta, _spin, _v_lso, _log_v_lso, _stretch
    cdef double _series[896]
    cdef double _pn_slope[10]
    cdef double _pn_flux[10]
    cdef double _mass_terms[14][3]
    cdef ModeList _modes

    cpdef void fill(self, Samples samples, int first, int stop)
    cdef void fill_adiabatic(self, Samples samples, bint finite_mass)
    cpdef void fill_test_mass(self, Samples samples, int first, int stop, double eta)
    cdef void _fill(self, Samples samples, int first, int stop, bint finite_mass, double drift_eta, bint with_shapes)
    cdef void _fill_curvature(self, Numbers curvature, Batch batch, bint finite_mass, double drift_eta)
    cdef void _fill_geodesic(self, Numbers slope, Numbers flux, Batch batch)
    cdef void _add_finite_mass(self, Numbers slope, Numbers log_gain, Batch batch)
    cdef void _add_inertia(self, Numbers slope, Numbers log_gain, Batch batch, double eta)
    cdef void _fill_shapes(self, Samples samples, int segment, Batch batch, int in_batch, bint finite_mass)
