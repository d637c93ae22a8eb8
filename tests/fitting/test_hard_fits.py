"""Fits that start badly, depend on coa_phase, or are long."""

from unittest import mock

import numpy as np
import pytest
from pycbc.filter import match
from pycbc.waveform import get_fd_waveform
from tqdm import tqdm

from pycbc_chebyshev import euro_psd, fitting_factor
from pycbc_chebyshev.fitting import fitting_factor as module

BINARY = {"mass1": 60, "mass2": 6}


def fit(signal, approximant, f_lower=10, delta_f=1 / 32, **keywords):
    strain = get_fd_waveform(**{**BINARY, **signal}, f_lower=f_lower, delta_f=delta_f)[0]
    masses = {name: signal.get(name, value) for name, value in BINARY.items()}
    psd = euro_psd(int(2048 / delta_f) + 1, delta_f, f_lower)
    return fitting_factor(strain, psd, approximant=approximant, f_lower=f_lower, **masses, **keywords), strain, psd


@pytest.mark.filterwarnings("ignore:.*edge of the search")
def test_the_common_band_holds_half_the_signal_from_any_start():
    values = []
    for spin in (-0.1, 0.5):
        best, signal, psd = fit(
            {"approximant": "IMRPhenomXAS"}, "ChebIMRI", band="common", maximize_spin=True, spin1z=spin
        )
        binary = {"mass1": best.mass1, "mass2": best.mass2, "spin1z": best.spin}
        bins = len(get_fd_waveform(approximant="ChebIMRI", **binary, f_lower=10, delta_f=1 / 32)[0])
        power = abs(signal.numpy()[320:]) ** 2 / psd.numpy()[320 : len(signal)]
        assert power[: bins - 320].sum() >= 0.5 * power.sum()
        values.append(best.value)
    assert values[0] == pytest.approx(values[1], abs=1e-4)


def test_a_start_that_ends_below_the_cut_off_moves():
    with pytest.warns(UserWarning, match="no template at the start, so that moves"):
        best, signal, psd = fit({"approximant": "IMRPhenomXAS", "mass1": 220, "mass2": 10}, "ChebIMRI", f_lower=20)
    # A global search finds the best template at equal masses.
    for mass in np.arange(30, 42, 0.25):
        template = get_fd_waveform(approximant="ChebIMRI", mass1=mass, mass2=mass, f_lower=20, delta_f=1 / 32)[0]
        template.resize(len(signal))
        assert best.value > match(signal, template, psd, 20, subsample_interpolation=True)[0] - 1e-4
    assert best.centre_match == 0


def test_a_free_spin_out_of_range_moves_and_a_fixed_one_is_an_error():
    signal = {"approximant": "IMRCheb", "spin1z": 0.99}
    with pytest.warns(UserWarning, match=r"moves to .*spin1z=0\.998"):
        assert fit(signal, "IMRCheb", 25, spin1z=1.0, maximize_spin=True)[0].value > 0.999
    with pytest.raises(ValueError, match=r"spin1z=1\.0 is out of range"):
        fit(signal, "IMRCheb", 25, spin1z=1.0)


@pytest.mark.parametrize("approximant", ["IMRChebHM", "IMRPhenomXHM"])
def test_maximising_over_coa_phase(approximant):
    view = {"inclination": 1.0, "f_ref": 30}
    signal = {"approximant": approximant, "coa_phase": 0.4, **view}
    with pytest.warns(UserWarning, match="set maximize_coa_phase"):
        fixed, *_ = fit(signal, approximant, 25, 1 / 8, coa_phase=2.5, **view)
    free, *_ = fit(signal, approximant, 25, 1 / 8, coa_phase=2.5, maximize_coa_phase=True, **view)
    assert (fixed.value < 0.995, fixed.coa_phase) == (True, 2.5)
    assert (free.value, free.coa_phase) == (pytest.approx(1, abs=1e-5), pytest.approx(0.4, abs=0.02))


@pytest.mark.filterwarnings("error")
def test_no_warning_where_coa_phase_is_right_or_does_not_matter():
    signal = {"approximant": "IMRChebHM", "inclination": 1.0, "coa_phase": 0.4}
    assert fit(signal, "IMRChebHM", 25, 1 / 8, inclination=1.0, coa_phase=0.4)[0].value == pytest.approx(1)
    assert fit(signal, "IMRCheb", 25, 1 / 8, inclination=1.0, coa_phase=2.0)[0].value < 0.97


@pytest.mark.slow
@pytest.mark.parametrize("approximant", ["ChebIMRI", "TaylorF2"])
def test_thinning_a_long_signal_finds_no_lower_a_fit(approximant):
    arguments = {"approximant": "ChebIMRIHM", "mass1": 40, "mass2": 3, "inclination": 0.8}, approximant, 10, 1 / 512
    thinned, made = module.thinned, []
    with mock.patch.object(module, "thinned", lambda *given: made.append(thinned(*given)) or made[0]):
        quick = fit(*arguments)[0].value
    with mock.patch.object(module, "thinned", return_value=None):
        assert quick > fit(*arguments)[0].value - 1e-4
    assert made[0] is not None


def test_progress_counts_templates(capsys):
    with mock.patch.object(module, "tqdm", lambda **options: tqdm(**{**options, "delay": 0, "mininterval": 0})):
        fit({"approximant": "TestMassExact"}, "TestMassCheb")
        assert not capsys.readouterr().err
        fit({"approximant": "TestMassExact"}, "TestMassCheb", progress=True)
    assert "best match 0.99" in capsys.readouterr().err
