"""The short cut round Array's constructor."""

import pickle

import numpy as np
import pytest
from pycbc.types import Array

from pycbc_chebyshev.plugin.quick_array import choose_wrapper


def test_it_works_as_the_constructors_array_does():
    values = np.arange(100) * (1 + 2j)
    ours, theirs = choose_wrapper()(values), Array(values)
    assert type(ours) is Array
    assert ours.numpy() is values
    assert ours.inner(2 * ours) == theirs.inner(2 * theirs)
    # More slices than PyCBC keeps.
    assert [ours[:stop] for stop in range(1, 50)] == [theirs[:stop] for stop in range(1, 50)]
    assert len(ours._saved) == len(theirs._saved)
    assert pickle.loads(pickle.dumps(ours)) == theirs


@pytest.mark.parametrize(
    "change", [lambda array: setattr(array, "units", "strain"), lambda array: delattr(array, "_saved")]
)
def test_a_pycbc_whose_arrays_differ_gets_its_own_constructor(monkeypatch, change):
    construct = Array.__init__

    def changed(self, *arguments, **keywords):
        construct(self, *arguments, **keywords)
        change(self)

    monkeypatch.setattr(Array, "__init__", changed)
    values = np.ones(3, complex)
    assert vars(choose_wrapper()(values)).keys() == vars(Array(values)).keys()
