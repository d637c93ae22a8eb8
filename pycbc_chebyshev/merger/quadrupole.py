"""The whole (2,2) mode, chirp and burst together, whose phase at f_ref sets that of every mode."""

from typing import NamedTuple

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes, Complexes1D, Floats, Floats1D, Floats2D
from pycbc_chebyshev.inspiral.kerr_inspiral import lag_of_shape
from pycbc_chebyshev.merger.grid import JOIN_EDGES
from pycbc_chebyshev.series.elementary import argument, turn
from pycbc_chebyshev.series.segments import NODES, nodes_on, shapes_at, values_at


class Quadrupole(NamedTuple):
    """Its two parts, as in `Spectra`. The chirp has no slope, and the burst no phase."""

    chirp_edges: Floats
    phase: Floats
    chirp: Complexes
    burst_edges: Floats
    burst: Complexes
    burst_factor: complex
    burst_slope: float


def carrier_and_shape(mode: Quadrupole, y: Floats1D) -> tuple[Floats, Complexes]:
    """Return, at rising y, a phase and a slowly changing shape such that the mode is shape × exp(-i phase).

    That phase is the chirp's up to y = 1, and from there on has the burst's slope.
    """
    phase: Floats1D = values_at(mode.chirp_edges, mode.phase, y)
    shape: Complexes1D = shapes_at(mode.chirp_edges, mode.chirp, y)
    burst: Complexes1D = shapes_at(mode.burst_edges, mode.burst, y)
    factor: complex = mode.burst_factor
    slope: float = mode.burst_slope
    burst_past_lso = factor * turn(-slope)
    for point in range(len(y)):
        if y[point] < 1:
            shape[point] += factor * burst[point] * turn(phase[point] - slope * y[point])
        else:
            phase[point] = slope * (y[point] - 1)
            shape[point] = burst_past_lso * burst[point] + (
                shape[point] * turn(phase[point]) if shape[point] != 0 else 0
            )
    return phase, shape


def lag_at(mode: Quadrupole, y_ref: float) -> float:
    """Return how far the mode's phase lags. Whole turns count, since odd m takes half of it.

    They are known in the inspiral. From there the shape is followed up to y_ref, in steps well under half a turn.
    """
    y = _path_to(mode.chirp_edges, nodes_on(mode.burst_edges), y_ref)
    whole = carrier_and_shape(mode, y)
    phase: Floats1D = whole[0]
    shape: Complexes1D = whole[1]
    chirp: Complexes1D = shapes_at(mode.chirp_edges, mode.chirp, y)
    last = chirp[0]
    lag = lag_of_shape(last)
    for point in range(len(shape)):
        lag -= argument(shape[point] * last.conjugate())
        last = shape[point]
    return lag + phase[len(phase) - 1]


def _path_to(chirp_edges: Floats1D, burst_nodes: Floats2D, y_ref: float) -> Floats:
    """Go along the chirp's edges from the start of the join to the LSO, then along every other node of the burst."""
    path: Floats1D = np.empty(len(chirp_edges) + NODES * len(burst_nodes))
    join_start: float = JOIN_EDGES[0] - 1e-9
    count: int = 0
    for edge in range(len(chirp_edges)):
        if join_start < chirp_edges[edge] < min(y_ref, 1.0):
            path[count], count = chirp_edges[edge], count + 1
    for segment in range(len(burst_nodes)):
        for node in range(1, NODES, 2):
            if 1 <= burst_nodes[segment, node] < y_ref:
                path[count], count = burst_nodes[segment, node], count + 1
    path[count] = y_ref
    return path[: count + 1]
