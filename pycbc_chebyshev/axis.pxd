from pycbc_chebyshev.vectors cimport Numbers

cdef class Axis:
    cdef readonly tuple breaks, counts
    cdef list _ends, _first_nodes
    cdef object _forward, _inverse

    cpdef (int, double) position(self, double value)
    cdef int fill_polynomials(self, Numbers polynomials, double value) except -1
