"""ChebIMRI and ChebIMRIHM, against IMRPhenomXAS and IMRPhenomXHM."""

import numpy as np
import pytest
from pycbc.filter import match
from pycbc.types import FrequencySeries
from pycbc.waveform import get_waveform_filter_length_in_time
from support import BINARY, assert_same_strain, at_points, both_signs, end_frequency, frequency, on_grid

from pycbc_chebyshev import euro_psd

SHARED_MODES = [(2, 2), (2, 1), (3, 3), (3, 2), (4, 4)]


def inspiral_match(ours, theirs, our_keywords=None, **binary):
    """In EURO noise, from 10 Hz to 0.8 of the (2,2) mode's last frequency."""
    grid = {"f_lower": 10.0, "f_ref": 10.0, "delta_f": 1 / 64, "f_final": 1024.0, **binary}
    a, b = on_grid(ours, **grid, **(our_keywords or {}))[0], on_grid(theirs, **grid)[0]
    series = (FrequencySeries(h, delta_f=1 / 64) for h in (a, b))
    return match(*series, euro_psd(len(a), 1 / 64, 10), 10, 0.8 * end_frequency("ChebIMRI", **binary))[0]


@pytest.mark.parametrize("mass2", [5, 10])
@pytest.mark.parametrize("spin", [-0.9, -0.5, 0, 0.5, 0.8])
def test_match_with_imrphenomxas_where_that_is_calibrated(mass2, spin):
    assert inspiral_match("ChebIMRI", "IMRPhenomXAS", mass1=80, mass2=mass2, spin1z=spin) > (
        0.98 if spin > 0.5 else 0.99
    )


def test_match_with_imrphenomxhm():
    phases = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    matches = [inspiral_match("ChebIMRIHM", "IMRPhenomXHM", {"coa_phase": p}, mass1=100, inclination=1) for p in phases]
    assert max(matches) > 0.95


@pytest.mark.parametrize(
    "view",
    [
        {"inclination": 0.6, "coa_phase": 0.9, "spin1z": 0.7, "spin2z": -0.4},
        {"inclination": 2.2, "coa_phase": -2.0, "long_asc_nodes": 0.5, "distance": 400, "mass1": 1.4, "mass2": 50},
    ],
)
def test_equals_imrphenomxas_at_a_low_f_ref(view):
    grid = {"f_lower": 0.25, "f_ref": 0.25, "f_final": 1.0}
    ours, theirs = (on_grid(name, **grid, **view)[:, [4]] for name in ("ChebIMRI", "IMRPhenomXAS"))
    assert_same_strain(ours, theirs, 1e-3)


@pytest.mark.parametrize("mode", SHARED_MODES)
@pytest.mark.parametrize(
    "binary", [{"mass1": 20.0, "mass2": 10.0}, {"mass1": 30.0, "mass2": 6.0, "spin1z": 0.5, "spin2z": -0.3}]
)
def test_each_mode_against_imrphenomxhm(mode, binary):
    """At f_ref both have the same φ_22, so this compares φ_lm(m f / 2) - (m / 2) φ_22(f)."""
    ratios = []
    for v in (0.05, 0.1):
        f_ref = frequency(v, binary["mass1"], binary["mass2"])
        keywords = {**binary, "inclination": 0.9, "coa_phase": 0.7, "mode_array": both_signs(mode), "f_ref": f_ref}
        grid = {"delta_f": f_ref / 2, "f_lower": f_ref / 2, "f_final": 4 * f_ref}
        ours, theirs = (on_grid(name, **keywords, **grid)[:, mode[1]] for name in ("ChebIMRIHM", "IMRPhenomXHM"))
        ratios += list(ours / theirs)
    # Each higher mode of IMRPhenomXHM keeps a constant offset as v → 0, where PN theory has none, and ours has none
    # (test_mode_amplitudes.py). A wrong convention would be a multiple of π/2.
    offset = np.angle(ratios[0])
    assert abs(offset) < (1e-6 if mode == (2, 2) else np.pi / 8)
    assert abs(np.array(ratios) - np.exp(1j * offset)).max() < 0.02


def test_modes_add_up_and_the_quadrupole_is_chebimri():
    view = {"inclination": 1.0, "coa_phase": 0.3, "spin1z": 0.4, "f_final": 512}
    modes = [(ell, m) for ell in range(2, 6) for m in range(-ell, ell + 1) if m]
    parts = [on_grid("ChebIMRIHM", mode_array=[mode], **view) for mode in modes]
    assert all(part.any() for part in parts)
    assert_same_strain(sum(parts), on_grid("ChebIMRIHM", **view), 1e-9)
    assert_same_strain(on_grid("ChebIMRIHM", mode_array=both_signs((2, 2)), **view), on_grid("ChebIMRI", **view), 1e-12)


@pytest.mark.parametrize("mode", [(2, 1), (3, 3), (5, 5)])
def test_each_mode_has_its_own_end_and_length(mode):
    chosen = {"mode_array": both_signs(mode), "spin1z": -0.5}
    f_end = end_frequency("ChebIMRIHM", **chosen)
    assert f_end == pytest.approx(mode[1] / 2 * end_frequency("ChebIMRI", spin1z=-0.5))
    chosen["mode_array"] += both_signs((4, 1))
    before, after = at_points("ChebIMRIHM", [0.999 * f_end, 1.001 * f_end], inclination=1, **chosen)[0]
    assert before != 0
    assert after == 0
    length = get_waveform_filter_length_in_time(approximant="ChebIMRIHM", **BINARY, **chosen)
    quadrupole = {**BINARY, "spin1z": -0.5, "f_lower": 2 / mode[1] * BINARY["f_lower"]}
    assert length == pytest.approx(get_waveform_filter_length_in_time(approximant="ChebIMRI", **quadrupole))


def test_end_frequency_is_the_kerr_one():
    # r = 2.3209 M at spin 0.9: Bardeen, Press & Teukolsky (1972).
    expected = frequency((2.320883**1.5 + 0.9) ** (-1 / 3), 50, 1.4)
    assert end_frequency("ChebIMRI", spin1z=0.9) == pytest.approx(expected, rel=1e-6)
    assert end_frequency("ChebIMRI", mass1=1.4, mass2=50, spin2z=0.9) == pytest.approx(expected, rel=1e-6)
