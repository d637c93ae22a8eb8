from libc.math cimport log

from pycbc_chebyshev.vectors cimport numbers_of
