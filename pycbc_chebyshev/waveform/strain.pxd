from libc.math cimport INFINITY as inf, NAN as nan
