from libc.math cimport INFINITY as inf, isfinite

cpdef double finite(str name, value) except? -1
cpdef double positive(str name, value) except? -1
cpdef double non_negative(str name, value) except? -1
