/* Sums harmonics with complex shapes, a block of frequencies at a time, so that the output is written once.
 * Short loops overlap better in the processor than one long one, so shapes and carriers have their own. */
#ifndef KERNEL_SHAPES_H
#define KERNEL_SHAPES_H

#include <string.h>

#include "kernel_segment.h"

/* A block then fits the first cache. Rows are padded, since addresses 4 kB apart hold each other up. */
enum { SHORT_BLOCK = 256, ROW = SHORT_BLOCK + 8 };
static const double LANE_NUMBERS[] = {0, 1, 2, 3, 4, 5, 6, 7};

/* The four rows are plus and cross, real and imaginary, and `parts` counts those in use. Every `const int` below is
 * passed a constant, so that no test is left inside a loop. */
typedef struct {
    double f[ROW];
    double cycles[ROW], shapes[4][ROW]; /* of the present carrier, and zero between carriers */
    double sums[4][ROW];
    int count, rising;
} __attribute__((aligned(64))) block;

#define EACH(i, count) _Pragma("omp simd") for (int i = 0; i < count; i++)
#define EACH_PART(j, step) _Pragma("GCC unroll 4") for (int j = 0; j < parts; j += step)

INLINE void weigh_shapes(const harmonic_tables *h, ptrdiff_t index, double terms[restrict 4][SHAPE_TERMS],
                         const int parts)
{
    EACH_PART(j, 1) EACH(k, SHAPE_TERMS) terms[j][k] = 0;
    for (ptrdiff_t i = 0; i < h->shape_count; i++) {
        const double *re = h->amplitudes + index * h->stride + 2 * SHAPE_TERMS * i, *im = re + SHAPE_TERMS;
        const double *w = h->weights[i];
        EACH_PART(j, 2) EACH(k, SHAPE_TERMS) {
            terms[j][k] += w[j] * re[k] - w[j + 1] * im[k];
            terms[j + 1][k] += w[j] * im[k] + w[j + 1] * re[k];
        }
    }
}

/* Runs are often a few points long. So this takes whole vectors, and lanes outside the run add nothing. */
INLINE void add_run(const harmonic_tables *h, ptrdiff_t index, block *b, int first, int end, const int has_phase,
                    const int parts, const int lanes)
{
    segment s;
    double terms[4][SHAPE_TERMS] __attribute__((aligned(64)));
    load_segment(h, index, &s);
    weigh_shapes(h, index, terms, parts);
    for (int i = first & -lanes; i < end; i += lanes)
        EACH(lane, lanes) {
            const double place = i + LANE_NUMBERS[lane], any_u = b->f[i + lane] * s.u_per_x + s.u_offset;
            const int inside = (place >= first) & (place < end);
            const double u = inside ? any_u : 0, share = inside ? 1 : 0;
            if (has_phase)
                b->cycles[i + lane] += share * fractional_cycles(&s, u);
            EACH_PART(j, 1) b->shapes[j][i + lane] += share * horner(terms[j], SHAPE_TERMS, u);
        }
}

/* Returns how many of the block's points it has reached. */
INLINE int add_shapes(const harmonic_tables *h, double f_max, block *b, const int parts, const int lanes)
{
    const double top = h->f_end < f_max ? h->f_end : f_max, y_per_hz = 1 / h->f_unit;
    for (int first = 0, end; first < b->count; first = end) {
        end = first + 1;
        if (b->f[first] > top && b->rising)
            return first;
        if (b->f[first] > top)
            continue;
        const ptrdiff_t index = find_segment(h, b->f[first] * y_per_hz);
        const double low = h->edges[index] * h->f_unit, edge = h->edges[index + 1] * h->f_unit;
        const double high = edge < top ? edge : top;
        while (b->rising && end + 8 <= b->count && b->f[end + 7] <= high)
            end += 8;
        while (end < b->count && (b->f[end] > low) & (b->f[end] <= high))
            end++;
        if (h->phase)
            add_run(h, index, b, first, end, 1, parts, lanes);
        else
            add_run(h, index, b, first, end, 0, parts, lanes);
    }
    return b->count;
}

/* Without a phase the carrier is a delay, which neighbours can share. */
INLINE int share_carrier(const harmonic_tables *a, const harmonic_tables *b)
{
    const double delay = a->phase_slope / a->f_unit, other = b->phase_slope / b->f_unit;
    return !a->phase && !b->phase && a->phase_offset == b->phase_offset && fabs(delay - other) <= 1e-14 * fabs(delay);
}

INLINE void turn_by_carrier(const harmonic_tables *h, block *b, int count, const int parts, const int single)
{
    const double delay = h->phase_slope / h->f_unit, offset = h->phase_offset;
    if (!h->phase)
        EACH(i, count) b->cycles[i] = (offset + delay * b->f[i]) - rint(offset + delay * b->f[i]);
    EACH(i, count) {
        const double r = b->cycles[i];
        const float rough = (float)r;
        const double half_sin = single ? rough * horner_single(SIN_SINGLE, 5, rough * rough)
                                       : r * horner(SIN_DOUBLE, 7, r * r);
        const double half_cos = single ? horner_single(COS_SINGLE, 5, rough * rough) : horner(COS_DOUBLE, 8, r * r);
        const double re = 1 - 2 * half_sin * half_sin, im = 2 * half_sin * half_cos;
        EACH_PART(j, 2) {
            b->sums[j][i] += b->shapes[j][i] * re - b->shapes[j + 1][i] * im;
            b->sums[j + 1][i] += b->shapes[j][i] * im + b->shapes[j + 1][i] * re;
            b->shapes[j][i] = b->shapes[j + 1][i] = 0;
        }
        b->cycles[i] = 0;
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
        for (int index = 0, reach = 0; index < count; index++) {
            const harmonic_tables *h = harmonics + index;
            const int reached = add_shapes(h, wanted->f_max, &b, parts, lanes);
            reach = reached > reach ? reached : reach;
            if (index + 1 == count || !share_carrier(h, h + 1)) {
                parts == 2 && wanted->single ? turn_by_carrier(h, &b, reach, 2, 1)
                                             : turn_by_carrier(h, &b, reach, parts, 0);
                reach = 0;
            }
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
