/* Evaluates the tables of Harmonics (see harmonics.py). Complex numbers are pairs of reals. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stddef.h>

enum { TERMS = 9, SHAPE_TERMS = 8, MAX_SHAPES = 4 };
enum { BASELINE, AVX2, AVX512 };

/* Rows that share a carrier. A count of 0 means one real shape. */
typedef struct {
    ptrdiff_t segments, shape_count;
    const double *edges, *phase, *amplitudes; /* the phase may be NULL */
    double f_unit, f_start, f_end;            /* the frequencies at y = 1, and at the first and the last edge */
    double phase_scale, phase_offset, phase_slope;
    double weights[MAX_SHAPES][4]; /* plus and cross, real and imaginary */
} harmonic_tables;

/* Bins start to stop - 1 of a grid; or, if there are points, those, in any order, with zero above f_max. */
typedef struct {
    ptrdiff_t start, stop;
    double delta_f, f_max;
    const double *points;
    void *plus;
    double *cross; /* may be NULL on a grid, and is so in single precision */
    int single;
} request;

int best_instruction_set(void);

/* One NaN makes both NaN. */
void find_extent(const double *points, ptrdiff_t count, double *lowest, double *highest);

/* Writes the sum of the harmonics. One with a real amplitude must be alone. */
void evaluate(const harmonic_tables *harmonics, int count, const request *wanted, int instruction_set);

#endif
