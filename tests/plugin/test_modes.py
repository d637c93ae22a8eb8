"""PyCBC's interfaces for single modes, and the likelihoods that need them."""

import numpy as np
import pytest
from pycbc.inference.models import GaussianNoise, MarginalizedHMPolPhase
from pycbc.waveform import get_fd_waveform_modes, get_td_waveform, get_td_waveform_modes
from pycbc.waveform.generator import FDomainCBCGenerator, FDomainDetFrameGenerator
from pycbc.waveform.waveform_modes import get_glm, sum_modes
from scipy.special import logsumexp
from support import BINARY, both_signs, needs_negative_m_as_text, on_grid

from pycbc_chebyshev import euro_psd

both_models = pytest.mark.parametrize("approximant", ["ChebIMRIHM", "IMRChebHM"])
# For an SNR of about 6, whose peak a grid can resolve.
DISTANCES = {"ChebIMRIHM": 700.0, "IMRChebHM": 3000.0}
SOURCE = {"mass2": 6.0, "spin1z": -0.6, "spin2z": 0.2, "coa_phase": 0.8, "f_ref": 30.0}


@both_models
@pytest.mark.parametrize("f_lower", [15.0, 40.0])
def test_the_modes_sum_back_to_the_polarisations(approximant, f_lower):
    keywords = {**BINARY, **SOURCE, "f_lower": f_lower}
    modes = get_fd_waveform_modes(approximant=approximant, **keywords)
    summed = sum(get_glm(*mode, 1.1) * np.array([u.numpy(), -v.numpy()]) for mode, (u, v) in modes.items())
    expected = on_grid(approximant, inclination=1.1, **keywords)
    assert len(modes) == 28
    assert abs(summed - expected).max() < 1e-9 * abs(expected).max()


@both_models
def test_in_time_too_and_pycbcs_azimuth_is_the_orbital_phase(approximant):
    keywords = {
        **BINARY,
        **SOURCE,
        "f_lower": 30,
        "delta_t": 1 / 2048,
        "mode_array": both_signs((2, 2), (2, 1), (3, 3)),
    }
    modes = get_td_waveform_modes(approximant=approximant, **keywords)
    summed = sum_modes({mode: real + 1j * imaginary for mode, (real, imaginary) in modes.items()}, 1.1, 0.5)
    plus, cross = get_td_waveform(approximant=approximant, inclination=1.1, **{**keywords, "coa_phase": 0.8 - 0.5})
    assert summed.start_time == plus.start_time
    assert abs(summed - (plus - 1j * cross)).max() < 1e-8 * abs(plus).max()


def likelihood(model, approximant, variables, **options):
    distance = DISTANCES[approximant]
    fixed = {
        "approximant": approximant,
        "mass1": 50.0,
        "f_lower": 20.0,
        "inclination": 1.0,
        "distance": distance,
        **SOURCE,
    }
    fixed |= {"ra": 1.0, "dec": 0.4, "polarization": 0.3, "tc": 1e9 + 6, "mode_array": "22 2-2 33 3-3 21 2-1"}
    data = FDomainDetFrameGenerator(FDomainCBCGenerator, 1e9, ["H1"], delta_f=1 / 8, **fixed).generate()
    data["H1"].resize(4097)
    static = {name: value for name, value in fixed.items() if name not in variables}
    if model is MarginalizedHMPolPhase:
        del static["coa_phase"], static["polarization"]
    return model(variables, data, {"H1": 20.0}, {"H1": euro_psd(4097, 1 / 8, 20)}, static_params=static, **options)


@both_models
@needs_negative_m_as_text
def test_the_marginalised_likelihood_agrees_with_quadrature(approximant):
    plain = likelihood(GaussianNoise, approximant, ["coa_phase", "polarization"])
    values = []
    # The polarisation has period π, and a turn of π/2 reverses the signal.
    for phase in np.linspace(0, 2 * np.pi, 70, endpoint=False):
        for angle in np.linspace(0, np.pi, 24, endpoint=False):
            plain.update(coa_phase=phase, polarization=angle)
            values.append(plain.loglr)
    marginalised = likelihood(
        MarginalizedHMPolPhase, approximant, ["distance"], polarization_samples=400, coa_phase_samples=400
    )
    marginalised.update(distance=DISTANCES[approximant])
    assert max(values) > 5
    assert marginalised.loglr == pytest.approx(logsumexp(values) - np.log(len(values)), abs=0.02)


@needs_negative_m_as_text
def test_a_sampler_may_ignore_a_spin_out_of_range():
    model = likelihood(GaussianNoise, "IMRChebHM", ["spin1z"], ignore_failed_waveforms=True)
    model.update(spin1z=0.9999)
    assert model.loglr == -np.inf
