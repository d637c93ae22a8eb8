cdef class Source:
    cdef readonly double mass1, mass2, spin1, spin2, distance, coa_phase, long_asc_nodes, f_ref
    cdef readonly double eta, fraction2, mass_seconds, distance_seconds
    cdef readonly object modes, inclination
