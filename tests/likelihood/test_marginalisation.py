"""The integral over time, sky, orientation and distance, against sums that share no code with it."""

from unittest.mock import Mock

import numpy as np
import pytest
from injected_data import evaluate
from marginalised_problem import EVERY_ANGLE, LOCATION, Marginalised
from pycbc.distributions import CosAngle, Gaussian, JointDistribution, Uniform
from pycbc.distributions.constraints import Constraint
from pycbc.strain.recalibrate import CubicSpline
from pycbc.transforms import CustomTransform
from pycbc.types import FrequencySeries
from scipy.special import logsumexp, ndtri
from scipy.stats import kstest

EVERYTHING = (*EVERY_ANGLE, "distance")
PRECESSING = (*LOCATION, "coa_phase", "distance")


@pytest.mark.parametrize(
    ("case", "names"),
    [
        (("IMRChebHM", 1, 8, 0.1), "inclination coa_phase polarization distance"),
        (("IMRChebHM", 3, 10, 1.57), "inclination coa_phase polarization distance"),
        (("IMRChebHM", 3, 50, 1.57), "coa_phase inclination"),
        (("IMRChebHM", 2, 50, 1.0), "coa_phase polarization"),
        (("IMRChebHM", 2, 25, 1.0), "tc"),
        (("IMRChebHM", 1, 10, 1.0), "ra dec"),
        (("IMRCheb", 2, 12, 0.3), "inclination coa_phase distance"),
        (("ChebIMRIHM", 2, 12, 1.0), "inclination coa_phase"),
        (("TestMassCheb", 2, 30, 1.0), "coa_phase polarization"),
        (("IMRChebPHM", 3, 20, 1.0, "turned"), "coa_phase polarization distance"),
        (("IMRChebPHM", 2, 50, 1.57, "tilted"), "coa_phase distance"),
        (("IMRChebP", 2, 30, 1.0, "tilted"), "coa_phase polarization"),
        (("IMRPhenomXAS", 2, 30, 1.0), "inclination coa_phase"),
        (("IMRPhenomHM", 3, 30, 1.0), "coa_phase polarization"),
    ],
    ids=str,
)
def test_a_few_parameters_against_a_plain_sum(case, names):
    inspiral_only = {"masses": (30, 10), "band": (40, 16), "top": 256} if case[0][0] in "CT" else {}
    problem = Marginalised(*case, **inspiral_only, **({"spins": {}} if "TestMass" in case[0] else {}))
    problem.distances = problem.truth["distance"] * np.array([0.7, 1.5])
    values = problem.values(problem.model(names.split()), 6)
    assert values.mean() == pytest.approx(problem.brute_force(names.split()).plain_sum(), abs=0.1)
    assert values.std() < 0.15


@pytest.mark.long
@pytest.mark.parametrize(
    ("case", "names"),
    [
        (("IMRChebHM", 1, 20, 0.1), EVERYTHING),
        (("IMRChebHM", 2, 50, 1.57), EVERYTHING),
        (("IMRChebPHM", 3, 20, 1.0, "turned"), PRECESSING),
    ],
    ids=str,
)
def test_the_whole_sky_against_a_tempered_sum(case, names):
    """The bar on the bias is 0.2, and the tempered sum itself scatters by about 0.1."""
    problem = Marginalised(*case)
    values = problem.values(problem.model(names), 12)
    assert values.mean() == pytest.approx(problem.brute_force(names).tempered_sum(), abs=0.2 + 0.1)


@pytest.mark.parametrize(("detectors", "snr", "inclination"), [(1, 8, 1.0), (2, 25, 1.57), (2, 50, 1.57), (3, 50, 0.1)])
def test_the_scatter_is_small_and_no_peak_is_lost(detectors, snr, inclination):
    problem = Marginalised("IMRChebHM", detectors, snr, inclination)
    values = problem.values(problem.model(EVERYTHING), 12)
    patient = problem.model(EVERYTHING, marginalize_vector_samples=20_000)
    assert 0 < values.std() < 0.3
    assert values.mean() == pytest.approx(problem.update(patient).loglr, abs=0.2)
    assert patient.current_stats["effective_samples"] > 300


def test_the_users_priors_are_honoured():
    problem = Marginalised("IMRChebHM", 2, 10, 1.0)
    tc = problem.truth["tc"]
    priors = Uniform(ra=(2.8, 3.0), tc=(tc - 1e-3, tc + 1e-3)), CosAngle(dec=(0.7, 0.9))
    priors += (Gaussian(polarization_mean=0.5, polarization_var=0.01, polarization=None),)
    quantiles = {"ra": lambda u: 2.8 + 0.2 * u, "tc": lambda u: tc + 1e-3 * (2 * u - 1)}
    quantiles |= {"dec": lambda u: np.arcsin(np.sin(0.7) + u * (np.sin(0.9) - np.sin(0.7)))}
    quantiles |= {"polarization": lambda u: 0.5 + 0.1 * ndtri(u)}
    narrow, wide = (problem.values(problem.model(LOCATION, *each), 6).mean() for each in (priors, ()))
    assert narrow == pytest.approx(problem.brute_force(LOCATION, **quantiles).plain_sum(), abs=0.1)
    assert narrow > wide + 5


def test_recalibration_against_a_sum_of_gaussian_noise():
    problem = Marginalised("IMRChebHM", 2, 15, 1.0)
    plain = problem.update(problem.model(["coa_phase"])).loglr
    for kind, name, node in np.ndindex(2, 2, 5):
        key = f"recalib_{('amplitude', 'phase')[kind]}_{('h1', 'l1')[name]}_{node}"
        problem.problem.arguments["static_params"][key] = 0.15 * (-1) ** name * (node - 4)
    splines = {"recalibration": {name: CubicSpline(20, 600, 5, name.lower()) for name in ("H1", "L1")}}
    exact = problem.problem.model("gaussian_noise", **splines)
    values = [evaluate(exact, problem.truth | {"coa_phase": x})["loglr"] for x in np.arange(0, 2 * np.pi, np.pi / 100)]
    ours = problem.update(problem.model(["coa_phase"], **splines)).loglr
    assert ours == pytest.approx(logsumexp(values) - np.log(200), abs=0.05)
    assert abs(ours - plain) > 1


@pytest.mark.parametrize(
    ("case", "names"),
    [(("IMRChebHM", 3, 20, 1.0), EVERYTHING), (("IMRChebPHM", 2, 20, 1.0, "turned"), PRECESSING)],
    ids=str,
)
def test_gaussian_noise_gives_what_reconstruct_records(case, names):
    problem = Marginalised(*case)
    model, exact = problem.update(problem.model(names)), problem.problem.model("gaussian_noise")
    drawn = model.reconstruct(seed=1)
    assert drawn == model.reconstruct(seed=1) != model.reconstruct(seed=2)
    assert drawn.keys() == {*names, "loglr", "loglikelihood"}
    stats = evaluate(exact, problem.truth | {name: drawn[name] for name in names})
    assert drawn["loglr"] == pytest.approx(stats["loglr"], abs=0.02)
    assert drawn["loglikelihood"] == pytest.approx(stats["loglikelihood"], abs=0.02)
    assert drawn["loglr"] > evaluate(exact, problem.truth)["loglr"] - 10


def test_the_best_sample_costs_a_waveform_only_if_its_statistics_are_read(monkeypatch):
    problem = Marginalised("IMRChebPHM", 2, 20, 1.0, "turned")
    model, exact = problem.model(PRECESSING), problem.problem.model("gaussian_noise")
    monkeypatch.setattr(model, "_overlaps", counted := Mock(wraps=model._overlaps))
    assert np.isfinite(problem.update(model).loglikelihood)
    assert counted.call_count == 0

    snr_squared, stats = model.det_optimal_snrsq("L1"), model.current_stats
    assert counted.call_count == 1
    expected = evaluate(exact, problem.truth | {name: stats[f"maxl_{name}"] for name in PRECESSING})
    assert stats["maxl_loglr"] == pytest.approx(expected["loglr"], abs=0.02)
    assert snr_squared == stats["L1_optimal_snrsq"]
    for name in ("H1_optimal_snrsq", "L1_optimal_snrsq", "H1_cplx_loglr", "L1_cplx_loglr"):
        assert stats[name] == pytest.approx(expected[name], abs=0.05)
    # Nothing of one binary is left for the next.
    assert np.isnan(problem.update(model, 1).current_stats["maxl_loglr"])


@pytest.mark.long
def test_the_truth_is_uniform_among_the_reconstructed_parameters():
    """This is the P-P test. A rank is spread evenly over its step."""
    problem, generator, ranks = Marginalised("IMRChebHM", 2, 6, 1.0), np.random.default_rng(0), []
    problem.distances = np.array([0.15, 0.45]) * problem.truth["distance"]
    model, exact = problem.model(EVERYTHING), problem.problem.model("gaussian_noise")
    for _ in range(60):
        unit = dict(zip(problem.truth, generator.random(len(problem.truth)), strict=True))
        truth = {name: float(value) for name, value in problem.prior().cdfinv(**unit).items() if name in EVERYTHING}
        evaluate(exact, problem.truth | truth)
        data = {}
        for name, strain in exact.waveform_generator.generate(**exact.current_params).items():
            noise = np.sqrt(exact.psds[name].numpy()) * ([1, 1j] @ generator.normal(size=(2, 2049)))
            noise[: len(strain)] += strain.numpy()[:2049]
            data[name] = FrequencySeries(noise, 1 / 4, exact.data[name].start_time)
        model.data = data
        draws = [problem.update(model).reconstruct(seed=seed) for seed in generator.integers(2**30, size=12)]
        ranks.append([sum(draw[name] < truth[name] for draw in draws) for name in EVERYTHING])
    shares = (np.array(ranks) + generator.random(np.shape(ranks))) / 13
    assert min(kstest(column, "uniform").pvalue for column in shares.T) > 0.005


def test_too_few_effective_samples_are_pointed_out(caplog, monkeypatch):
    problem = Marginalised("IMRChebHM", 3, 50, 1.57)
    model = problem.model(EVERYTHING)
    assert problem.update(model).loglr == problem.update(model).loglr
    assert model.current_stats["effective_samples"] >= 12
    assert "effective samples" not in caplog.text
    monkeypatch.setattr("pycbc_chebyshev.likelihood.marginal.importance._ROUNDS", (1,))
    problem.values(problem.model(EVERYTHING), 1)
    assert "raise marginalize_vector_samples" in caplog.text


@pytest.mark.parametrize(
    ("approximant", "spin", "names", "changes", "message"),
    [
        ("IMRChebPHM", "tilted", ["inclination"], {}, "inclination cannot be marginalised for IMRChebPHM"),
        ("IMRPhenomHM", "aligned", ["inclination"], {}, "inclination cannot be marginalised for IMRPhenomHM"),
        ("IMRCheb", "aligned", ["tc"], {"constraint": "tc > 0"}, "tc cannot be .* constraint"),
        ("IMRCheb", "aligned", ["ra"], {}, None),
        ("IMRCheb", "aligned", ["dec"], {"transform": "dec"}, "dec cannot be .* waveform transform"),
    ],
)
def test_what_cannot_be_marginalised_is_refused_by_name(approximant, spin, names, changes, message):
    problem = Marginalised(approximant, 1, 10, 1.0, spin)
    prior, options = problem.prior(), {"marginalize_vector_params": names}
    if "constraint" in changes:
        constraints = [Constraint(changes["constraint"])]
        prior = JointDistribution(prior.variable_args, *prior.distributions, constraints=constraints, n_test=1000)
    if name := changes.get("transform"):
        problem.problem.arguments["waveform_transforms"] += [CustomTransform(name, "spin2z", {"spin2z": f"{name} / 9"})]
    with pytest.raises(ValueError, match=message or "ra shares its prior with dec"):
        problem.problem.model(prior=prior, **options)
