"""How much of each harmonic reaches the observer, as the frame wobbles and its β changes.

Direct and mirrored are those of waveform/projection.py. For a rotation R from the observer's frame to the turning one,
they are N_l D^l*_{2,m'}(R) and (-1)^(l + m') N_l D^l*_{-2,m'}(R), where N_l = √((2l + 1) / 4π). A bare mode (l, M)
of the frame at f_ref has M in place of 2, with (-1)^M, and no N_l.
"""

from math import pi, sqrt

import numpy as np

from pycbc_chebyshev.common.arrays import Complexes, Complexes1D, Complexes2D, Complexes4D, Floats1D
from pycbc_chebyshev.precession.frame import Frame
from pycbc_chebyshev.series.rotations import Spinor, WignerMatrices, about_y, about_z, compose, inverse
from pycbc_chebyshev.series.segments import NODES


class View:
    """`observer` is the rotation that comes before the frame's wobble."""

    _row: int
    _bare: bool
    _outer: WignerMatrices
    _inner: WignerMatrices
    _outer_rows: dict[int, tuple[Complexes, Complexes]]

    def __init__(self, frame: Frame, observer: Spinor, highest_ell: int, bare_m: int | None) -> None:
        self._bare = bare_m is not None
        self._row = 2 if bare_m is None else bare_m
        wobble_a: Complexes1D = frame.wobble_a.reshape(-1)
        wobble_b: Complexes1D = frame.wobble_b.reshape(-1)
        beta: Floats1D = frame.beta.reshape(-1)
        slow_gamma: Floats1D = frame.slow_gamma.reshape(-1)
        spinors: Complexes2D = np.empty((4, len(beta)), complex)
        for point in range(len(beta)):
            outer = compose(observer, (wobble_a[point], wobble_b[point]))
            inner = inverse(compose(about_y(beta[point]), about_z(slow_gamma[point])))
            spinors[0, point], spinors[1, point], spinors[2, point], spinors[3, point] = (
                outer[0],
                outer[1],
                inner[0],
                inner[1],
            )
        self._outer = WignerMatrices(spinors[0], spinors[1], highest_ell)
        self._inner = WignerMatrices(spinors[2], spinors[3], highest_ell)
        self._outer_rows = {}

    def of_mode(self, ell: int, turning_m: int, constant: complex) -> Complexes:
        """Return the constant times each, by harmonic m + l, direct or mirrored, segment and node."""
        if ell not in self._outer_rows:
            self._outer_rows[ell] = self._outer.row(ell, self._row), self._outer.row(ell, -self._row)
        direct: Complexes2D = self._outer_rows[ell][0]
        mirrored: Complexes2D = self._outer_rows[ell][1]
        # A row of the inverse is the conjugate of a column.
        inner: Complexes2D = self._inner.row(ell, turning_m)
        size = constant * (1.0 if self._bare else sqrt((2 * ell + 1) / (4 * pi)))
        parity = -1.0 if (ell + turning_m + self._row) % 2 else 1.0
        weights: Complexes4D = np.empty((2 * ell + 1, 2, inner.shape[1] // NODES, NODES), complex)
        for harmonic in range(2 * ell + 1):
            for point in range(inner.shape[1]):
                segment, node, shared = point // NODES, point % NODES, size * inner[harmonic, point]
                weights[harmonic, 0, segment, node] = shared * direct[harmonic, point].conjugate()
                weights[harmonic, 1, segment, node] = parity * shared * mirrored[harmonic, point].conjugate()
        return weights
