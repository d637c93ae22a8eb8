"""`Array(values, copy=False)` for our own complex arrays, without the checks that are 7 % of a short sequence."""

from collections.abc import Callable
from functools import partial

import numpy as np
from pycbc.scheme import mgr
from pycbc.types import Array
from pycbc.types import array as array_module

from pycbc_chebyshev.arrays import Complexes


def _assemble(values: Complexes) -> Array:
    array, saved = Array.__new__(Array), array_module.LimitedSizeDict.__new__(array_module.LimitedSizeDict)
    saved.size_limit = 32
    array._scheme, array._saved, array._data = mgr.state, saved, values
    return array


def choose_wrapper() -> Callable[[Complexes], Array]:
    """Return the short cut only if it leaves exactly the state that this PyCBC's constructor does."""
    values = np.zeros(1, complex)
    try:
        ours, theirs = _assemble(values), Array(values, copy=False)
        same = vars(ours) == vars(theirs) and vars(ours._saved) == vars(theirs._saved)
    except (AttributeError, TypeError):
        same = False
    return _assemble if same else partial(Array, copy=False)
