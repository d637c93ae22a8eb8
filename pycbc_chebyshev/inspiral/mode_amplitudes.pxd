from libc.math cimport cos, pi

from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.vectors cimport Numbers, after

cdef void fill_mass_terms(Numbers terms, Numbers constants, int row, Binary binary)
