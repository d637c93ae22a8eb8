/* Builds the loops for each instruction set, and drives the one for a real amplitude. */
#include "kernel_real.h"
#include "kernel_shapes.h"

typedef struct {
    void (*real)(const real_segment *, const double *, int, void *, double *, int);
    void (*shaped)(const harmonic_tables *, int, const request *);
} loops;

#define DEFINE_LOOPS(name, lanes, target)                                                                            \
    target static void name##_real(const real_segment *s, const double *x, int n, void *plus, double *cross,         \
                                   int single)                                                                       \
    {                                                                                                                \
        single ? single_loop(s, x, n, plus) : double_loop(s, x, n, plus, cross);                                     \
    }                                                                                                                \
    target static void name##_shaped(const harmonic_tables *h, int count, const request *wanted)                     \
    {                                                                                                                \
        wanted->cross ? sum_shaped(h, count, wanted, 4, lanes) : sum_shaped(h, count, wanted, 2, lanes);             \
    }

DEFINE_LOOPS(baseline, 2, )

#ifdef __x86_64__
DEFINE_LOOPS(avx2, 4, __attribute__((target("avx2,fma"))))
DEFINE_LOOPS(avx512, 8, __attribute__((target("avx512f,avx512dq,avx512vl,avx2,fma"))))
static const loops LOOPS[] = {{baseline_real, baseline_shaped}, {avx2_real, avx2_shaped}, {avx512_real, avx512_shaped}};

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
static const loops LOOPS[] = {{baseline_real, baseline_shaped}};

int best_instruction_set(void)
{
    return BASELINE;
}
#endif

static void load_real_segment(const harmonic_tables *h, ptrdiff_t index, real_segment *s)
{
    load_segment(h, index, &s->carrier);
    memcpy(s->amplitude, h->amplitudes + index * TERMS, sizeof s->amplitude);
    memcpy(s->weights, h->weights[0], sizeof s->weights);
}

/* Moves the phase of plus's weight into the carrier, which saves a complex product in each bin. */
static harmonic_tables with_real_weight(harmonic_tables h)
{
    h.phase_offset += atan2(h.weights[0][1], h.weights[0][0]) / (2 * M_PI);
    h.weights[0][0] = hypot(h.weights[0][0], h.weights[0][1]);
    h.weights[0][1] = 0;
    return h;
}

static void real_on_grid(const harmonic_tables *tables, const request *wanted, const loops *loop)
{
    const harmonic_tables harmonic = wanted->single ? with_real_weight(*tables) : *tables, *h = &harmonic;
    const double delta_f = wanted->delta_f;
    double steps[BLOCK] __attribute__((aligned(64))), unwanted_cross[2 * BLOCK];
    for (int i = 0; i < BLOCK; i++)
        steps[i] = i;
    const size_t bin_size = wanted->single ? 2 * sizeof(float) : 2 * sizeof(double);
    ptrdiff_t bin = wanted->start, stop = wanted->stop;
    for (ptrdiff_t index = find_segment(h, bin * delta_f / h->f_unit); bin < stop; index++) {
        const double after_edge = floor(h->edges[index + 1] * h->f_unit / delta_f) + 1;
        const ptrdiff_t end = index == h->segments - 1 || after_edge > stop ? stop : (ptrdiff_t)after_edge;
        if (bin >= end)
            continue;
        real_segment s;
        load_real_segment(h, index, &s);
        const double u_at_zero = s.carrier.u_offset;
        s.carrier.u_per_x *= delta_f;
        while (bin < end) {
            const int n = end - bin < BLOCK ? (int)(end - bin) : BLOCK;
            s.carrier.u_offset = bin * s.carrier.u_per_x + u_at_zero;
            loop->real(&s, steps, n, (char *)wanted->plus + bin * bin_size,
                       wanted->cross ? wanted->cross + 2 * bin : unwanted_cross, wanted->single);
            bin += n;
        }
    }
}

static void real_at_points(const harmonic_tables *h, const request *wanted, const loops *loop)
{
    const double y_per_hz = 1 / h->f_unit, f_max = fmin(wanted->f_max, h->f_end), *f = wanted->points;
    double *plus = wanted->plus, *cross = wanted->cross;
    for (ptrdiff_t i = wanted->start; i < wanted->stop;) {
        int run = 1;
        if (f[i] <= f_max) {
            const ptrdiff_t index = find_segment(h, f[i] * y_per_hz);
            const double low = h->edges[index] * h->f_unit, edge = h->edges[index + 1] * h->f_unit;
            const double high = edge < f_max ? edge : f_max;
            while (run < BLOCK && i + run < wanted->stop && (f[i + run] > low) & (f[i + run] <= high))
                run++;
            real_segment s;
            load_real_segment(h, index, &s);
            loop->real(&s, f + i, run, plus + 2 * i, cross + 2 * i, 0);
        } else {
            plus[2 * i] = plus[2 * i + 1] = cross[2 * i] = cross[2 * i + 1] = 0;
        }
        i += run;
    }
}

void find_extent(const double *points, ptrdiff_t count, double *lowest, double *highest)
{
    double low = INFINITY, high = -INFINITY, nans = 0;
#pragma omp simd simdlen(8) reduction(min : low) reduction(max : high) reduction(+ : nans)
    for (ptrdiff_t i = 0; i < count; i++) {
        low = points[i] < low ? points[i] : low;
        high = points[i] > high ? points[i] : high;
        nans += points[i] != points[i] ? 1.0 : 0.0;
    }
    *lowest = nans ? NAN : low, *highest = nans ? NAN : high;
}

void evaluate(const harmonic_tables *harmonics, int count, const request *wanted, int instruction_set)
{
    const loops *loop = LOOPS + instruction_set;
    if (harmonics->shape_count)
        loop->shaped(harmonics, count, wanted);
    else
        (wanted->points ? real_at_points : real_on_grid)(harmonics, wanted, loop);
}
