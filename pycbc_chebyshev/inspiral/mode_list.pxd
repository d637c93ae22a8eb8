cdef class ModeList:
    cdef readonly tuple chosen, computed
    cdef readonly int count, quadrupole
    cdef readonly int orders[14]
    cdef readonly int powers[14]
    cdef readonly list first_rows_and_counts
    cdef readonly object constants, series_in_spin
