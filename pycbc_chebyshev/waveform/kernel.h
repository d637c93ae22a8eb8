/* Evaluates the tables of a Harmonic (see harmonic.py). Complex numbers are pairs of reals. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stddef.h>

enum { TERMS = 9 };
enum { WRITE_DOUBLE, ADD_DOUBLE, WRITE_SINGLE };
enum { BASELINE, AVX2, AVX512 };

typedef struct {
    ptrdiff_t segments;
    const double *edges, *phase, *amplitude;
    const double *shapes; /* [4][segments][TERMS], or NULL */
    double f_end, phase_scale, phase_offset;
    double weights[4];
} harmonic_tables;

int best_instruction_set(void);

/* Bins start to stop - 1. cross may be NULL. */
void kernel_grid(const harmonic_tables *h, int instruction_set, int mode, double delta_f, ptrdiff_t start,
                 ptrdiff_t stop, void *plus, double *cross);

/* Frequencies in any order. Those above f_max give zero. */
void kernel_points(const harmonic_tables *h, int instruction_set, int mode, const double *f, ptrdiff_t n,
                   double f_max, double *plus, double *cross);

#endif
