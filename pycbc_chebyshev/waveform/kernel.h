/* Evaluates the tables of a Harmonic (see harmonic.py). Complex numbers are pairs of reals. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stddef.h>

enum { TERMS = 9, SHAPE_TERMS = 8, MAX_SHAPES = 4 };
enum { WRITE_DOUBLE, ADD_DOUBLE, WRITE_SINGLE, ADD_SINGLE };
enum { BASELINE, AVX2, AVX512 };

typedef struct {
    ptrdiff_t segments, shape_count;
    const double *edges;
    const double *phase;     /* [segments][TERMS], or NULL for none */
    const double *amplitude; /* [segments][TERMS], if shape_count is 0 */
    const double *shapes;    /* [shape_count][segments][SHAPE_TERMS], complex */
    double f_unit;           /* the frequency at y = 1 */
    double phase_scale, phase_offset, phase_slope;
    double weights[MAX_SHAPES][4]; /* plus and cross, real and imaginary */
} harmonic_tables;

int best_instruction_set(void);

/* Bins start to stop - 1. cross may be NULL. */
void kernel_grid(const harmonic_tables *h, int instruction_set, int mode, double delta_f, ptrdiff_t start,
                 ptrdiff_t stop, void *plus, double *cross);

/* Frequencies in any order. Those above f_max give zero. */
void kernel_points(const harmonic_tables *h, int instruction_set, int mode, const double *f, ptrdiff_t n,
                   double f_max, double *plus, double *cross);

#endif
