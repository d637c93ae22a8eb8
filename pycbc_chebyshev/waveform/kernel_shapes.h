/* Sums harmonics with complex shapes, a block of frequencies at a time, so that the output is written once. */
#ifndef KERNEL_SHAPES_H
#define KERNEL_SHAPES_H

#include <string.h>

#include "kernel_segment.h"

#define EACH_LANE _Pragma("omp simd") for (int lane = 0; lane < LANES; lane++)
enum { LANES = 8 };
static const double LANE_NUMBERS[] = {0, 1, 2, 3, 4, 5, 6, 7};

typedef struct {
    double f[BLOCK];       /* padded to whole vectors */
    double sums[4][BLOCK]; /* plus and cross, real and imaginary */
    int count, rising;
} __attribute__((aligned(64))) block;

/* The weighted sums of a segment's shapes, in the order of block.sums. */
INLINE void load_shapes(const harmonic_tables *h, ptrdiff_t index, double shapes[restrict 4][SHAPE_TERMS])
{
    for (int j = 0; j < 4; j++)
        EACH_LANE shapes[j][lane] = 0;
    for (ptrdiff_t i = 0; i < h->shape_count; i++) {
        const double *re = h->amplitudes + index * h->stride + 2 * SHAPE_TERMS * i, *im = re + SHAPE_TERMS;
        const double *w = h->weights[i];
        for (int j = 0; j < 4; j += 2)
            EACH_LANE {
                shapes[j][lane] += w[j] * re[lane] - w[j + 1] * im[lane];
                shapes[j + 1][lane] += w[j] * im[lane] + w[j + 1] * re[lane];
            }
    }
}

/* Runs are often a few points long. So this takes whole vectors, and lanes outside low < f <= high add nothing. */
INLINE void add_run(const harmonic_tables *h, ptrdiff_t index, block *b, int first, int end, const int parts)
{
    segment s;
    double shapes[4][SHAPE_TERMS] __attribute__((aligned(64)));
    load_segment(h, index, &s);
    load_shapes(h, index, shapes);
    for (int i = first & -LANES; i < end; i += LANES) {
        EACH_LANE {
            const double place = i + LANE_NUMBERS[lane];
            const int inside = (place >= first) & (place < end);
            const double u = inside ? b->f[i + lane] * s.u_per_x + s.u_offset : 0;
            const double r = fractional_cycles(&s, u);
            const double half_sin = r * horner(SIN_DOUBLE, 7, r * r), half_cos = horner(COS_DOUBLE, 8, r * r);
            const double size = inside ? 1 : 0, twice = 2 * size * half_sin;
            const double re = size - twice * half_sin, im = twice * half_cos;
            _Pragma("GCC unroll 2")
            for (int j = 0; j < parts; j += 2) {
                const double w_re = horner(shapes[j], SHAPE_TERMS, u), w_im = horner(shapes[j + 1], SHAPE_TERMS, u);
                b->sums[j][i + lane] = b->sums[j][i + lane] + w_re * re - w_im * im;
                b->sums[j + 1][i + lane] = b->sums[j + 1][i + lane] + w_re * im + w_im * re;
            }
        }
    }
}

INLINE void add_harmonic(const harmonic_tables *h, double f_max, block *b, const int parts)
{
    const double top = fmin(f_max, h->f_end), y_per_hz = 1 / h->f_unit;
    for (int first = 0, end; first < b->count; first = end) {
        end = first + 1;
        if (b->f[first] > top) {
            end = b->rising ? b->count : end;
            continue;
        }
        const ptrdiff_t index = find_segment(h, b->f[first] * y_per_hz);
        const double low = h->edges[index] * h->f_unit, edge = h->edges[index + 1] * h->f_unit;
        const double high = edge < top ? edge : top;
        while (b->rising && end + LANES <= b->count && b->f[end + LANES - 1] <= high)
            end += LANES;
        while (end < b->count && (b->f[end] > low) & (b->f[end] <= high))
            end++;
        add_run(h, index, b, first, end, parts);
    }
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
        for (int i = 0; i < count; i++)
            b->f[i] = (bin + i) * delta_f;
    }
    b->rising = !falls;
    for (int i = count; i % LANES; i++)
        b->f[i] = 0;
}

#define INTERLEAVE(real, out, re, im, count) \
    for (int i = 0; i < count; i++)          \
        ((real *)(out))[2 * i] = (real)re[i], ((real *)(out))[2 * i + 1] = (real)im[i]

INLINE void sum_shaped(const harmonic_tables *harmonics, int count, const request *wanted)
{
    block b;
    for (ptrdiff_t first = wanted->start; first < wanted->stop; first += BLOCK) {
        const int n = b.count = wanted->stop - first < BLOCK ? (int)(wanted->stop - first) : BLOCK;
        fill_frequencies(wanted, first, &b);
        memset(b.sums, 0, wanted->cross ? sizeof b.sums : sizeof b.sums / 2);
        /* Each branch passes a constant, so that no test is left inside a loop. */
        for (int i = 0; i < count; i++)
            wanted->cross ? add_harmonic(harmonics + i, wanted->f_max, &b, 4) : add_harmonic(harmonics + i, wanted->f_max, &b, 2);
        if (wanted->single)
            INTERLEAVE(float, (float *)wanted->plus + 2 * first, b.sums[0], b.sums[1], n);
        else
            INTERLEAVE(double, (double *)wanted->plus + 2 * first, b.sums[0], b.sums[1], n);
        if (wanted->cross)
            INTERLEAVE(double, wanted->cross + 2 * first, b.sums[2], b.sums[3], n);
    }
}

#endif
