/* Sums harmonics with complex shapes, a block of frequencies at a time, so that the output is written once.
 * Short loops overlap better in the processor than one long one, so shapes and carriers have their own. */
#ifndef KERNEL_SHAPES_H
#define KERNEL_SHAPES_H

#include <string.h>

#include "kernel_segment.h"

/* A block then fits the first cache. Rows are padded, since addresses 4 kB apart hold each other up. */
enum { SHORT_BLOCK = 256, ROW = SHORT_BLOCK + 16 };

/* Four rows are plus and cross, real and imaginary, and `parts` counts those in use. Every `const int` below is
 * passed a constant, so that no test is left inside a loop. */
typedef struct {
    double f[ROW], sums[4][ROW];
    double phase[ROW], shapes[4][ROW], carrier[2][ROW]; /* of the present harmonic */
    int count, rising;
} __attribute__((aligned(64))) block;

#define EACH(i, count) _Pragma("omp simd") for (int i = 0; i < count; i++)
#define EACH_PART(j, step) _Pragma("GCC unroll 4") for (int j = 0; j < parts; j += step)
/* Runs are often a few points long. So loops take whole vectors, and overshoot into what is written next or unused. */
#define EACH_POINT(i, first, end)                           \
    for (int vector = first; vector < end; vector += lanes) \
        _Pragma("omp simd") for (int i = vector; i < vector + lanes; i++)

INLINE void weigh_shapes(const harmonic_tables *h, const double *shapes, double terms[restrict 4][SHAPE_TERMS],
                         const int parts)
{
    EACH_PART(j, 1) EACH(k, SHAPE_TERMS) terms[j][k] = 0;
    for (ptrdiff_t i = 0; i < h->shape_count; i++) {
        const double *z = shapes + 2 * SHAPE_TERMS * h->segments * i, *w = h->weights[i];
        EACH_PART(j, 2) EACH(k, SHAPE_TERMS) {
            terms[j][k] += w[j] * z[2 * k] - w[j + 1] * z[2 * k + 1];
            terms[j + 1][k] += w[j] * z[2 * k + 1] + w[j + 1] * z[2 * k];
        }
    }
}

INLINE void fill_run(const double *restrict phase, const double *restrict terms, double u_per_hz, double u_offset,
                     block *restrict b, int first, int end, const int parts, const int lanes)
{
    if (phase)
        EACH_POINT(i, first, end) b->phase[i] = horner(phase, TERMS, b->f[i] * u_per_hz + u_offset);
    EACH_POINT(i, first, end) {
        const double u = b->f[i] * u_per_hz + u_offset;
        EACH_PART(j, 1) b->shapes[j][i] = horner(terms + SHAPE_TERMS * j, SHAPE_TERMS, u);
    }
}

INLINE void clear_vector(block *b, int first, const int lanes)
{
    EACH_POINT(i, first, first + 1)
        b->phase[i] = b->shapes[0][i] = b->shapes[1][i] = b->shapes[2][i] = b->shapes[3][i] = 0;
}

/* Returns how many of the block's points it has reached. A lone shape is weighted later, which halves its work. */
INLINE int fill_shapes(const harmonic_tables *h, double f_max, block *b, const int parts, const int lanes)
{
    const double top = h->f_end < f_max ? h->f_end : f_max, y_per_hz = 1 / h->f_unit;
    int first = 0;
    ptrdiff_t index = 0;
    for (int end; first < b->count && !(b->rising && b->f[first] > top); first = end) {
        end = first + 1;
        if (b->f[first] > top || b->f[first] < h->f_start) {
            clear_vector(b, first, lanes);
            continue;
        }
        if (b->rising && first)
            while (index < h->segments - 1 && h->edges[index + 1] * h->f_unit < b->f[first])
                index++;
        else
            index = find_segment(h, b->f[first] * y_per_hz);
        const double low = h->edges[index] * h->f_unit, edge = h->edges[index + 1] * h->f_unit;
        const double high = edge < top ? edge : top, u_per_hz = 2 / (edge - low), u_offset = -1 - low * u_per_hz;
        while (b->rising && end + 8 <= b->count && b->f[end + 7] <= high)
            end += 8;
        while (end < b->count && (b->f[end] > low) & (b->f[end] <= high))
            end++;
        const double *phase = h->phase ? h->phase + index * TERMS : NULL;
        const double *shapes = h->amplitudes + index * 2 * SHAPE_TERMS;
        double terms[4][SHAPE_TERMS] __attribute__((aligned(64)));
        if (h->shape_count == 1) {
            EACH(k, SHAPE_TERMS) terms[0][k] = shapes[2 * k], terms[1][k] = shapes[2 * k + 1];
            fill_run(phase, (const double *)terms, u_per_hz, u_offset, b, first, end, 2, lanes);
        } else {
            weigh_shapes(h, shapes, terms, parts);
            fill_run(phase, (const double *)terms, u_per_hz, u_offset, b, first, end, parts, lanes);
        }
    }
    clear_vector(b, first, lanes);
    return first;
}

/* Without a phase the carrier is a delay, which neighbours can share. */
INLINE int share_carrier(const harmonic_tables *a, const harmonic_tables *b)
{
    const double delay = a->phase_slope / a->f_unit, other = b->phase_slope / b->f_unit;
    return !a->phase && !b->phase && a->phase_offset == b->phase_offset && fabs(delay - other) <= 1e-14 * fabs(delay);
}

INLINE void fill_carrier(const harmonic_tables *h, block *b, int first, int end, const int single, const int lanes)
{
    const double scale = h->phase ? h->phase_scale : 0, delay = h->phase_slope / h->f_unit, offset = h->phase_offset;
    EACH_POINT(i, first, end) {
        const double cycles = scale * b->phase[i] + (offset + delay * b->f[i]), r = cycles - rint(cycles);
        const float rough = (float)r;
        const double half_sin = single ? rough * horner_single(SIN_SINGLE, 5, rough * rough)
                                       : r * horner(SIN_DOUBLE, 7, r * r);
        const double half_cos = single ? horner_single(COS_SINGLE, 5, rough * rough) : horner(COS_DOUBLE, 8, r * r);
        b->carrier[0][i] = 1 - 2 * half_sin * half_sin;
        b->carrier[1][i] = 2 * half_sin * half_cos;
    }
}

INLINE void add_product(block *b, int j, int i, double re, double im, double other_re, double other_im)
{
    b->sums[j][i] = b->sums[j][i] + re * other_re - im * other_im;
    b->sums[j + 1][i] = b->sums[j + 1][i] + re * other_im + im * other_re;
}

INLINE void add_harmonic(const harmonic_tables *restrict h, block *restrict b, int end, const int parts,
                         const int lanes)
{
    const double *w = h->weights[0], *cos = b->carrier[0], *sin = b->carrier[1];
    if (h->shape_count == 1)
        EACH_POINT(i, 0, end) {
            const double re = b->shapes[0][i] * cos[i] - b->shapes[1][i] * sin[i];
            const double im = b->shapes[0][i] * sin[i] + b->shapes[1][i] * cos[i];
            EACH_PART(j, 2) add_product(b, j, i, re, im, w[j], w[j + 1]);
        }
    else
        EACH_POINT(i, 0, end)
            EACH_PART(j, 2) add_product(b, j, i, b->shapes[j][i], b->shapes[j + 1][i], cos[i], sin[i]);
}

INLINE void fill_frequencies(const request *wanted, ptrdiff_t first, block *b)
{
    const int count = b->count;
    int falls = 0;
    if (wanted->points) {
        const double *points = wanted->points + first;
        memcpy(b->f, points, count * sizeof(double));
        for (int i = 1; i < count; i++)
            falls |= points[i] < points[i - 1];
    } else {
        const double bin = first, delta_f = wanted->delta_f;
        EACH(i, count) b->f[i] = (bin + i) * delta_f;
    }
    b->rising = !falls;
}

#define MOVE_OUT(out, re, im) \
    EACH(i, b.count) (out)[2 * (first + i)] = re[i], (out)[2 * (first + i) + 1] = im[i], re[i] = im[i] = 0

INLINE void sum_shaped(const harmonic_tables *harmonics, int count, const request *wanted, const int parts,
                       const int lanes)
{
    block b = {0};
    for (ptrdiff_t first = wanted->start; first < wanted->stop; first += SHORT_BLOCK) {
        b.count = wanted->stop - first < SHORT_BLOCK ? (int)(wanted->stop - first) : SHORT_BLOCK;
        fill_frequencies(wanted, first, &b);
        /* `turned` counts the points at which the block holds this harmonic's carrier. */
        for (int index = 0, turned = 0; index < count; index++) {
            const harmonic_tables *h = harmonics + index;
            const int reached = fill_shapes(h, wanted->f_max, &b, parts, lanes);
            turned = index && share_carrier(h - 1, h) ? turned & -lanes : 0;
            parts == 2 && wanted->single ? fill_carrier(h, &b, turned, reached, 1, 2 * lanes)
                                         : fill_carrier(h, &b, turned, reached, 0, lanes);
            turned = reached > turned ? reached : turned;
            add_harmonic(h, &b, reached, parts, lanes);
        }
        if (wanted->single)
            MOVE_OUT((float *)wanted->plus, b.sums[0], b.sums[1]);
        else
            MOVE_OUT((double *)wanted->plus, b.sums[0], b.sums[1]);
        if (parts == 4)
            MOVE_OUT(wanted->cross, b.sums[2], b.sums[3]);
    }
}

#endif
