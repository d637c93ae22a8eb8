/* One segment of a lone harmonic with a real amplitude, written straight to the output at a run of frequencies. */
#ifndef KERNEL_REAL_H
#define KERNEL_REAL_H

#include "kernel_segment.h"

/* On segments 9 % wide, a power law's terms beyond these are under 1e-8 of it. */
enum { SINGLE_TERMS = 6 };

typedef struct {
    segment carrier;
    double amplitude[TERMS];
    double weights[4]; /* plus and cross, real and imaginary */
} real_segment;

INLINE void double_loop(const real_segment *restrict s, const double *restrict x, int n, double *restrict plus,
                        double *restrict cross)
{
    const double *w = s->weights;
    for (int i = 0; i < n; i++) {
        const double u = x[i] * s->carrier.u_per_x + s->carrier.u_offset;
        const double r = fractional_cycles(&s->carrier, u);
        const double half_sin = r * horner(SIN_DOUBLE, 7, r * r), half_cos = horner(COS_DOUBLE, 8, r * r);
        const double size = horner(s->amplitude, TERMS, u);
        const double twice = 2 * size * half_sin;
        const double re = size - twice * half_sin, im = twice * half_cos;
        plus[2 * i] = w[0] * re - w[1] * im;
        plus[2 * i + 1] = w[0] * im + w[1] * re;
        cross[2 * i] = w[2] * re - w[3] * im;
        cross[2 * i + 1] = w[2] * im + w[3] * re;
    }
}

/* Only the phase needs double precision here, and only until whole cycles are taken off.
 * Two short loops overlap better in the processor than one long one. It serves grids only, with a real weight. */
INLINE void single_loop(const real_segment *restrict s, const double *restrict x, int n, float *restrict plus)
{
    const segment *carrier = &s->carrier;
    float fraction[BLOCK] __attribute__((aligned(64))), amplitude[SINGLE_TERMS];
    for (int i = 0; i < n; i++)
        fraction[i] = (float)fractional_cycles(carrier, x[i] * carrier->u_per_x + carrier->u_offset);
    for (int k = 0; k < SINGLE_TERMS; k++)
        amplitude[k] = (float)(s->weights[0] * s->amplitude[k]);
    for (int i = 0; i < n; i++) {
        const float r = fraction[i];
        const float half_sin = r * horner_single(SIN_SINGLE, 5, r * r), half_cos = horner_single(COS_SINGLE, 5, r * r);
        const float u = i * (float)carrier->u_per_x + (float)carrier->u_offset;
        const float size = horner_single(amplitude, SINGLE_TERMS, u);
        const float twice = 2 * size * half_sin;
        plus[2 * i] = size - twice * half_sin;
        plus[2 * i + 1] = twice * half_cos;
    }
}

#endif
