"""Arithmetic on vectors of eight numbers, for the compiled modules. They use vectors.h, or this without a compiler."""

from typing import Any, TypeAlias

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import DTypeLike, NDArray

from pycbc_chebyshev.arrays import Floats

# A pointer to doubles. A typed memoryview would cost a microsecond to make.
Numbers: TypeAlias = Any
# An array of doubles, or their bytes, which are quicker to make. `np.frombuffer` reads either.
Storage: TypeAlias = Any


def new_storage(count: int) -> Storage:
    """Return room for some doubles, not yet set."""
    return np.empty(count)


def numbers_of(storage: Storage) -> Numbers:
    """Point into contiguous doubles, which the caller must keep alive."""
    return storage.reshape(-1)


def after(numbers: Numbers, count: int) -> Numbers:
    return numbers[count:]


def take_logs(out: Numbers, x: Numbers, vectors: int) -> None:
    _write(out, np.log(_read(x, 8 * vectors)))


def take_exponentials(out: Numbers, x: Numbers, vectors: int) -> None:
    _write(out, np.exp(_read(x, 8 * vectors)))


def fill_chebyshev_basis(basis: Numbers, w: Numbers, count: int) -> None:
    """Set vector k of the basis to T_k(2w - 1), for an even count of them."""
    _write(basis, chebvander(2 * _read(w, 8) - 1, count - 1).T)


def sum_each_series(out: Numbers, terms: Numbers, basis: Numbers, count: int, series: int) -> None:
    """Set vector i to Σ_k terms[i, k] basis[k], with k below count and i below series. Both are even."""
    _write(out, terms[: series * count].reshape(series, count) @ _read(basis, 8 * count).reshape(count, 8))


def sum_each_block(out: Numbers, terms: Numbers, table: Numbers, count: int, blocks: int, stride: int) -> None:
    """Set vector i to Σ_k terms[k] table[i × stride + k], with k below count and i below blocks."""
    _write(out, _read(terms, count) @ table[: 8 * stride * blocks].reshape(blocks, stride, 8)[:, :count])


def sum_in_single_precision(out: Numbers, weights: Numbers, table: Numbers, count: int, blocks: int) -> None:
    """Set out to the weighted sum of rows that `in_blocks` has cut 64 wide. Each step is rounded once."""
    rows, sums = table.reshape(blocks, count, 64), np.zeros((blocks, 64), np.float32)
    for k in range(count):
        sums = (sums + float(np.float32(weights[k])) * rows[:, k].astype(float)).astype(np.float32)
    _write(out, sums)


def aligned_array(count: int, dtype: DTypeLike = float) -> NDArray[Any]:
    """Return an empty array in which no vector straddles two cache lines."""
    room = np.empty(count + 16, dtype)
    return room[-room.ctypes.data % 64 // room.itemsize :][:count]


def in_blocks(rows: NDArray[Any], width: int = 8) -> NDArray[Any]:
    """Pad the rows with zeros and cut them into blocks, by block and row, so that a sum reads straight through."""
    padded = np.pad(rows, ((0, 0), (0, -rows.shape[1] % width)))
    blocks = padded.reshape(len(rows), padded.shape[1] // width, width).swapaxes(0, 1)
    table = aligned_array(blocks.size, rows.dtype).reshape(blocks.shape)
    table[:] = blocks
    return table


def _read(numbers: Numbers, count: int) -> Floats:
    return np.array([numbers[index] for index in range(count)])


def _write(out: Numbers, values: Any) -> None:
    for index, value in enumerate(np.ravel(values).tolist()):
        out[index] = value
