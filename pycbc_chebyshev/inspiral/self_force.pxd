from libc.math cimport log

cpdef double spin_coordinate(double spin)
