/* The inner loop: one segment of a Harmonic (see harmonic.py) at a run of frequencies.
 * It is plain C that the compiler vectorises; kernel.c compiles it once for each instruction set. */
#ifndef KERNEL_LOOP_H
#define KERNEL_LOOP_H

#include <math.h>

#include "kernel.h"

#define INLINE static inline __attribute__((always_inline))

/* On segments 9 % wide, a power law's terms beyond SINGLE_TERMS are under 1e-8 of it. */
enum { BLOCK = 512, SINGLE_TERMS = 6 };

typedef struct {
    double u_per_x, u_offset; /* x is the frequency, or on a grid the bin's place in its block */
    double cycles[TERMS], amplitude[TERMS];
    double weights[4];             /* plus and cross, real and imaginary */
    double shapes[4][SHAPE_TERMS]; /* likewise: the weighted sums, which stand for amplitude and weights */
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

INLINE void double_loop(const segment *restrict s, const double *restrict x, int n, double *restrict plus,
                        double *restrict cross, const int shaped, const int add)
{
    for (int i = 0; i < n; i++) {
        const double u = x[i] * s->u_per_x + s->u_offset;
        const double r = fractional_cycles(s, u);
        const double half_sin = r * horner(SIN_DOUBLE, 7, r * r), half_cos = horner(COS_DOUBLE, 8, r * r);
        const double size = shaped ? 1 : horner(s->amplitude, TERMS, u);
        const double twice = 2 * size * half_sin;
        const double re = size - twice * half_sin, im = twice * half_cos;
        double w[4];
        _Pragma("GCC unroll 4")
        for (int j = 0; j < 4; j++)
            w[j] = shaped ? horner(s->shapes[j], SHAPE_TERMS, u) : s->weights[j];
        const double h[4] = {w[0] * re - w[1] * im, w[0] * im + w[1] * re, w[2] * re - w[3] * im, w[2] * im + w[3] * re};
        plus[2 * i] = add ? plus[2 * i] + h[0] : h[0];
        plus[2 * i + 1] = add ? plus[2 * i + 1] + h[1] : h[1];
        cross[2 * i] = add ? cross[2 * i] + h[2] : h[2];
        cross[2 * i + 1] = add ? cross[2 * i + 1] + h[3] : h[3];
    }
}

/* Only the phase needs double precision here, and only until whole cycles are taken off.
 * Two short loops overlap better in the processor than one long one. It serves grids only, with a real weight. */
INLINE void single_loop(const segment *restrict s, const double *restrict x, int n, float *restrict plus,
                        const int shaped, const int add)
{
    float fraction[BLOCK] __attribute__((aligned(64))), amplitude[SINGLE_TERMS];
    for (int i = 0; i < n; i++)
        fraction[i] = (float)fractional_cycles(s, x[i] * s->u_per_x + s->u_offset);
    for (int k = 0; k < SINGLE_TERMS; k++)
        amplitude[k] = shaped ? 0 : (float)(s->weights[0] * s->amplitude[k]);
    for (int i = 0; i < n; i++) {
        const double u = x[i] * s->u_per_x + s->u_offset;
        const float r = fraction[i];
        const float half_sin = r * horner_single(SIN_SINGLE, 5, r * r), half_cos = horner_single(COS_SINGLE, 5, r * r);
        const float size = shaped ? 1 : horner_single(amplitude, SINGLE_TERMS, i * (float)s->u_per_x + (float)s->u_offset);
        const float twice = 2 * size * half_sin;
        const float re = size - twice * half_sin, im = twice * half_cos;
        const float w_re = shaped ? (float)horner(s->shapes[0], SHAPE_TERMS, u) : 0;
        const float w_im = shaped ? (float)horner(s->shapes[1], SHAPE_TERMS, u) : 0;
        const float h[2] = {shaped ? w_re * re - w_im * im : re, shaped ? w_re * im + w_im * re : im};
        plus[2 * i] = add ? plus[2 * i] + h[0] : h[0];
        plus[2 * i + 1] = add ? plus[2 * i + 1] + h[1] : h[1];
    }
}

/* Each branch passes constants, so that no test is left inside a loop. */
INLINE void run_loop(const segment *s, const double *x, int n, void *plus, double *cross, int shaped, int mode)
{
    if (mode == WRITE_SINGLE)
        shaped ? single_loop(s, x, n, plus, 1, 0) : single_loop(s, x, n, plus, 0, 0);
    else if (mode == ADD_SINGLE)
        shaped ? single_loop(s, x, n, plus, 1, 1) : single_loop(s, x, n, plus, 0, 1);
    else if (mode == ADD_DOUBLE)
        shaped ? double_loop(s, x, n, plus, cross, 1, 1) : double_loop(s, x, n, plus, cross, 0, 1);
    else
        shaped ? double_loop(s, x, n, plus, cross, 1, 0) : double_loop(s, x, n, plus, cross, 0, 0);
}

#endif
