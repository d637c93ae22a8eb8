ctypedef const double[::1] Vector
ctypedef const double[:, ::1] Matrix
ctypedef double *Numbers
ctypedef double[::1] Outputs
