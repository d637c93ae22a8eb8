cimport cython

from pycbc_chebyshev.vectors cimport (
    Numbers, after, fill_chebyshev_basis, numbers_of, sum_each_block, take_exponentials, take_logs,
)

@cython.final
cdef class Batch:
    cdef int segments, _polynomials
    cdef Numbers w, log_w, _basis
    cdef object _array

    cdef void place(self, Numbers y, int segments, double stretch)
    cdef Numbers basis(self, int segment) noexcept
    cdef void sum_series(self, Numbers values, Numbers terms, int count)
