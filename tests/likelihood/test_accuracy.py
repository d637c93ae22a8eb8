"""chebyshev_multiband beside PyCBC's gaussian_noise, on the same data."""

import logging
import re

import numpy as np
import pytest
from injected_data import Problem, errors, evaluate
from pycbc.distributions import JointDistribution, Uniform, UniformRadius
from pycbc.strain.recalibrate import CubicSpline
from scipy.special import logsumexp


def short(approximant="IMRChebHM", **more):
    return Problem(approximant, (30, 3), 30, 32, **more)


def assert_agrees(problem, **changes):
    ours, exact = problem.model(**changes), problem.model("gaussian_noise", **changes)
    assert errors(ours, exact, problem.near_peak(4))[0].max() < 0.02
    error, log_likelihood = errors(ours, exact, problem.anywhere(10))
    assert (error < np.maximum(0.1, 1e-3 * abs(log_likelihood))).all()
    return ours, exact


def points_and_bins(log):
    return tuple(map(int, re.search(r"(\d+) points for (\d+) bins", log.text).groups()))


@pytest.mark.parametrize(
    ("approximant", "more"),
    [
        ("IMRCheb", {}),
        ("IMRChebHM", {}),
        ("IMRChebHM", {"mode_array": [(2, 2), (2, -2), (3, 3)], "f_final": 300.0, "f_ref": 45.0}),
        ("IMRChebPHM", {"spins": {"spin1x": 0.5, "spin1z": -0.3}}),
        ("IMRPhenomXAS", {"long_asc_nodes": 0.4}),
        ("IMRPhenomD", {}),
        ("IMRPhenomPv2", {"spins": {"spin1x": 0.5, "spin1z": 0.3}}),
        ("IMRPhenomHM", {}),
    ],
)
def test_few_points_give_the_likelihood_of_every_bin(caplog, approximant, more):
    caplog.set_level(logging.INFO)
    assert_agrees(short(approximant, **more))
    points, bins = points_and_bins(caplog)
    assert points < bins / 3
    assert re.search(r"band from 30 Hz: 32 s.*band from [\d.]+ Hz: 16 s", caplog.text, re.DOTALL)


@pytest.mark.parametrize("approximant", ["ChebIMRIHM", "TaylorF2"])
def test_a_sharp_end_narrows_the_bands(caplog, approximant):
    caplog.set_level(logging.INFO)
    assert_agrees(short(approximant))
    assert "the bands are narrowed" in caplog.text


def test_it_records_the_same_statistics():
    problem = short()
    ours, exact = (evaluate(problem.model(name), problem.truth) for name in ("chebyshev_multiband", "gaussian_noise"))
    assert 400 < exact["loglr"] < 500
    assert list(ours) == list(exact)
    for name, value in exact.items():
        assert ours[name] == pytest.approx(value, abs=0.02, nan_ok=True), name


def test_the_posterior_is_the_same_with_the_normalisation():
    problem = short()
    ours, exact = assert_agrees(problem, normalize=True)
    for model in ours, exact:
        model.update(**problem.truth)
    assert ours.logposterior == pytest.approx(exact.logposterior, abs=0.02)


def test_a_detector_as_the_frame_of_tc():
    assert_agrees(short(tc_ref_frame="L1"))


def test_cut_offs_by_detector():
    low, high = {"H1": 30, "L1": 42.3, "V1": 55}, {"H1": 200.1, "L1": None, "V1": 600}
    assert_agrees(short(), low_frequency_cutoff=low, high_frequency_cutoff=high)


def test_recalibration():
    problem = short(detectors=("H1", "L1"))
    plain = evaluate(problem.model(), problem.truth)["loglr"]
    for kind in "amplitude", "phase":
        for name, sign in ("h1", 1), ("l1", -1):
            nodes = {f"recalib_{kind}_{name}_{node}": 0.04 * sign * (node - 4) for node in range(5)}
            problem.arguments["static_params"] |= nodes
    splines = {name: CubicSpline(20, 1100, 5, name.lower()) for name in ("H1", "L1")}
    ours, _ = assert_agrees(problem, recalibration=splines)
    assert abs(evaluate(ours, problem.truth)["loglr"] - plain) > 1


@pytest.mark.parametrize("change", [{"mchirp": 6.5}, {"tc": 1_126_259_020.0}])
def test_beyond_the_prior_it_is_still_right(change):
    problem = short()
    assert errors(problem.model(), problem.model("gaussian_noise"), [problem.truth | change])[0] < 1e-6


def test_the_sum_over_distance_is_that_of_gaussian_noises_values():
    problem = short()
    nearest, furthest = problem.ranges["distance"]
    others = (Uniform(**{name: ends}) for name, ends in problem.ranges.items() if name != "distance")
    prior = JointDistribution(list(problem.ranges), *others, UniformRadius(distance=(nearest, furthest)))
    ours = problem.model(prior=prior, marginalize_distance=True, marginalize_distance_samples=2000)
    assert "distance" not in ours.variable_params

    exact, distances = problem.model("gaussian_noise"), problem.truth["distance"] * np.linspace(0.75, 1.4, 60)
    values = [evaluate(exact, problem.truth | {"distance": distance})["loglr"] for distance in distances]
    expected = logsumexp(values, b=3 * distances**2 * np.diff(distances)[0] / (furthest**3 - nearest**3))
    found = evaluate(ours, {name: problem.truth[name] for name in ours.variable_params})["loglr"]
    assert found == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(("density", "is_coarse"), [((20, 20), True), ((100, 100), False)])
def test_pycbcs_distance_interpolator_is_checked(caplog, density, is_coarse):
    problem = short("IMRCheb")
    problem.ranges["distance"] = tuple(problem.truth["distance"] * np.array([0.95, 1.05]))
    options = {"marginalize_distance": True, "marginalize_distance_samples": 50}
    plain = problem.model(**options)
    options |= {
        "marginalize_distance_interpolator": True,
        "marginalize_distance_snr_range": (3 if is_coarse else 26, 34),
    }
    ours = problem.model(**options, marginalize_distance_density=density)
    assert ("raise marginalize_distance_density" in caplog.text) == is_coarse
    truth = {name: problem.truth[name] for name in ours.variable_params}
    assert (errors(ours, plain, [truth])[0] > 0.02) == is_coarse


def test_the_length_and_the_tolerance_decide_the_points(caplog):
    caplog.set_level(logging.INFO)
    problem, counts = short(), []
    for options in {}, {"signal-length": "60"}, {"tolerance": "1e-4"}:
        caplog.clear()
        ours = problem.model(**options)
        counts.append(points_and_bins(caplog)[0])
    assert min(counts[1:]) > 1.1 * counts[0]
    assert errors(ours, problem.model("gaussian_noise"), problem.near_peak(4))[0].max() < 2e-4


def test_a_length_that_is_too_short_does_not_pass_the_check(caplog):
    caplog.set_level(logging.INFO)
    problem = short()
    ours = problem.model(signal_length=1)
    assert "the bands are narrowed" in caplog.text
    assert errors(ours, problem.model("gaussian_noise"), problem.near_peak(4))[0].max() < 0.02
