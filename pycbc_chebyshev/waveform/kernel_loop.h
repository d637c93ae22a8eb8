/* The inner loop: one segment of a Harmonic (see harmonic.py) at a run of frequencies.
 * It is plain C that the compiler vectorises; kernel.c compiles it once for each instruction set. */
#ifndef KERNEL_LOOP_H
#define KERNEL_LOOP_H

#include <math.h>

#include "kernel.h"

#define INLINE static inline __attribute__((always_inline))

typedef struct {
    double u_per_hz, u_offset;
    double cycles[TERMS], amplitude[TERMS];
    double weights[4];       /* plus and cross, real and imaginary */
    double shapes[4][TERMS]; /* likewise, times the weights */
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

INLINE double clamped_root(double x)
{
    return sqrt(x > 0 ? x : 0);
}

INLINE void double_loop(const segment *restrict s, const double *restrict f, int n, double *restrict plus,
                        double *restrict cross, const int shaped, const int add)
{
    for (int i = 0; i < n; i++) {
        const double u = f[i] * s->u_per_hz + s->u_offset;
        const double r = fractional_cycles(s, u);
        const double half_sin = r * horner(SIN_DOUBLE, 7, r * r), half_cos = horner(COS_DOUBLE, 8, r * r);
        const double tabulated = horner(s->amplitude, TERMS, u);
        const double size = shaped ? clamped_root(tabulated) : tabulated;
        const double twice = 2 * size * half_sin;
        const double re = size - twice * half_sin, im = twice * half_cos;
        double w[4];
        _Pragma("GCC unroll 4")
        for (int j = 0; j < 4; j++)
            w[j] = shaped ? horner(s->shapes[j], TERMS, u) : s->weights[j];
        const double h[4] = {w[0] * re - w[1] * im, w[0] * im + w[1] * re, w[2] * re - w[3] * im, w[2] * im + w[3] * re};
        plus[2 * i] = add ? plus[2 * i] + h[0] : h[0];
        plus[2 * i + 1] = add ? plus[2 * i + 1] + h[1] : h[1];
        cross[2 * i] = add ? cross[2 * i] + h[2] : h[2];
        cross[2 * i + 1] = add ? cross[2 * i + 1] + h[3] : h[3];
    }
}

/* Only the phase needs double precision here, and only until whole cycles are taken off. */
INLINE void single_loop(const segment *restrict s, const double *restrict f, int n, float *restrict plus,
                        const int shaped)
{
    float amplitude[TERMS];
    for (int k = 0; k < TERMS; k++)
        amplitude[k] = shaped ? 0 : (float)s->amplitude[k];
    for (int i = 0; i < n; i++) {
        const double u = f[i] * s->u_per_hz + s->u_offset;
        const float r = (float)fractional_cycles(s, u);
        const float half_sin = r * horner_single(SIN_SINGLE, 5, r * r), half_cos = horner_single(COS_SINGLE, 5, r * r);
        const float size = shaped ? 1 : horner_single(amplitude, TERMS, (float)u);
        const float twice = 2 * size * half_sin;
        const float re = size - twice * half_sin, im = twice * half_cos;
        /* Taken apart, the root and the shape can leave the range of a float. */
        const double root = shaped ? clamped_root(horner(s->amplitude, TERMS, u)) : 0;
        const float w_re = (float)(shaped ? root * horner(s->shapes[0], TERMS, u) : s->weights[0]);
        const float w_im = (float)(shaped ? root * horner(s->shapes[1], TERMS, u) : s->weights[1]);
        plus[2 * i] = w_re * re - w_im * im;
        plus[2 * i + 1] = w_re * im + w_im * re;
    }
}

/* Each branch passes constants, so that no test is left inside a loop. */
INLINE void run_loop(const segment *s, const double *f, int n, void *plus, double *cross, int shaped, int mode)
{
    if (mode == WRITE_SINGLE)
        shaped ? single_loop(s, f, n, plus, 1) : single_loop(s, f, n, plus, 0);
    else if (mode == ADD_DOUBLE)
        shaped ? double_loop(s, f, n, plus, cross, 1, 1) : double_loop(s, f, n, plus, cross, 0, 1);
    else
        shaped ? double_loop(s, f, n, plus, cross, 1, 0) : double_loop(s, f, n, plus, cross, 0, 0);
}

#endif
