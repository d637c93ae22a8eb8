# cython: language_level=3
"""The compiled kernel. It has numpy_kernel's functions; this file checks the arrays and releases the GIL."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from libc.string cimport strcmp


cdef extern from "kernel.h" nogil:
    enum: TERMS, SHAPE_TERMS, MAX_SHAPES, WRITE_DOUBLE, ADD_DOUBLE, WRITE_SINGLE, ADD_SINGLE

    ctypedef struct harmonic_tables:
        ptrdiff_t segments, shape_count
        const double *edges
        const double *phase
        const double *amplitude
        const double *shapes
        double f_unit, phase_scale, phase_offset, phase_slope
        double weights[MAX_SHAPES][4]

    int best_instruction_set()
    void kernel_grid(const harmonic_tables *, int, int, double, ptrdiff_t, ptrdiff_t, void *, double *)
    void kernel_points(const harmonic_tables *, int, int, const double *, ptrdiff_t, double, double *, double *)


INSTRUCTION_SETS = ("baseline", "AVX2", "AVX-512")[: best_instruction_set() + 1]
cdef int selected = best_instruction_set()


def instruction_set():
    return INSTRUCTION_SETS[selected]


def select_instruction_set(name):
    """Use one of INSTRUCTION_SETS, those this processor has, so that tests can reach them all."""
    global selected
    selected = INSTRUCTION_SETS.index(name)


cdef class Buffers:
    """Holds arrays for the length of one call. Typed memoryviews would cost a microsecond each."""

    cdef Py_buffer views[7]
    cdef int count

    cdef void *hold(self, array, const char *format, Py_ssize_t length, int flags=0) except NULL:
        cdef Py_buffer *view = &self.views[self.count]
        PyObject_GetBuffer(array, view, flags | PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
        self.count += 1
        if strcmp(view.format, format) != 0 or view.len < length * view.itemsize:
            raise ValueError(f"the kernel needs {length} values of buffer format {format.decode()}")
        return view.buf

    cdef int load(self, harmonic, harmonic_tables *h) except -1:
        cdef double f_end
        cdef double complex plus, cross
        cdef Py_ssize_t i, count
        f_end, edges, phase, h.phase_scale, h.phase_offset, h.phase_slope, amplitudes, weights = tuple(harmonic)
        h.segments, count = max(len(edges) - 1, 1), len(weights)
        if not 1 <= count <= MAX_SHAPES:
            raise ValueError(f"the kernel needs 1 to {MAX_SHAPES} pairs of weights")
        h.edges = <double *>self.hold(edges, "d", h.segments + 1)
        h.f_unit = f_end / h.edges[h.segments]
        h.phase = NULL if phase is None else <double *>self.hold(phase, "d", h.segments * TERMS)
        h.shape_count = count if amplitudes.ndim == 3 else 0
        if h.shape_count:
            h.shapes = <double *>self.hold(amplitudes, "Zd", count * h.segments * SHAPE_TERMS)
        else:
            h.amplitude = <double *>self.hold(amplitudes, "d", h.segments * TERMS)
        for i in range(count):
            plus, cross = weights[i]
            h.weights[i][:] = [plus.real, plus.imag, cross.real, cross.imag]
        return 0

    def __dealloc__(self):
        cdef int i
        for i in range(self.count):
            PyBuffer_Release(&self.views[i])


def evaluate_grid(harmonic, double delta_f, Py_ssize_t start, Py_ssize_t stop, plus, cross, bint add):
    cdef Buffers buffers = Buffers()
    cdef harmonic_tables h
    cdef bint single = plus.itemsize == 8
    if start < 0 or single and cross is not None:
        raise ValueError("bins start at 0, and single precision only has the plus polarisation")
    buffers.load(harmonic, &h)
    cdef int mode = (ADD_SINGLE if add else WRITE_SINGLE) if single else (ADD_DOUBLE if add else WRITE_DOUBLE)
    cdef void *plus_data = buffers.hold(plus, b"Zf" if single else b"Zd", stop, PyBUF_WRITABLE)
    cdef void *cross_data = NULL if cross is None else buffers.hold(cross, "Zd", stop, PyBUF_WRITABLE)
    with nogil:
        kernel_grid(&h, selected, mode, delta_f, start, stop, plus_data, <double *>cross_data)


def evaluate_points(harmonic, frequencies, double f_max, plus, cross, bint add):
    cdef Buffers buffers = Buffers()
    cdef harmonic_tables h
    cdef Py_ssize_t n = len(frequencies)
    buffers.load(harmonic, &h)
    cdef double *f = <double *>buffers.hold(frequencies, "d", n)
    cdef double *plus_data = <double *>buffers.hold(plus, "Zd", n, PyBUF_WRITABLE)
    cdef double *cross_data = <double *>buffers.hold(cross, "Zd", n, PyBUF_WRITABLE)
    with nogil:
        kernel_points(&h, selected, ADD_DOUBLE if add else WRITE_DOUBLE, f, n, f_max, plus_data, cross_data)
