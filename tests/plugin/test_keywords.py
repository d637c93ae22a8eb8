import numpy as np
import pytest
from pycbc.waveform import NoWaveformError
from support import APPROXIMANTS, TEST_MASS, at_points, on_grid

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("approximant", ["TestMassCheb", "ChebIMRIHM"])
@pytest.mark.parametrize("value", [0.0, -1.0, np.nan, np.inf, "heavy"])
@pytest.mark.parametrize("name", ["mass1", "mass2", "distance", "f_lower", "delta_f"])
def test_values_that_must_be_positive(approximant, name, value):
    with pytest.raises(ValueError, match=f"{name}={value} .*finite and positive"):
        on_grid(approximant, **{name: value})


@pytest.mark.parametrize(
    ("approximant", "name", "value", "allowed"),
    [
        ("TestMassPN", "phase_order", 12, "0 to 11"),
        ("TestMassPN", "phase_order", -2, "0 to 11"),
        ("TestMassPade", "phase_order", 3, "4 to 11"),
        ("TestMassCheb", "phase_order", 7.5, "4 to 11"),
        ("TestMassExact", "phase_order", 7, "must be -1"),
        ("ChebIMRI", "phase_order", 7, "must be -1"),
        ("ChebIMRI", "spin_order", 3, "must be -1"),
        ("TestMassCheb", "amplitude_order", 2, "must be -1"),
        ("TestMassCheb", "f_ref", -5, "positive, or 0"),
        ("TestMassCheb", "f_final", np.inf, "positive, or 0"),
        ("TestMassCheb", "inclination", np.nan, "finite"),
        ("TestMassCheb", "coa_phase", np.inf, "finite"),
        ("TestMassCheb", "f_ref", 1e-12, "at least"),
        ("ChebIMRI", "spin1z", 0.96, "-0.95 to 0.95"),
        ("ChebIMRI", "spin1z", np.nan, "finite"),
        ("ChebIMRI", "spin2z", -1.1, "-1 to 1"),
        *((name, spin, 0.1, "no spin") for name in TEST_MASS for spin in ("spin1z", "spin2z")),
    ],
)
def test_the_error_names_the_parameter_its_value_and_what_is_allowed(approximant, name, value, allowed):
    with pytest.raises(ValueError, match=f"{name}={value} .*{allowed}"):
        on_grid(approximant, **{name: value})


@pytest.mark.parametrize("approximant", APPROXIMANTS)
@pytest.mark.parametrize("name", ["spin1x", "spin2y", "lambda1", "lambda2", "eccentricity", "dquad_mon1", "dchi3"])
def test_missing_physics_is_never_ignored(approximant, name):
    with pytest.raises(ValueError, match=f"{name}=0.1 .*does not model"):
        on_grid(approximant, **{name: 0.1})
    with pytest.raises(ValueError, match=f"{name}=0.1 .*does not model"):
        at_points(approximant, [20], **{name: 0.1})


def test_the_spin_limit_follows_the_larger_body():
    assert on_grid("ChebIMRI", spin2z=0.99, spin1z=np.float32(-0.95)).any()
    with pytest.raises(ValueError, match=r"spin2z=0\.99 "):
        on_grid("ChebIMRI", mass2=60, spin2z=0.99)


@pytest.mark.parametrize(
    ("approximant", "modes"),
    [("ChebIMRI", [(3, 3)]), ("TestMassCheb", [(2, 1)]), ("ChebIMRIHM", [(6, 6)]), ("ChebIMRIHM", [(2, 2), (2, 0)])],
)
def test_a_mode_that_the_model_lacks(approximant, modes):
    with pytest.raises(ValueError, match="mode_array="):
        on_grid(approximant, mode_array=modes)


def test_modes_as_a_configuration_file_gives_them():
    expected = on_grid("ChebIMRIHM", mode_array=[(2, 2), (3, 3)], inclination=1)
    assert np.array_equal(on_grid("ChebIMRIHM", mode_array="22 33", inclination=1), expected)


@pytest.mark.parametrize("approximant", APPROXIMANTS)
def test_an_empty_band(approximant):
    for keywords in ({"f_lower": 500}, {"f_final": 10}, {"delta_f": 1000.0}):
        with pytest.raises(NoWaveformError):
            on_grid(approximant, **keywords)
    with pytest.raises(NoWaveformError):
        at_points(approximant, [500, 600])


@pytest.mark.parametrize("points", [[20, 0], [-1, 20], [20, np.nan], [np.inf, 20]])
def test_bad_sample_points(points):
    with pytest.raises(ValueError, match=r"sample_points .*finite and positive"):
        at_points("TestMassCheb", points)


@pytest.mark.parametrize("keywords", [{"delta_f": 1e-12}, {"f_final": 2.0**24}, {"mass1": 1e-9, "mass2": 1e-9}])
def test_too_many_bins_are_refused_before_allocating(keywords):
    with pytest.raises(ValueError, match=r"at most 2\*\*28"):
        on_grid("TestMassCheb", **keywords)


@pytest.mark.parametrize("approximant", APPROXIMANTS)
@pytest.mark.parametrize(
    "odd",
    [
        {"mass1": np.float32(50), "mass2": np.float32(1.5), "f_lower": np.float32(15), "distance": np.float32(1)},
        {"mass1": 50, "phase_order": -1.0, "amplitude_order": 0},
        {**{f"spin{body}{axis}": None for body in "12" for axis in "xyz"}, "f_final": None, "eta": 0, "mchirp": 0},
        {"return_hc": False, "duration": 16.0, "lambda1": 0.0, "lambda2": None, "mode_array": None},
    ],
)
def test_what_pycbcs_tools_pass_is_ordinary(approximant, odd):
    assert np.array_equal(on_grid(approximant, **{"mass2": 1.5, **odd}), on_grid(approximant, mass2=1.5))


def test_an_order_may_be_a_float():
    assert np.array_equal(on_grid("TestMassCheb", phase_order=7.0), on_grid("TestMassCheb", phase_order=7))
    assert not np.array_equal(on_grid("TestMassCheb", phase_order=7.0), on_grid("TestMassCheb"))
