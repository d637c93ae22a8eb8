/* What the loops share: finding a segment, its phase, and polynomials. The compiler vectorises all of it. */
#ifndef KERNEL_SEGMENT_H
#define KERNEL_SEGMENT_H

#include <math.h>

#include "kernel.h"

#define INLINE static inline __attribute__((always_inline))

enum { BLOCK = 512 };

typedef struct {
    double u_per_x, u_offset; /* x is the frequency, or a bin's place in its block */
    double cycles[TERMS];
} segment;

/* sin(pi r) / r and cos(pi r) as polynomials in r^2: Chebyshev fits on |r| <= 1/2. */
static const double SIN_DOUBLE[] = {
    3.141592653589636, -5.167712779988138, 2.5501640359146416, -0.599264434062856, 0.08214479560514781,
    -0.007364008675462431, 0.0004474962396281106};
static const double COS_DOUBLE[] = {
    0.9999999999999977, -4.934802200543556, 4.058712126326478, -1.3352627660422343, 0.2353305869214637,
    -0.025806524718063883, 0.0019278510008007288, -0.00010039657354354858};
static const float SIN_SINGLE[] = {
    3.14159264f, -5.16771008f, 2.55007739f, -0.598290411f, 0.0776559122f};
static const float COS_SINGLE[] = {
    0.999999953f, -4.9347928f, 4.05841079f, -1.33187297f, 0.219682424f};

#define DEFINE_HORNER(name, real)                   \
    INLINE real name(const real *c, int n, real x)  \
    {                                               \
        real value = c[n - 1];                      \
        _Pragma("GCC unroll 16")                    \
        for (int k = n - 2; k >= 0; k--)            \
            value = value * x + c[k];               \
        return value;                               \
    }
DEFINE_HORNER(horner, double)
DEFINE_HORNER(horner_single, float)

INLINE double fractional_cycles(const segment *s, double u)
{
    const double cycles = horner(s->cycles, TERMS, u);
    return cycles - rint(cycles);
}

/* The segment that holds y, or the nearest one. Branch-free, since shuffled points defeat prediction. */
INLINE ptrdiff_t find_segment(const harmonic_tables *h, double y)
{
    ptrdiff_t first = 0;
    for (ptrdiff_t count = h->segments; count > 1; count -= count / 2)
        first += h->edges[first + count / 2] < y ? count / 2 : 0;
    return first;
}

INLINE void load_segment(const harmonic_tables *h, ptrdiff_t index, segment *s)
{
    const double low = h->edges[index], high = h->edges[index + 1];
    s->u_per_x = 2 / ((high - low) * h->f_unit);
    s->u_offset = -(high + low) / (high - low);
    for (int k = 0; k < TERMS; k++)
        s->cycles[k] = h->phase ? h->phase_scale * h->phase[index * TERMS + k] : 0;
    s->cycles[0] += h->phase_offset + h->phase_slope * (high + low) / 2;
    s->cycles[1] += h->phase_slope * (high - low) / 2;
}

#endif
