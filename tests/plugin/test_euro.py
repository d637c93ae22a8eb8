import numpy as np
import pytest
from pycbc.psd import aLIGOZeroDetHighPower, from_string

from pycbc_chebyshev import euro_psd


def test_values_worked_by_hand():
    psd = euro_psd(2001, 1.0, 10.0)
    assert 1e50 * psd.numpy()[[10, 100, 1000]] == pytest.approx([361301.30013, 50.313, 2.7336])


@pytest.mark.parametrize(("delta_f", "cutoff"), [(0.25, 10.0), (0.1, 5.1), (0.25, 10.1)])
def test_starts_where_pycbcs_models_do(delta_f, cutoff):
    ours, theirs = (model(1000, delta_f, cutoff) for model in (euro_psd, aLIGOZeroDetHighPower))
    assert (len(ours), ours.delta_f) == (len(theirs), theirs.delta_f)
    assert np.flatnonzero(ours.numpy())[0] == np.flatnonzero(theirs.numpy())[0]


def test_pycbc_knows_it_by_name():
    assert from_string("EURO", 100, 1.0, 10.0) == euro_psd(100, 1.0, 10.0)


@pytest.mark.parametrize(
    ("arguments", "name"),
    [((0, 1, 10), "length"), ((2**29, 1, 10), "length"), ((9, 0, 1), "delta_f"), ((9, 1, -1), "low")],
)
def test_bad_input(arguments, name):
    with pytest.raises(ValueError, match=name):
        euro_psd(*arguments)
