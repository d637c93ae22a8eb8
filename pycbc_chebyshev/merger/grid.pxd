from libc.math cimport asin, log
