from libc.math cimport cbrt, copysign, sqrt

cpdef double lso_velocity(double spin)
