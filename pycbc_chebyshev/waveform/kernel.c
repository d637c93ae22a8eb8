/* Splits frequencies into runs that share a segment, and picks the instruction set at run time. */
#include <string.h>

#include "kernel_loop.h"

typedef void loop_function(const segment *, const double *, int, void *, double *, int, int);

#define DEFINE_LOOP(name, target)                                                                                    \
    target static void name(const segment *s, const double *x, int n, void *plus, double *cross, int shaped, int mode) \
    {                                                                                                                \
        run_loop(s, x, n, plus, cross, shaped, mode);                                                                \
    }

DEFINE_LOOP(baseline_loop, )

#ifdef __x86_64__
DEFINE_LOOP(avx2_loop, __attribute__((target("avx2,fma"))))
DEFINE_LOOP(avx512_loop, __attribute__((target("avx512f,avx512dq,avx512vl,avx2,fma"))))
static loop_function *const LOOPS[] = {baseline_loop, avx2_loop, avx512_loop};

int best_instruction_set(void)
{
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return BASELINE;
    const int avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512vl");
    return avx512 ? AVX512 : AVX2;
}
#else
static loop_function *const LOOPS[] = {baseline_loop};

int best_instruction_set(void)
{
    return BASELINE;
}
#endif

/* The segment that holds y, or the nearest one. Branch-free, since shuffled points defeat prediction. */
static ptrdiff_t find_segment(const harmonic_tables *h, double y)
{
    ptrdiff_t first = 0;
    for (ptrdiff_t count = h->segments; count > 1; count -= count / 2)
        first += h->edges[first + count / 2] < y ? count / 2 : 0;
    return first;
}

static void load_shapes(const harmonic_tables *h, ptrdiff_t index, segment *s)
{
    memset(s->shapes, 0, sizeof s->shapes);
    for (ptrdiff_t i = 0; i < h->shape_count; i++) {
        const double *terms = h->shapes + 2 * SHAPE_TERMS * (i * h->segments + index), *w = h->weights[i];
        for (int j = 0; j < 4; j += 2)
            for (int k = 0; k < SHAPE_TERMS; k++) {
                s->shapes[j][k] += w[j] * terms[2 * k] - w[j + 1] * terms[2 * k + 1];
                s->shapes[j + 1][k] += w[j] * terms[2 * k + 1] + w[j + 1] * terms[2 * k];
            }
    }
}

static void load_segment(const harmonic_tables *h, ptrdiff_t index, segment *s)
{
    const double low = h->edges[index], high = h->edges[index + 1];
    s->u_per_x = 2 / ((high - low) * h->f_unit);
    s->u_offset = -(high + low) / (high - low);
    for (int k = 0; k < TERMS; k++)
        s->cycles[k] = h->phase ? h->phase_scale * h->phase[index * TERMS + k] : 0;
    s->cycles[0] += h->phase_offset + h->phase_slope * (high + low) / 2;
    s->cycles[1] += h->phase_slope * (high - low) / 2;
    if (h->shape_count) {
        load_shapes(h, index, s);
    } else {
        memcpy(s->amplitude, h->amplitude + index * TERMS, sizeof s->amplitude);
        memcpy(s->weights, h->weights[0], sizeof s->weights);
    }
}

/* Moves the phase of plus's weight into the carrier, which saves a complex product in each bin. */
static harmonic_tables with_real_weight(harmonic_tables h)
{
    h.phase_offset += atan2(h.weights[0][1], h.weights[0][0]) / (2 * M_PI);
    h.weights[0][0] = hypot(h.weights[0][0], h.weights[0][1]);
    h.weights[0][1] = 0;
    return h;
}

void kernel_grid(const harmonic_tables *tables, int instruction_set, int mode, double delta_f, ptrdiff_t start,
                 ptrdiff_t stop, void *plus, double *cross)
{
    const int single = mode == WRITE_SINGLE || mode == ADD_SINGLE;
    const harmonic_tables harmonic = single && !tables->shape_count ? with_real_weight(*tables) : *tables, *h = &harmonic;
    double steps[BLOCK] __attribute__((aligned(64))), unwanted_cross[2 * BLOCK];
    if (!cross && !single)
        memset(unwanted_cross, 0, sizeof unwanted_cross);
    for (int i = 0; i < BLOCK; i++)
        steps[i] = i;
    const size_t bin_size = single ? 2 * sizeof(float) : 2 * sizeof(double);
    ptrdiff_t bin = start;
    for (ptrdiff_t index = find_segment(h, start * delta_f / h->f_unit); bin < stop; index++) {
        const double after_edge = floor(h->edges[index + 1] * h->f_unit / delta_f) + 1;
        const ptrdiff_t end = index == h->segments - 1 || after_edge > stop ? stop : (ptrdiff_t)after_edge;
        if (bin >= end)
            continue;
        segment s;
        load_segment(h, index, &s);
        const double u_at_zero = s.u_offset;
        s.u_per_x *= delta_f;
        while (bin < end) {
            const int n = end - bin < BLOCK ? (int)(end - bin) : BLOCK;
            s.u_offset = bin * s.u_per_x + u_at_zero;
            LOOPS[instruction_set](&s, steps, n, (char *)plus + bin * bin_size,
                                   cross ? cross + 2 * bin : unwanted_cross, h->shape_count > 0, mode);
            bin += n;
        }
    }
}

void kernel_points(const harmonic_tables *h, int instruction_set, int mode, const double *f, ptrdiff_t n,
                   double f_max, double *plus, double *cross)
{
    const double y_per_hz = 1 / h->f_unit;
    for (ptrdiff_t i = 0; i < n;) {
        int run = 1;
        if (f[i] <= f_max) {
            const ptrdiff_t index = find_segment(h, f[i] * y_per_hz);
            const double low = h->edges[index] * h->f_unit, edge = h->edges[index + 1] * h->f_unit;
            const double high = edge < f_max ? edge : f_max;
            while (run < BLOCK && i + run < n && (f[i + run] > low) & (f[i + run] <= high))
                run++;
            segment s;
            load_segment(h, index, &s);
            LOOPS[instruction_set](&s, f + i, run, plus + 2 * i, cross + 2 * i, h->shape_count > 0, mode);
        } else if (mode == WRITE_DOUBLE) {
            plus[2 * i] = plus[2 * i + 1] = cross[2 * i] = cross[2 * i + 1] = 0;
        }
        i += run;
    }
}
