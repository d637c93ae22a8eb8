"""Arithmetic on vectors of eight numbers, for the compiled modules. They use vectors.h, or this without a compiler."""

from typing import Any, TypeAlias

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from pycbc_chebyshev.arrays import Floats

# A pointer to doubles. A typed memoryview would cost a microsecond to make.
Numbers: TypeAlias = Any


def numbers_of(array: Floats) -> Numbers:
    """Point into a contiguous array of doubles, which the caller must keep alive."""
    return array.reshape(-1)


def after(numbers: Numbers, count: int) -> Numbers:
    return numbers[count:]


def take_logs(out: Numbers, x: Numbers) -> None:
    _write(out, np.log(_read(x, 8)))


def take_exponentials(out: Numbers, x: Numbers) -> None:
    _write(out, np.exp(_read(x, 8)))


def fill_chebyshev_basis(basis: Numbers, w: Numbers, count: int) -> None:
    """Set vector k of the basis to T_k(2w - 1), for an even count of them."""
    _write(basis, chebvander(2 * _read(w, 8) - 1, count - 1).T)


def sum_each_series(out: Numbers, terms: Numbers, basis: Numbers, count: int, series: int) -> None:
    """Set vector i to Σ_k terms[i, k] basis[k], with k below count and i below series."""
    _write(out, terms[: series * count].reshape(series, count) @ _read(basis, 8 * count).reshape(count, 8))


def sum_each_block(out: Numbers, weights: Numbers, table: Numbers, count: int, blocks: int) -> None:
    """Set out to the weighted sum of the rows that `in_blocks` was given."""
    _write(out, _read(weights, count) @ table.reshape(blocks, count, 8))


def in_blocks(rows: Floats) -> Floats:
    """Pad the rows with zeros and cut them into vectors, by block and row, so that a sum reads straight through."""
    blocks = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 8))).reshape(len(rows), -1, 8).swapaxes(0, 1)
    room = np.empty(blocks.size + 8)
    # Each vector then fills one cache line.
    first = -room.ctypes.data % 64 // 8
    table = room[first : first + blocks.size].reshape(blocks.shape)
    table[:] = blocks
    return table


def _read(numbers: Numbers, count: int) -> Floats:
    return np.array([numbers[index] for index in range(count)])


def _write(out: Numbers, values: Any) -> None:
    for index, value in enumerate(np.ravel(values).tolist()):
        out[index] = value
