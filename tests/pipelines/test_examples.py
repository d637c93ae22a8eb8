"""The examples, which run pycbc_banksim, create_injections, optimal_snr, inspiral and inference."""

import csv
import json
import re
import sys

import h5py
import numpy as np
import pytest
from matplotlib.image import imread
from real_strain import write_frames, write_psds
from support import ROOT, run_program

pytestmark = pytest.mark.slow


def run_example(name, folder=None, *more):
    options = ("--small", "--output-dir", folder, *more) if folder else ()
    return run_program(sys.executable, ROOT / "examples" / f"{name}.py", *options).stdout


def numbers_after(label, text):
    return [float(number) for number in re.findall(rf"{label} ([\d.]+)", text)]


def test_bank_comparison(tmp_path):
    run_example("bank_comparison", tmp_path)
    with (tmp_path / "banks.csv").open() as stream:
        median = {row["approximant"]: float(row["median"]) for row in csv.DictReader(stream)}
    assert median["TestMassCheb"] > 0.98
    assert median["TestMassCheb"] > median["TestMassPN"] > median["TaylorF2"] > 0.1


@pytest.mark.long
def test_inference_gives_the_posterior_of_gaussian_noise(tmp_path):
    summaries = []
    for model in ("chebyshev_multiband", "gaussian_noise"):
        run_example(
            "inference", tmp_path / model, "--model", model, "--sky", "known", "--nprocesses", 1, "--noise-seed", 1
        )
        summaries.append(json.loads((tmp_path / model / "summary.json").read_text()))
    ours, exact = (summary["percentiles"] for summary in summaries)
    # The widths are half of the prior's.
    for name, width in (("mchirp", 0.05), ("spin1_in_plane", 0.3), ("inclination", 0.78), ("distance", 160)):
        low, *_, high = ours[name]
        assert low < summaries[0]["injected"][name] < high < low + width
        assert ours[name][1:4] == pytest.approx(exact[name][1:4], abs=0.1 * (high - low))
    assert imread(tmp_path / "chebyshev_multiband" / "corner.png").std() > 0.05


@pytest.mark.long
def test_inference_over_the_whole_sky(tmp_path):
    run_example("inference", tmp_path, "--nprocesses", 1)
    summary = json.loads((tmp_path / "summary.json").read_text())
    for name, width in (("mchirp", 0.05), ("ra", 1), ("dec", 1), ("distance", 250)):
        lowest, low, _, high, highest = summary["percentiles"][name]
        assert lowest < summary["injected"][name] < highest
        assert high - low < width
    assert imread(tmp_path / "sky.png").std() > 0.02


@pytest.fixture
def gw190814_files(tmp_path, public_data):
    return [word for write in (write_frames, write_psds) for word in write(public_data("strain"), "GW190814", tmp_path)]


@pytest.mark.long
def test_gw190814(tmp_path, gw190814_files):
    run_example("gw190814", tmp_path, *gw190814_files, "--nprocesses", 1)
    summary = json.loads((tmp_path / "summary.json").read_text())
    _, near, _, far, _ = summary["percentiles"]["distance"]
    assert 150 < near < summary["published"]["distance"] < far < 320
    with h5py.File(tmp_path / "posterior.hdf") as file:
        # The published sky map peaks at 0 h 50 min and -25°.
        assert np.median(file["samples/ra"]) == pytest.approx(0.22, abs=0.05)
        assert np.median(file["samples/dec"]) == pytest.approx(-0.44, abs=0.05)
        assert np.median(file["samples/loglr"]) > 290
    assert min(imread(tmp_path / name).std() for name in ("corner.png", "sky.png")) > 0.02


@pytest.mark.long
def test_gw190814_with_precession(tmp_path, gw190814_files):
    """So small a run has few effective samples. These bounds hold for any one sample of the posterior."""
    run_example("gw190814", tmp_path, *gw190814_files, "--spins", "precessing", "--nprocesses", 1)
    with h5py.File(tmp_path / "posterior.hdf") as file:
        median = {name: np.median(file["samples"][name]) for name in ("loglr", "ra", "dec", "distance", "chi_p")}
    assert median["loglr"] > 290
    assert np.hypot(median["ra"] - 0.22, median["dec"] + 0.44) < 0.3
    assert 120 < median["distance"] < 350
    assert median["chi_p"] < 0.3


def test_quick_start():
    output = run_example("quick_start")
    matches, fits = numbers_after("match", output), numbers_after("fitting factor", output)
    assert len(fits) == 3
    assert matches[0] < fits[0] < fits[1] < fits[2]
    assert fits[2] > 0.999


def test_lisa():
    output = run_example("lisa")
    # The ISCO of 1e6 solar masses without spin is at 4.397 mHz.
    assert numbers_after("to", output)[1] == 4.397
    retrograde, still, prograde = numbers_after("SNR", output)
    assert 10 < retrograde < still < prograde < 300
    pn, pade, chebyshev = numbers_after("fitting factor", output)
    assert pn < chebyshev < pade <= 1
