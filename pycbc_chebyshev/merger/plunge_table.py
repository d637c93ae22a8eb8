"""Sum the plunge tables' Chebyshev series at one spin and η. Compiled.

The result is one row of numbers: the shared entries, each mode's edges, and from the next whole vector on each mode's
shapes. The sum is bound by memory, so the shapes of the higher modes, which follow those of (2,2), are summed in single
precision. Their tables have fewer digits than that.
"""

from functools import lru_cache
from typing import Any

import cython
import numpy as np
from numpy.typing import NDArray

from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.data import load_table
from pycbc_chebyshev.inspiral.segments import NODES, TO_POWERS
from pycbc_chebyshev.merger.grid import PLUNGE_ETA_AXIS, PLUNGE_SPIN_AXIS
from pycbc_chebyshev.vectors import Storage, in_blocks

if not cython.compiled:
    from pycbc_chebyshev.axis import Axis
    from pycbc_chebyshev.inspiral.mode_list import ModeList
    from pycbc_chebyshev.vectors import after, new_storage, numbers_of, sum_each_block, sum_in_single_precision

_SHARED = ["landmarks", "chirp_edges", "lag_guide"]


def sum_series(spin: float, eta: float, modes: ModeList, counter: cython.bint) -> Storage:
    """Return the row of the chirps and bursts, or that of the counter-rotating ringdowns."""
    spin_axis: Axis = PLUNGE_SPIN_AXIS
    eta_axis: Axis = PLUNGE_ETA_AXIS
    in_spin = cython.declare(cython.double[32])
    in_eta = cython.declare(cython.double[32])
    weights = cython.declare(cython.double[1024])
    spin_patch, eta_patch = spin_axis.fill_polynomials(in_spin, spin), eta_axis.fill_polynomials(in_eta, eta)
    spin_terms: cython.int = spin_axis.counts[spin_patch]
    eta_terms: cython.int = eta_axis.counts[eta_patch]
    for i in range(spin_terms):
        for j in range(eta_terms):
            weights[i * eta_terms + j] = in_spin[i] * in_eta[j]
    precise, rough = _patch(spin_patch, eta_patch, modes, counter)
    row, terms = new_storage(8 * len(precise) + 64 * len(rough)), spin_terms * eta_terms
    sum_each_block(numbers_of(row), weights, numbers_of(precise), terms, len(precise), terms)
    sum_in_single_precision(after(numbers_of(row), 8 * len(precise)), weights, numbers_of(rough), terms, len(rough))
    return row


def shapes_at(modes: ModeList, mode: cython.int, edges_end: cython.int, segments: cython.int) -> cython.int:
    """Return where a mode's shapes begin in a row, if each mode has this many segments."""
    return (edges_end + 7) // 8 * 8 + 16 * segments * ((mode - modes.quadrupole) % modes.count)


@lru_cache(maxsize=64)
def _patch(spin_patch: int, eta_patch: int, modes: ModeList, counter: cython.bint) -> tuple[Floats, NDArray[Any]]:
    """Return the terms of the series in spin and η, in double and in single precision."""
    shared, parts = ([], ["counter"]) if counter else (_SHARED, ["chirp", "burst"])
    names = [*shared, *[f"{parts[-1]}_edges_{ell}{m}" for ell, m in modes.computed]]
    edges = np.hstack([_series(name, spin_patch, eta_patch) for name in names])
    from_quadrupole = modes.computed[modes.quadrupole :] + modes.computed[: modes.quadrupole]
    shapes = np.hstack(
        [_shapes(f"{part}_{ell}{m}", spin_patch, eta_patch) for ell, m in from_quadrupole for part in parts]
    )
    quadrupole, higher = np.hsplit(shapes, [shapes.shape[1] // modes.count])
    precise = np.hstack((np.pad(edges, ((0, 0), (0, -edges.shape[1] % 8))), quadrupole))
    return in_blocks(precise), in_blocks(higher.astype(np.float32), 64)


def _shapes(name: str, spin_patch: int, eta_patch: int) -> Floats:
    # The last two axes are the node, with each edge once, and the real and the imaginary part.
    distinct = _series(name, spin_patch, eta_patch)
    firsts = np.arange(0, distinct.shape[1] - 1, NODES - 1)
    values = distinct[:, firsts[:, None] + np.arange(NODES)].swapaxes(2, 3)
    # A chirp is still to be joined to the inspiral, so it stays as values.
    return (values if name.startswith("chirp") else values @ TO_POWERS).reshape(len(values), -1)


def _series(name: str, spin_patch: int, eta_patch: int) -> Floats:
    in_spin = PLUNGE_SPIN_AXIS.series(spin_patch, load_table("plunge", name))
    terms = PLUNGE_ETA_AXIS.series(eta_patch, in_spin.swapaxes(0, 1)).swapaxes(0, 1)
    return terms.reshape(-1, *terms.shape[2:])
