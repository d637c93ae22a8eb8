import numpy as np
import pytest

from pycbc_chebyshev import normalized_flux


def test_a_scalar_gives_a_float_and_an_array_keeps_its_shape():
    v = np.array([[0.1, 0.2], [0.3, 0.4]])
    value = normalized_flux("TestMassCheb", 0.3)
    assert type(value) is float
    assert normalized_flux("TestMassCheb", v).shape == v.shape
    assert normalized_flux("TestMassCheb", v)[1, 0] == value


@pytest.mark.parametrize("approximant", ["TestMassPN", "TestMassPade", "TestMassCheb"])
def test_the_best_order_is_eleven(approximant):
    best = normalized_flux(approximant, 0.3)
    assert best == normalized_flux(approximant, 0.3, phase_order=11.0)
    assert best != normalized_flux(approximant, 0.3, phase_order=10)


@pytest.mark.parametrize(
    ("approximant", "v", "keywords", "message"),
    [
        ("TaylorF2", 0.2, {}, "approximant='TaylorF2'.*TestMassPN"),
        ("TestMassCheb", 0.2, {"phase_order": 3}, "phase_order=3 .*4 to 11"),
        ("TestMassCheb", 0.2, {"spin": 0.5}, "spin=0.5 .*must be 0"),
        ("TestMassExact", 0.41, {}, "v=0.41 .*0.408"),
        ("TestMassExact", [0.1, np.nan], {}, "v=nan"),
        ("TestMassPN", 0, {}, "v=0"),
        ("ChebIMRI", 0.4, {"spin": -0.9}, "v=0.4 "),
        ("ChebIMRI", 0.2, {"spin": 0.999}, "spin=0.999 .*0.998"),
    ],
)
def test_bad_input(approximant, v, keywords, message):
    with pytest.raises(ValueError, match=message):
        normalized_flux(approximant, v, **keywords)
