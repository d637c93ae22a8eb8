"""The examples, which run pycbc_brute_bank, banksim, create_injections, optimal_snr, inspiral and inference."""

import csv
import json
import re
import sys

import numpy as np
import pytest
from matplotlib.image import imread
from support import ROOT, run_program

pytestmark = pytest.mark.slow


def run_example(name, folder=None):
    options = ("--small", "--output-dir", folder) if folder else ()
    return run_program(sys.executable, ROOT / "examples" / f"{name}.py", *options).stdout


def numbers_after(label, text):
    return [float(number) for number in re.findall(rf"{label} ([\d.]+)", text)]


def test_search(tmp_path):
    run_example("search", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["templates"] > 30
    assert summary["signals"] >= 200
    assert summary["share_above_minimal_match"] >= 0.99
    assert 0.99 < summary["least_share_of_snr_without_noise"] < 1.01
    assert summary["largest_time_error_without_noise"] < 1 / 512
    optimal = np.array(summary["optimal_snr"])
    assert optimal.min() > 9
    assert abs(summary["snr_in_noise"] - 0.985 * optimal).max() < 3
    assert imread(tmp_path / "search.png").std() > 0.05


def test_bank_comparison(tmp_path):
    run_example("bank_comparison", tmp_path)
    with (tmp_path / "banks.csv").open() as stream:
        median = {row["approximant"]: float(row["median"]) for row in csv.DictReader(stream)}
    assert median["TestMassCheb"] > 0.98
    assert median["TestMassCheb"] > median["TestMassPN"] > median["TaylorF2"] > 0.1


def test_inference(tmp_path):
    run_example("inference", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    for name in ("mass1", "mass2"):
        low, high = summary["intervals"][name]
        assert low < summary["injected"][name] < high
        # The prior is four times as wide.
        assert high / low < 1.015
    assert imread(tmp_path / "corner.png").std() > 0.05


def test_quick_start():
    output = run_example("quick_start")
    matches, fits = numbers_after("match", output), numbers_after("fitting factor", output)
    assert len(fits) == 3
    assert matches[0] < fits[0] < fits[1] < fits[2]
    assert fits[2] > 0.999


def test_lisa():
    output = run_example("lisa")
    # The last stable orbit of 1e6 solar masses without spin is at 4.397 mHz.
    assert numbers_after("to", output)[1] == 4.397
    retrograde, still, prograde = numbers_after("SNR", output)
    assert 10 < retrograde < still < prograde < 300
    pn, pade, chebyshev = numbers_after("fitting factor", output)
    assert pn < chebyshev < pade <= 1
