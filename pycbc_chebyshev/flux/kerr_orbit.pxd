from libc.math cimport cbrt, copysign, sqrt
