cdef class Pieces:
    cdef readonly object storage
    cdef readonly int segments, edges_at, phase_at, amplitudes_at, shape_count, stride

    cpdef Pieces with_amplitudes(self, int at, int shape_count, int stride)
