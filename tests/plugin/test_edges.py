"""NAME_INTERP, empty bands in the time domain, and values with units."""

import numpy as np
import pytest
from astropy import units
from pycbc.types import zeros
from pycbc.waveform import NoWaveformError, get_fd_waveform, get_td_waveform, get_td_waveform_modes, get_waveform_filter
from support import APPROXIMANTS, BINARY, PRECESSING, SPINNING, at_points, end_frequency, on_grid

from pycbc_chebyshev import euro_psd


@pytest.mark.parametrize("approximant", [*APPROXIMANTS, *PRECESSING])
@pytest.mark.parametrize(
    ("mass1", "mass2", "spin", "delta_f"), [(1000, 1.4, 0.99, 2**-7), (1e4, 100, 0.5, 2**-10), (2e6, 2e4, 0.9, 2**-18)]
)
def test_interp_keeps_what_comes_late(approximant, mass1, mass2, spin, delta_f):
    binary = {"mass1": mass1, "mass2": mass2, "inclination": 1.0}
    binary |= {"spin1z": spin} if approximant in (*SPINNING, *PRECESSING) else {}
    binary |= {"spin1x": 0.1} if approximant in PRECESSING else {}
    binary |= {"f_lower": 0.7 * end_frequency("TestMassCheb", mass1=mass1, mass2=mass2), "delta_f": delta_f}
    exact, interpolated = (on_grid(approximant + suffix, **binary) for suffix in ("", "_INTERP"))
    assert interpolated.dtype == np.complex64
    assert abs(interpolated - exact).max() < 1e-6 * abs(exact).max()


def test_interp_takes_pycbcs_options():
    keywords = {"approximant": "IMRCheb_INTERP", **BINARY}
    plus, cross = get_fd_waveform(**keywords, dtype=np.complex128, return_hc=False)
    assert cross is None
    assert np.array_equal(plus.numpy(), on_grid("IMRCheb")[0])
    template = get_waveform_filter(zeros(2049, np.complex64), **keywords)
    assert template.numpy() == pytest.approx(plus.numpy()[:2049], rel=1e-6, abs=0)


@pytest.mark.parametrize("approximant", [*APPROXIMANTS, *PRECESSING])
@pytest.mark.parametrize("band", [{"f_final": 20}, {"f_final": 39.5}, {"f_final": 40}, {"delta_t": 1 / 79}, {}])
def test_an_empty_band_in_the_time_domain(approximant, band):
    f_lower = 40 if band else 1.01 * end_frequency(approximant)
    keywords = {"approximant": approximant, "mass1": 50, "mass2": 1.4, "f_lower": f_lower, "delta_t": 1 / 8192} | band
    for route in (get_td_waveform, get_td_waveform_modes)[: 1 + approximant.endswith("HM")]:
        with pytest.raises(NoWaveformError):
            route(**keywords)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("mass1", 60 * units.Msun),
        ("distance", 1 * units.Gpc),
        ("inclination", 30 * units.deg),
        ("f_ref", 20 * units.Hz),
        ("f_lower", 20 * units.Hz),
        ("delta_f", 0.1 * units.Hz),
    ],
)
def test_a_value_with_a_unit_is_told_so(key, value):
    with pytest.raises(ValueError, match=f"{key}=.* carries a unit.*plain number"):
        on_grid("IMRCheb", **{key: value})


def test_other_things_that_are_not_numbers_are_named():
    with pytest.raises(ValueError, match=r"delta_f=.* carries a unit"):
        euro_psd(100, 1 * units.Hz, 10)
    with pytest.raises(ValueError, match=r"mass1=.* of type list"):
        at_points("IMRCheb", [20.0], mass1=[60, 70])
