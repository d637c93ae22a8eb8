/* The compiled form of vectors.py, which says what each function does. */
#ifndef VECTORS_H
#define VECTORS_H

#include <math.h>

/* With glibc, each function is built for several instruction sets and one is picked at load time. Its libmvec has
 * exp and log for whole vectors. */
#if defined(__x86_64__) && defined(__GLIBC__) && __GLIBC_MINOR__ >= 23 && !defined(__clang__)
#define BUILT_FOR(...) static __attribute__((target_clones(__VA_ARGS__, "default"), unused))
__attribute__((simd("notinbranch"))) double exp(double), log(double);
#else
#define BUILT_FOR(...) static inline
#endif

#define EACH_LANE _Pragma("omp simd") for (int lane = 0; lane < 8; lane++)

BUILT_FOR("avx512f", "avx2") void take_logs(double *out, const double *x)
{
    EACH_LANE out[lane] = log(x[lane]);
}

BUILT_FOR("avx512f", "avx2") void take_exponentials(double *out, const double *x)
{
    EACH_LANE out[lane] = exp(x[lane]);
}

/* Half a vector, which fits a register of every recent processor. */
typedef double half __attribute__((vector_size(32), aligned(8), may_alias));

/* T_k+2 = 2 T_2 T_k - T_k-2, so that odd and even k do not wait for each other. */
BUILT_FOR("fma") void fill_chebyshev_basis(double *basis, const double *w, int count)
{
    for (int side = 0; side < 2; side++) {
        const half x = 2 * ((const half *)w)[side] - 1, second = 2 * x * x - 1, step = 2 * second;
        half even = {1, 1, 1, 1}, odd = x, last_even = second, last_odd = x, *out = (half *)basis + side;
        for (int k = 0; k < count; k += 2) {
            const half next_even = step * even - last_even, next_odd = step * odd - last_odd;
            out[2 * k] = last_even = even, out[2 * k + 2] = last_odd = odd;
            even = next_even, odd = next_odd;
        }
    }
}

/* Odd and even terms have their own sums, for the same reason. */
static inline __attribute__((always_inline))
void weighted_sum(half *out, const double *weights, const half *rows, int count)
{
    half even[2] = {{0}}, odd[2] = {{0}};
    int k = 0;
    for (; k + 1 < count; k += 2)
        for (int side = 0; side < 2; side++) {
            even[side] += weights[k] * rows[2 * k + side];
            odd[side] += weights[k + 1] * rows[2 * k + 2 + side];
        }
    for (int side = 0; side < 2; side++)
        out[side] = k < count ? even[side] + odd[side] + weights[k] * rows[2 * k + side] : even[side] + odd[side];
}

BUILT_FOR("fma") void sum_each_series(double *out, const double *terms, const double *basis, int count, int series)
{
    for (int i = 0; i < series; i++)
        weighted_sum((half *)out + 2 * i, terms + count * i, (const half *)basis, count);
}

BUILT_FOR("fma") void sum_each_block(double *out, const double *weights, const double *table, int count, int blocks)
{
    for (int i = 0; i < blocks; i++)
        weighted_sum((half *)out + 2 * i, weights, (const half *)table + 2 * count * i, count);
}

#endif
