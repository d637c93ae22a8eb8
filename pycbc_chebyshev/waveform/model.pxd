cpdef double tabulated_y(str name, double frequency, double f_end) except? -1
cpdef warn_if_too_long(double cycles)
