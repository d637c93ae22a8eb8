from pycbc_chebyshev.axis cimport Axis
from pycbc_chebyshev.inspiral.mode_list cimport ModeList
from pycbc_chebyshev.vectors cimport after, new_storage, numbers_of, sum_each_block, sum_in_single_precision

cdef object sum_series(double spin, double eta, ModeList modes, bint counter)
cdef int shapes_at(ModeList modes, int mode, int edges_end, int segments)
