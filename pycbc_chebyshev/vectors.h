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

#define EACH_NUMBER(i, vectors) _Pragma("omp simd") for (int i = 0; i < 8 * vectors; i++)

BUILT_FOR("avx512f", "avx2") void take_logs(double *out, const double *x, int vectors)
{
    EACH_NUMBER(i, vectors) out[i] = log(x[i]);
}

BUILT_FOR("avx512f", "avx2") void take_exponentials(double *out, const double *x, int vectors)
{
    EACH_NUMBER(i, vectors) out[i] = exp(x[i]);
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

/* Two series share each load of the basis. Odd and even terms have their own sums, so as not to wait either. */
BUILT_FOR("fma") void sum_each_series(double *out, const double *terms, const double *basis, int count, int series)
{
    for (int i = 0; i < series; i += 2, terms += 2 * count) {
        half sums[2][4] = {{{0}}};
        for (int k = 0; k < count; k += 2)
            for (int j = 0; j < 4; j++) {
                const half row = ((const half *)basis)[2 * k + j];
                sums[0][j] += terms[k + j / 2] * row;
                sums[1][j] += terms[count + k + j / 2] * row;
            }
        for (int j = 0; j < 4; j++)
            ((half *)out)[2 * i + j] = sums[j / 2][j % 2] + sums[j / 2][2 + j % 2];
    }
}

BUILT_FOR("fma")
void sum_each_block(double *out, const double *terms, const double *table, int count, int blocks, int stride)
{
    for (int i = 0; i < blocks; i++) {
        const half *rows = (const half *)table + 2 * stride * i;
        half even[2] = {{0}}, odd[2] = {{0}};
        int k = 0;
        for (; k + 1 < count; k += 2)
            for (int side = 0; side < 2; side++) {
                even[side] += terms[k] * rows[2 * k + side];
                odd[side] += terms[k + 1] * rows[2 * k + 2 + side];
            }
        for (int side = 0; side < 2; side++) {
            if (k < count)
                even[side] += terms[k] * rows[2 * k + side];
            ((half *)out)[2 * i + side] = even[side] + odd[side];
        }
    }
}

/* fmaf rounds alike on every processor. */
BUILT_FOR("avx512f", "fma")
void sum_in_single_precision(double *out, const double *weights, const void *table, int count, int blocks)
{
    const float *row = table;
    for (int i = 0; i < blocks; i++, out += 64) {
        float sums[64] = {0};
        for (int k = 0; k < count; k++, row += 64)
            EACH_NUMBER(j, 8) sums[j] = fmaf((float)weights[k], row[j], sums[j]);
        EACH_NUMBER(j, 8) out[j] = sums[j];
    }
}

#endif
