"""Every route through PyCBC gives the same waveform."""

import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pycbc.filter import match, overlap_cplx, sigmasq
from pycbc.types import Array, zeros
from pycbc.waveform import (
    get_fd_waveform,
    get_fd_waveform_sequence,
    get_td_waveform,
    get_waveform_end_frequency,
    get_waveform_filter,
    get_waveform_filter_length_in_time,
)
from pycbc.waveform.waveform import cpu_fd
from scipy.ndimage import maximum_filter1d
from support import APPROXIMANTS, BINARY, SPINNING, TEST_MASS, WITH_MERGER, assert_same_strain, at_points, on_grid

from pycbc_chebyshev import euro_psd

every_approximant = pytest.mark.parametrize("approximant", APPROXIMANTS)


@st.composite
def binaries(draw):
    approximant = draw(st.sampled_from(APPROXIMANTS))
    spins = st.floats(-0.998, 0.998) if approximant in SPINNING else st.just(0.0)
    return {
        "approximant": approximant,
        "mass1": draw(st.floats(1, 80)),
        "mass2": draw(st.floats(1, 20)),
        "spin1z": draw(spins),
        "spin2z": draw(spins),
        "inclination": draw(st.floats(0, np.pi)),
        "coa_phase": draw(st.floats(-7, 7)),
        "long_asc_nodes": draw(st.floats(0, 3)),
        "f_ref": draw(st.sampled_from([0.0, 20.0])),
    }


@given(binaries())
def test_swapping_the_bodies_changes_nothing(binary):
    swapped = {key.translate(str.maketrans("12", "21")): value for key, value in binary.items()}
    assert np.array_equal(on_grid(**binary), on_grid(**swapped))


@given(binaries(), st.floats(0.01, 1e6))
def test_the_total_mass_is_only_a_scale(binary, scale):
    f = np.linspace(10, 24, 50)
    masses = {"mass1": scale * binary["mass1"], "mass2": scale * binary["mass2"], "f_ref": binary["f_ref"] / scale}
    scaled = at_points(frequencies=f / scale, **{**binary, **masses})
    assert_same_strain(scaled, scale**2 * at_points(frequencies=f, **binary), 1e-6)


@given(binaries(), st.integers(0, 1000))
def test_a_sequence_in_any_order_is_the_grid(binary, seed):
    grid = on_grid(**binary, f_final=2048)
    bins = np.random.default_rng(seed).permutation(np.r_[240:300, 240:32768:97])
    assert_same_strain(at_points(frequencies=bins / 16, **binary), grid[:, bins], 1e-7)


@every_approximant
def test_a_sequence_is_a_pair_of_pycbc_arrays(approximant):
    points = Array(np.array([20, 30], np.float32))
    pair = get_fd_waveform_sequence(approximant=approximant, mass1=50, mass2=1.4, sample_points=points)
    assert [type(h) for h in pair] == [Array, Array]
    assert_same_strain(np.array([h.numpy() for h in pair]), on_grid(approximant)[:, [320, 480]], 1e-9)


@every_approximant
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.complex64, 1e-5), (complex, 1e-9)])
@pytest.mark.parametrize("length", [1025, 16385])
def test_the_direct_filter_overwrites_all_of_its_buffer(approximant, dtype, tolerance, length):
    keywords = {**BINARY, "mass1": 20.0, "f_lower": 5.0, "distance": 1.69e-21}
    out = zeros(length, dtype) + np.nan
    template = get_waveform_filter(out, approximant=approximant, **keywords)
    assert np.shares_memory(template.numpy(), out.numpy())
    expected = on_grid(approximant, **keywords, f_final=1024)[0, :length]
    # Modes that are added in single precision can cancel in a bin, but not over its neighbours.
    size = maximum_filter1d(abs(expected), 41 if approximant.endswith("HM") else 1)
    assert (abs(template.numpy() - expected) <= tolerance * size * (expected != 0)).all()
    assert template.length_in_time == get_waveform_filter_length_in_time(approximant=approximant, **keywords)


@pytest.mark.parametrize("approximant", [*TEST_MASS, "ChebIMRI"])
@pytest.mark.parametrize("mass1", [10, 1400])
def test_length_is_the_group_delay(approximant, mass1):
    binary = {"approximant": approximant, "mass1": mass1, "mass2": 1.4}
    f_end = get_waveform_end_frequency(**binary)
    length = get_waveform_filter_length_in_time(**binary, f_lower=f_end / 10)
    step = 0.1 / length
    before, after = at_points(frequencies=f_end / 10 + np.array([-step, step]), **binary)[0]
    assert length == pytest.approx(np.angle(after / before) / (4 * np.pi * step), rel=1e-4)
    assert get_waveform_filter_length_in_time(**binary, f_lower=2 * f_end) == 0


@every_approximant
@pytest.mark.parametrize("f_ref", [0.0, 25.0])
def test_time_domain_against_frequency_domain(approximant, f_ref):
    binary = {"mass1": 50, "mass2": 1.4, "f_lower": 20, "f_ref": f_ref, "inclination": 0.8, "coa_phase": 0.4}
    series = get_td_waveform(approximant=approximant, delta_t=1 / 1024, **binary)
    spectra = get_fd_waveform(approximant=approximant, delta_f=1 / 512, f_final=512, **binary)
    for in_time, in_frequency in zip(series, spectra, strict=True):
        transformed = in_time.to_frequencyseries(delta_f=1 / 512)
        delay = np.exp(-2j * np.pi * transformed.sample_frequencies.numpy() * float(in_time.start_time))
        product = overlap_cplx(transformed * Array(delay), in_frequency, low_frequency_cutoff=21, normalized=False)
        assert product / sigmasq(in_frequency, low_frequency_cutoff=21) == pytest.approx(1, abs=0.01)


@every_approximant
def test_the_interpolated_version(approximant):
    grid = {**BINARY, "delta_f": 1 / 1024, "f_final": 256}
    exact, interpolated = (get_fd_waveform(approximant=approximant + suffix, **grid)[0] for suffix in ("", "_INTERP"))
    interpolated.resize(len(exact))
    assert match(exact, interpolated.astype(complex), euro_psd(len(exact), 1 / 1024, 15), 15)[0] > 0.995


def test_threads_share_the_tables_safely():
    def generate(mass1):
        return on_grid("IMRChebHM", mass1=mass1, spin1z=mass1 / 100, inclination=1)

    masses = range(20, 60)
    with ThreadPoolExecutor(4) as pool:
        assert all(map(np.array_equal, pool.map(generate, masses), map(generate, masses)))


def test_a_registered_function_survives_pickling():
    function = pickle.loads(pickle.dumps(cpu_fd["TestMassCheb"]))
    assert np.array_equal(function(**BINARY)[0].numpy(), on_grid("TestMassCheb")[0])


@every_approximant
@pytest.mark.parametrize(("mass1", "share"), [(1400, 0.955), (1400, 0.999), (50, 0.97), (2e6, 0.98)])
def test_time_domain_from_just_below_the_end(approximant, mass1, share):
    binary = {"approximant": approximant, "mass1": mass1, "mass2": mass1 / 1000, "inclination": 1}
    f_end = get_waveform_end_frequency(**binary)
    plus, _ = get_td_waveform(**binary, f_lower=share * f_end, delta_t=2.0 ** -np.ceil(np.log2(4 * f_end)))
    assert 0 < abs(plus).max() < np.inf


@pytest.mark.parametrize("approximant", WITH_MERGER)
@pytest.mark.parametrize("route", ["grid", "sequence", "filter", "time"])
def test_peak_memory_is_near_the_output(approximant, route):
    binary = {"approximant": approximant, "mass1": 20, "mass2": 1.4, "spin1z": -0.5, "inclination": 1, "f_lower": 15}
    points, out = Array(np.linspace(15, 900, 2**18)), zeros(2**18, np.complex64)
    call = {
        "grid": lambda: get_fd_waveform(**binary, delta_f=1 / 256),
        "sequence": lambda: get_fd_waveform_sequence(**binary, sample_points=points),
        "filter": lambda: [get_waveform_filter(out, **binary, delta_f=1 / 256)],
        "time": lambda: get_td_waveform(**binary, delta_t=1 / 4096),
    }[route]
    call()
    tracemalloc.start()
    size = sum(series.nbytes for series in call())
    peak = tracemalloc.get_traced_memory()[1] + (route == "filter") * out.nbytes
    tracemalloc.stop()
    assert peak < 1.51 * size
