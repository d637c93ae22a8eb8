from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer

ctypedef double *Numbers

cdef extern from "vectors.h":
    void take_logs(Numbers out, Numbers x, int vectors)
    void take_exponentials(Numbers out, Numbers x, int vectors)
    void fill_chebyshev_basis(Numbers basis, Numbers w, int count)
    void sum_each_series(Numbers out, Numbers terms, Numbers basis, int count, int series)
    void sum_each_block(Numbers out, Numbers terms, Numbers table, int count, int blocks, int stride)
    void sum_in_single_precision(Numbers out, Numbers weights, Numbers table, int count, int blocks)

cdef inline Numbers numbers_of(storage) except NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(storage, &view, PyBUF_SIMPLE)
    cdef Numbers numbers = <Numbers>view.buf
    PyBuffer_Release(&view)
    return numbers

cdef inline Numbers after(Numbers numbers, int count) noexcept:
    return numbers + count

cdef inline object new_storage(int count):
    return PyBytes_FromStringAndSize(NULL, 8 * count)
