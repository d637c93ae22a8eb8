import csv
import dataclasses

import numpy as np
import pytest
from pycbc.conversions import mass1_from_mchirp_eta, mass2_from_mchirp_eta, mchirp_from_mass1_mass2
from pycbc.filter import match
from pycbc.types import FrequencySeries
from pycbc.waveform import get_fd_waveform
from scipy.optimize import differential_evolution

from pycbc_chebyshev import euro_psd, fitting_factor

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*principal value")

DELTA_F = 1 / 32
PSD = euro_psd(4096 * 32 + 1, DELTA_F, 10)


def waveform(approximant, mass1, mass2=1.4, **keywords):
    grid = {"f_lower": 10, "delta_f": DELTA_F}
    return get_fd_waveform(approximant=approximant, mass1=mass1, mass2=mass2, **grid, **keywords)[0]


def fit(signal, approximant, mass1, mass2=1.4, psd=PSD, **keywords):
    return fitting_factor(signal, psd, approximant=approximant, mass1=mass1, mass2=mass2, f_lower=10, **keywords)


def oversampled_match(signal, template, band, nyquist=16384):
    """PyCBC's match, with time samples so fine that nothing falls between them."""
    ends = [np.flatnonzero(h.numpy())[-1] for h in (signal, template)]
    f_high = (min(ends) + 1.5) * DELTA_F if band == "common" else None
    signal, template = signal.copy(), template.copy()
    for series in (signal, template):
        series.resize(int(nyquist / DELTA_F) + 1)
    return match(signal, template, euro_psd(len(signal), DELTA_F, 10), 10, f_high)[0]


@pytest.mark.parametrize("approximant", ["TestMassCheb", "TaylorF2", "IMRPhenomXAS"])
def test_finds_a_signal_of_its_own_family_from_elsewhere(approximant):
    signal = waveform(approximant, 43, 1.62, coa_phase=1)
    signal.data *= np.exp(-2j * np.pi * 0.12345 * signal.sample_frequencies.numpy())
    best = fit(signal, approximant, 50)
    assert best.centre_match < 0.8
    assert best.value > 0.9999
    assert (best.mass1, best.mass2) == pytest.approx((43, 1.62), rel=2e-3)
    assert best.chirp_mass == pytest.approx(mchirp_from_mass1_mass2(best.mass1, best.mass2))


@pytest.mark.parametrize("band", ["own", "common"])
@pytest.mark.parametrize("order", [4, 5, 6])
def test_the_value_is_pycbcs_match_at_the_masses_reported(band, order):
    signal = waveform("TestMassExact", 100)
    best = fit(signal, "TestMassPN", 100, phase_order=order, band=band)
    for value, masses in ((best.value, (best.mass1, best.mass2)), (best.centre_match, (100, 1.4))):
        template = waveform("TestMassPN", *masses, phase_order=order)
        assert value == pytest.approx(oversampled_match(signal, template, band), abs=3e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mass1", "mass2", "template"),
    [
        (130, 2.1, {"approximant": "TestMassPN", "phase_order": 5}),
        (75, 3.0, {"approximant": "TestMassPN", "phase_order": 2}),
        (90, 1.2, {"approximant": "TaylorF2"}),
    ],
)
def test_no_lower_than_a_brute_force_search(mass1, mass2, template):
    signal = waveform("TestMassExact", mass1, mass2)

    def mismatch(point):
        masses = {"mass1": mass1_from_mchirp_eta(*point), "mass2": mass2_from_mchirp_eta(*point)}
        return -oversampled_match(signal, waveform(**template, **masses), "own", nyquist=256)

    mchirp, eta = mchirp_from_mass1_mass2(mass1, mass2), mass1 * mass2 / (mass1 + mass2) ** 2
    bounds = [(0.8 * mchirp, 1.3 * mchirp), (eta / 2, min(5 * eta, 0.249))]
    brute = -differential_evolution(mismatch, bounds, seed=1, popsize=25, maxiter=60, tol=1e-4, polish=False).fun
    assert fit(signal, **template, mass1=mass1, mass2=mass2).value > brute - 2e-5


@pytest.mark.slow
def test_no_lower_than_an_independent_search_of_the_papers_table(public_data):
    with public_data("fitting_factors.csv").open() as stream:
        for row in csv.DictReader(stream):
            mass1, cell = float(row["mass1"]), {"phase_order": int(row["phase_order"]), "band": row["band"]}
            best = fit(waveform("TestMassExact", mass1), row["approximant"], mass1, **cell)
            assert best.value > float(row["fitting_factor"]) - 1e-5, row


def test_the_result_is_deterministic_frozen_and_in_the_order_given():
    signal = waveform("TestMassExact", 50)
    untouched = signal.copy()
    first, again = (fit(signal, "TestMassPN", 50, phase_order=5) for _ in range(2))
    swapped = fit(signal, "TestMassPN", 1.4, 50, phase_order=5)
    assert first == again
    assert (swapped.mass2, swapped.mass1, swapped.value) == (first.mass1, first.mass2, first.value)
    assert signal == untouched
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.value = 1


def test_equal_masses_are_no_edge():
    best = fit(waveform("TaylorF2", 12, 12), "TaylorF2", 15, 9.5)
    assert best.value > 0.9999
    assert best.mass1 >= best.mass2 > 11


def test_maximising_over_spin():
    signal = waveform("ChebIMRI", 60, spin1z=0.5)
    without, best = (fit(signal, "ChebIMRI", 60, maximize_spin=free) for free in (False, True))
    assert (without.spin, without.value < 0.95) == (0, True)
    assert best.value > 0.9995
    assert best.spin == pytest.approx(0.5, abs=0.01)


def test_warns_on_the_edge_of_the_region():
    with pytest.warns(UserWarning, match="edge of the search region: the chirp mass"):
        fit(waveform("TestMassCheb", 40, 10), "TestMassCheb", 12.9, 3.225)


def test_warns_when_the_signal_reaches_above_the_noise_curve():
    psd = PSD.copy()
    psd[60 * 32 :] = np.inf
    with pytest.warns(UserWarning, match="reaches above") as caught:
        best = fit(waveform("TestMassExact", 50), "TestMassCheb", 50, psd=psd)
    assert "signal reaches above 60 Hz" in str(caught[0].message)
    assert best.value > 0.9999


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"band": "both"}, "band='both'"),
        ({"approximant": "Nothing"}, "approximant='Nothing'"),
        ({"mass1": -1}, "mass1=-1"),
        ({"phase_order": 2}, "phase_order=2"),
        ({"spin1z": 0.3}, "spin1z=0.3"),
        ({"maximize_spin": True}, "no spin"),
        ({"psd": euro_psd(1000, 1, 10)}, "psd has delta_f=1"),
        ({"psd": euro_psd(9999, DELTA_F, 20)}, "psd is 0.0 at 10 Hz"),
        ({"signal": np.ones(9999, complex)}, "signal is ndarray"),
        ({"signal": FrequencySeries(np.zeros(9999, complex), DELTA_F)}, "signal is zero"),
        ({"signal": FrequencySeries(np.full(9999, np.nan + 0j), DELTA_F)}, "signal holds NaN"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        fit(**{"signal": waveform("TestMassExact", 50), "approximant": "TestMassCheb", "mass1": 50, **change})
