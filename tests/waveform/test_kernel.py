"""The compiled kernel against the NumPy one, on every instruction set of this processor."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_same_strain

from pycbc_chebyshev.plugin.keywords import parse
from pycbc_chebyshev.waveform import _kernel, numpy_kernel

sources = st.fixed_dictionaries(
    {
        "mass1": st.floats(11, 200),
        "mass2": st.floats(1, 10),
        "inclination": st.floats(0.2, 1.3),
        "coa_phase": st.floats(-7, 7),
        "long_asc_nodes": st.floats(0, 0.3),
    }
)
models = st.sampled_from(
    [("TestMassCheb", 0.0), ("TestMassPN", 0.0), ("ChebIMRI", 0.7), ("ChebIMRIHM", -0.4), ("IMRCheb", 0.3)]
)


@pytest.fixture(params=_kernel.INSTRUCTION_SETS, scope="module", autouse=True)
def instruction_set(request):
    best = _kernel.instruction_set()
    _kernel.select_instruction_set(request.param)
    yield
    _kernel.select_instruction_set(best)


def first_harmonic(model, keywords):
    model, source = parse(model[0], {**keywords, "spin1z": model[1]})
    f_end = model.end_frequency(source)
    return model.harmonics(source, f_end / 40, f_end)[0]


@given(models, sources, st.integers(50, 9000), st.booleans())
def test_grid(model, keywords, bins, add):
    harmonic = first_harmonic(model, keywords)
    compiled, reference = np.full((2, 2, bins + 3), 1e-24j)
    for kernel, out in ((_kernel, compiled), (numpy_kernel, reference)):
        kernel.evaluate_grid(harmonic, harmonic.f_end / bins, bins // 40 + 1, bins, *out, add)
    assert_same_strain(compiled, reference, 1e-8)
    assert (compiled[:, bins:] == 1e-24j).all()


@given(models, sources, st.integers(50, 90_000), st.booleans())
def test_single_precision_keeps_the_phase(model, keywords, bins, add):
    harmonic = first_harmonic(model, {**keywords, "distance": 1.69e-21})
    compiled, reference = np.zeros(bins, np.complex64), np.zeros(bins, complex)
    for kernel, out in ((_kernel, compiled), (numpy_kernel, reference)):
        kernel.evaluate_grid(harmonic, harmonic.f_end / bins, bins // 40 + 1, bins, out, None, add)
    assert_same_strain(compiled, reference, 2e-6)


@given(models, sources, st.integers(1, 3000), st.booleans(), st.booleans())
def test_points(model, keywords, count, ordered, add):
    harmonic = first_harmonic(model, keywords)
    frequencies = harmonic.f_end * np.r_[0.5, np.random.default_rng(count).uniform(0.025, 1.2, count)]
    frequencies = np.sort(frequencies) if ordered else frequencies
    compiled, reference = np.full((2, 2, count + 1), 1e-24j)
    for kernel, out in ((_kernel, compiled), (numpy_kernel, reference)):
        kernel.evaluate_points(harmonic, frequencies, 0.9 * harmonic.f_end, *out, add)
    assert_same_strain(compiled, reference, 1e-8)


@pytest.mark.parametrize("out", [np.zeros(99, complex), np.zeros(200), np.zeros(200, complex)[::2]])
def test_an_unfit_buffer_is_refused_not_overrun(out):
    harmonic = first_harmonic(("TestMassCheb", 0.0), {"mass1": 50, "mass2": 1.4})
    with pytest.raises(ValueError, match=r"kernel needs|contiguous"):
        _kernel.evaluate_grid(harmonic, 0.5, 20, 100, out, None, False)
