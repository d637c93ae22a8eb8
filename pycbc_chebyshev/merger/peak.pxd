from libc.math cimport log

from pycbc_chebyshev.vectors cimport Numbers, after, numbers_of
