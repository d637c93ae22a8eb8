from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.inspiral.self_force cimport spin_coordinate
from pycbc_chebyshev.vectors cimport numbers_of

cdef (double, double) remnant(Binary binary)
cdef double ringdown_frequency(double spin)
