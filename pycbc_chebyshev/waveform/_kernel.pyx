# cython: language_level=3
"""The compiled kernel. It has numpy_kernel's functions; this file checks the arrays and releases the GIL."""

from cpython.buffer cimport (
    PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_SIMPLE, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer,
)
from libc.math cimport INFINITY
from libc.string cimport strcmp

from pycbc_chebyshev.inspiral.pieces cimport Pieces
from pycbc_chebyshev.waveform.harmonic cimport Harmonic


cdef extern from "kernel.h" nogil:
    enum: TERMS, SHAPE_TERMS, MAX_SHAPES

    ctypedef struct harmonic_tables:
        ptrdiff_t segments, shape_count, stride
        const double *edges
        const double *phase
        const double *amplitudes
        double f_unit, f_end, phase_scale, phase_offset, phase_slope
        double weights[MAX_SHAPES][4]

    ctypedef struct request:
        ptrdiff_t start, stop
        double delta_f, f_max
        const double *points
        void *plus
        double *cross
        int single

    int best_instruction_set()
    void find_extent(const double *, ptrdiff_t, double *, double *)
    void evaluate(const harmonic_tables *, int, const request *, int)


cdef enum:
    MAX_HARMONICS = 40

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

    cdef Py_buffer views[3]
    cdef int count

    cdef void *hold(self, array, const char *format, Py_ssize_t length, int flags=0) except NULL:
        cdef Py_buffer *view = &self.views[self.count]
        PyObject_GetBuffer(array, view, flags | PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
        self.count += 1
        if strcmp(view.format, format) != 0 or view.len < length * view.itemsize:
            raise ValueError(f"the kernel needs {length} values of buffer format {format.decode()}")
        return view.buf

    def __dealloc__(self):
        cdef int i
        for i in range(self.count):
            PyBuffer_Release(&self.views[i])


cdef int load(Harmonic harmonic, harmonic_tables *h) except -1:
    cdef Pieces pieces = harmonic.pieces
    cdef int i, terms = 2 * SHAPE_TERMS * pieces.shape_count or TERMS
    cdef Py_ssize_t reach = max(
        pieces.edges_at + pieces.segments + 1,
        pieces.phase_at + TERMS * pieces.segments,
        pieces.amplitudes_at + pieces.stride * (pieces.segments - 1) + terms,
    )
    cdef Py_buffer view
    PyObject_GetBuffer(pieces.storage, &view, PyBUF_SIMPLE)
    cdef const double *numbers = <double *>view.buf
    cdef Py_ssize_t length = view.len // sizeof(double)
    PyBuffer_Release(&view)
    if pieces.shape_count > MAX_SHAPES or reach > length:
        raise ValueError(f"the kernel needs at most {MAX_SHAPES} shapes, within their array")
    h.segments, h.shape_count, h.stride = pieces.segments, pieces.shape_count, pieces.stride
    h.edges, h.amplitudes = numbers + pieces.edges_at, numbers + pieces.amplitudes_at
    h.phase = numbers + pieces.phase_at if pieces.phase_at >= 0 else NULL
    h.f_end, h.f_unit = harmonic.f_end, harmonic.f_end / h.edges[h.segments]
    h.phase_scale, h.phase_offset, h.phase_slope = harmonic.phase_scale, harmonic.phase_offset, harmonic.phase_slope
    for i in range(MAX_SHAPES):
        h.weights[i][:] = [harmonic.plus[i].real, harmonic.plus[i].imag, harmonic.cross[i].real, harmonic.cross[i].imag]
    return 0


cdef int run(list harmonics, request *wanted, plus, cross) except -1:
    cdef Buffers buffers = Buffers()
    cdef harmonic_tables tables[MAX_HARMONICS]
    cdef int i, count = len(harmonics)
    if not 0 < count <= MAX_HARMONICS:
        raise ValueError(f"the kernel needs 1 to {MAX_HARMONICS} harmonics")
    for i in range(count):
        load(harmonics[i], &tables[i])
        if count > 1 and not tables[i].shape_count:
            raise ValueError("the kernel needs a harmonic with a real amplitude to be alone")
    wanted.plus = buffers.hold(plus, b"Zf" if wanted.single else b"Zd", wanted.stop, PyBUF_WRITABLE)
    wanted.cross = NULL if cross is None else <double *>buffers.hold(cross, "Zd", wanted.stop, PyBUF_WRITABLE)
    with nogil:
        evaluate(tables, count, wanted, selected)
    return 0


def evaluate_grid(list harmonics, double delta_f, Py_ssize_t start, Py_ssize_t stop, plus, cross):
    cdef request wanted = request(start, stop, delta_f, INFINITY, NULL, NULL, NULL, plus.itemsize == 8)
    if start < 0 or wanted.single and cross is not None:
        raise ValueError("bins start at 0, and single precision only has the plus polarisation")
    run(harmonics, &wanted, plus, cross)


def evaluate_points(list harmonics, frequencies, double f_max, plus, cross not None):
    cdef Buffers buffers = Buffers()
    cdef request wanted = request(0, len(frequencies), 0, f_max, NULL, NULL, NULL, False)
    wanted.points = <double *>buffers.hold(frequencies, "d", wanted.stop)
    run(harmonics, &wanted, plus, cross)


def extent(frequencies):
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t count = len(frequencies)
    cdef const double *f = <double *>buffers.hold(frequencies, "d", count)
    cdef double lowest, highest
    find_extent(f, count, &lowest, &highest)
    return lowest, highest
