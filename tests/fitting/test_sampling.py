import pytest
from pycbc.filter import match
from pycbc.waveform import get_fd_waveform

from pycbc_chebyshev import euro_psd
from pycbc_chebyshev.fitting.sampling import frequency_step, make_signal, signal_duration


def test_duration_at_a_mass_ratio_where_pycbcs_estimate_is_negative():
    taylor, exact = ({"approximant": name, "mass1": 1400, "mass2": 1.4} for name in ("TaylorF2", "TestMassExact"))
    assert signal_duration(taylor, 1.0) == pytest.approx(signal_duration(exact, 1.0), rel=0.2)


def test_the_step_is_a_power_of_two_that_holds_the_signal():
    assert frequency_step({"mass1": 20, "mass2": 1.4}, 10, 130) == 1 / 256


def test_a_time_domain_signal_longer_than_the_grid():
    binary = {"mass1": 20, "mass2": 15}
    signal = make_signal({"approximant": "SEOBNRv4_opt", **binary}, 20, 1.0)
    phenom = get_fd_waveform(approximant="IMRPhenomXAS", **binary, f_lower=20, delta_f=1.0, f_final=len(signal) - 1)[0]
    assert match(signal, phenom, euro_psd(len(signal), 1.0, 20), 20)[0] > 0.99
    assert abs(signal[40] / phenom[40]) == pytest.approx(1, abs=0.02)


def test_a_frequency_domain_model_without_a_length_estimate_is_used_as_it_is():
    binary = {"approximant": "IMRPhenomXAS", "mass1": 20, "mass2": 15}
    assert make_signal(binary, 20, 1.0) == get_fd_waveform(**binary, f_lower=20, delta_f=1.0)[0]
