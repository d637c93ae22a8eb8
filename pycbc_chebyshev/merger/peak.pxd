from libc.math cimport log

from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.inspiral.self_force cimport spin_coordinate
from pycbc_chebyshev.vectors cimport Numbers, numbers_of
