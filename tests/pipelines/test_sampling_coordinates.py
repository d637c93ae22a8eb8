"""The coordinates of examples/config/, which must straighten the posterior and leave the prior as it is."""

import sys
from itertools import combinations

import numpy as np
import pytest
from posteriors import merge_config
from pycbc.conversions import mchirp_from_mass1_mass2
from pycbc.distributions.utils import prior_from_config
from pycbc.filter import match
from pycbc.psd import aLIGOZeroDetHighPower
from pycbc.transforms import apply_transforms, read_transforms_from_config
from pycbc.waveform import get_fd_waveform
from ridge import ridge
from scipy.stats import chisquare
from support import ROOT, run_program


def transformed(config, values):
    transforms = read_transforms_from_config(config, "waveform_transforms")
    return apply_transforms(values, [each for each in transforms if "distance" not in each.outputs])


def drawn_from(config, count):
    prior, generator = prior_from_config(config), np.random.default_rng(0)
    return transformed(config, prior.cdfinv(**{name: generator.random(count) for name in prior.variable_args}))


def test_the_aligned_offsets_leave_the_prior_as_it_is(tmp_path):
    made = drawn_from(merge_config(tmp_path, ["extrinsic", "aligned", "gw190814"], {}), 20_000)
    shares = [(made["mchirp"] ** 2 - 5.9**2) / (7.4**2 - 5.9**2), (1 + made["spin1z"] / 0.99) / 2, made["q"] / 15]
    counts = np.histogramdd(shares, 5, [(0, 1)] * 3)[0]
    assert counts.sum() == 20_000
    assert chisquare(counts.reshape(25, 5)).pvalue.min() > 0.001


@pytest.mark.parametrize(
    "slopes", [{}, {"q": 2, "spin": 0.5, "spin-along": -1.3, "mchirp": 6}], ids=["shipped", "wrong"]
)
def test_the_precessing_coordinates_give_the_catalogues_prior(tmp_path, slopes):
    """Each quantity is turned into its rank under that prior. The ranks must be uniform, three at a time."""
    made = drawn_from(merge_config(tmp_path, ["extrinsic", "precessing", "gw190814"], {"ridge": slopes}), 200_000)
    masses = np.random.default_rng(1).uniform([6, 1.7], [36, 8.6], (8_000_000, 2)).T
    mchirp, q = mchirp_from_mass1_mass2(*masses), masses[0] / masses[1]
    expected_q = np.sort(q[(mchirp > 5.9) & (mchirp < 7.4) & (q > 1) & (q < 15)])

    mchirp = mchirp_from_mass1_mass2(made["mass1"], made["mass2"])
    assert 5.9 < mchirp.min() < 7.4 < mchirp.max() < 7.85
    ranks = {
        "mchirp": (mchirp**2 - 5.9**2) / (7.4**2 - 5.9**2),
        "q": expected_q.searchsorted(made["mass1"] / made["mass2"]) / len(expected_q),
        "inclination": (1 + np.cos(made["inclination"])) / 2,
    }
    for body in "12":
        x, y, z = (made[f"spin{body}{axis}"] for axis in "xyz")
        size = np.sqrt(x**2 + y**2 + z**2)
        ranks |= {f"size{body}": size / 0.99, f"tilt{body}": (1 + z / size) / 2}
        ranks[f"azimuth{body}"] = np.mod(np.arctan2(y, x) + made["coa_phase"], 2 * np.pi) / (2 * np.pi)
    inside = mchirp < 7.4
    for names in combinations(ranks, 3):
        counts = np.histogramdd([ranks[name][inside] for name in names], 4, [(0, 1)] * 3)[0]
        assert counts.sum() == inside.sum()
        assert chisquare(counts.ravel()).pvalue > 1e-5, names


@pytest.mark.parametrize(("alignment", "spin2_cos_polar"), [(-0.92, 0), (0.9, 0), (0.5, 1), (-0.5, -1)])
def test_zero_offsets_follow_the_ridge(tmp_path, alignment, spin2_cos_polar):
    """The mass ratio runs from 6 to 13. With the chirp mass held, the same binaries hardly match."""
    config = merge_config(tmp_path, ["extrinsic", "precessing", "gw190814"], {})
    values = dict.fromkeys(prior_from_config(config).variable_args, 0.0)
    values |= {"spin1_in_plane_rank": 0.05, "spin1_alignment": alignment}
    made = transformed(config, values | {"spin2_a": 0.9, "spin2_cos_polar": spin2_cos_polar})

    def strain(mchirp, q, spin1z=0, spin2z=0):
        scale = mchirp / mchirp_from_mass1_mass2(q, 1)
        binary = {"mass1": q * scale, "mass2": scale, "spin1z": spin1z, "spin2z": spin2z}
        return get_fd_waveform(approximant="IMRCheb", **binary, f_lower=30, f_final=1024, delta_f=1 / 16)[0]

    centre = strain(6.4, 9)
    noise = {"psd": aLIGOZeroDetHighPower(len(centre), 1 / 16, 24), "low_frequency_cutoff": 30}
    on_ridge = strain(*(made[name] for name in ("mchirp", "q", "spin1z", "spin2z")))
    assert match(centre, on_ridge, **noise, subsample_interpolation=True)[0] > 0.98
    assert match(centre, strain(6.4, made["q"]), **noise)[0] < 0.9


def test_the_ridge_in_the_configuration_is_the_scripts():
    printed = run_program(
        sys.executable, ROOT / "examples" / "ridge.py", "--mchirp=6.4", "--q=9", "--low-frequency-cutoff=30"
    ).stdout
    assert printed in (ROOT / "examples" / "config" / "gw190814.ini").read_text()


@pytest.mark.filterwarnings("ignore:.*IMRCheb models")
@pytest.mark.parametrize(("q", "spin"), [(4, 0.97), (9, -0.97), (2, 0.3)])
def test_a_ridge_is_found_near_the_ends_of_the_spins_range(q, spin):
    """A higher spin lengthens the signal, so the chirp mass must rise with it."""
    slopes = ridge(15, q, spin, "aLIGOZeroDetHighPower", 20)
    assert np.isfinite(list(slopes.values())).all()
    assert slopes["mchirp2-across"] > 0
