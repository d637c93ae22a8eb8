"""`pycbc_chebyshev bank`, judged by PyCBC's own match and read by PyCBC's own programs."""

import re
from pathlib import Path

import h5py
import numpy as np
import pytest
from banks import Bank, draw_signals
from filtering import SEARCHED, inspiral, loudest_near, optimal_snrs
from matplotlib.image import imread
from pycbc.waveform import get_fd_waveform, get_waveform_filter_length_in_time
from pycbc.waveform.bank import TemplateBank
from pycbc_programs import draw_injections, run, uniform_prior, write_config
from references import best_overlap
from support import needs_transformed_constraints, run_program

from pycbc_chebyshev import euro_psd

SMALL = "bank --mass1 80 100 --mass2 6 8 --low-frequency-cutoff 20 --output-file bank.hdf"


def columns(path="bank.hdf"):
    with h5py.File(path) as file:
        return {name: file[name][:] for name in file}


@pytest.mark.parametrize(
    ("approximant", "ranges", "minimal_match"),
    [
        ("IMRCheb", {"mass1": (90, 110), "mass2": (6, 8), "spin1z": (0.6, 0.998)}, 0.97),
        ("IMRPhenomXAS", {"mass1": (30, 60), "mass2": (30, 60), "spin1z": (-0.5, 0.5), "spin2z": (-0.5, 0.5)}, 0.99),
        ("ChebIMRI", {"mass1": (100, 230), "mass2": (5, 8)}, 0.95),
        ("TaylorF2", {"mass1": (20, 24), "mass2": (8, 10)}, 0.97),
    ],
)
def test_random_signals_match_the_bank_as_it_says(command, approximant, ranges, minimal_match):
    words = " ".join(f"--{name} {low} {high}" for name, (low, high) in ranges.items())
    result = command(f"{SMALL} {words} --approximant {approximant} --minimal-match {minimal_match}")
    share, worst = map(float, re.search(r"([\d.]+) % match.* worst is ([\d.]+)", result.out).groups())
    assert share >= 99
    assert worst > minimal_match - 0.02
    bank = columns()
    assert all(((low <= bank[name]) & (bank[name] <= high)).all() for name, (low, high) in ranges.items())

    def plus(values):
        binary = dict(zip(ranges, values, strict=True))
        strain = get_fd_waveform(approximant=approximant, **binary, f_lower=20, delta_f=1 / 8)[0]
        strain.resize(4097)
        return strain.numpy()

    weights = np.append(np.zeros(160), 1 / euro_psd(4097, 1 / 8, 20).numpy()[160:])
    templates = [plus(values) for values in zip(*map(bank.get, ranges), strict=True)]
    highest = np.array([200 if approximant == "ChebIMRI" else np.inf, np.inf, np.inf, np.inf])[: len(ranges)]
    signals = np.minimum(
        np.random.default_rng(1).uniform(*np.transpose(list(ranges.values())), (10, len(ranges))), highest
    )
    matches = [max(best_overlap(signal, template, weights) for template in templates) for signal in map(plus, signals)]
    assert np.sort(matches)[1] > minimal_match
    assert worst - 0.005 < min(matches) < 1 - (1 - minimal_match) / 4


@needs_transformed_constraints
def test_a_configuration_with_transforms_and_constraints(command):
    prior = uniform_prior({"mchirp": (14, 20), "q": (4, 12)}, {"approximant": "IMRCheb", "spin1z": 0.3, "f_lower": 25})
    transform = {"waveform_transforms-mass1+mass2": {"name": "mchirp_q_to_mass1_mass2"}}
    constraint = {"constraint-1": {"name": "custom", "constraint_arg": "mass1 + mass2 < 70"}}
    write_config(Path("bank.ini"), prior | transform | constraint)
    assert command("bank --input-config bank.ini --output-file bank.hdf --plot").status == 0
    table = TemplateBank("bank.hdf").table
    assert 65 < (table.mass1 + table.mass2).max() < 70
    assert (table.mchirp.min(), table.q.max()) == (pytest.approx(14, abs=0.2), pytest.approx(11.5, abs=0.51))
    assert {*table.spin1z, *table.f_lower} == {0.3, 25}
    assert table.template_duration[7] == get_waveform_filter_length_in_time("IMRCheb", table[7])
    assert imread("bank.png").std() > 0.05
    with h5py.File("bank.hdf", "r+") as file:
        file.attrs["parameters"] = [name for name in file if name != "template_hash"]
        stored = file["template_hash"][:]
    assert np.array_equal(TemplateBank("bank.hdf").table.template_hash, stored)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("--approximant IMRChebHM", "has higher modes"),
        ("--approximant IMRPhenomXHM", "has higher modes"),
        ("--approximant SEOBNRv4_opt", "no working sequence generator"),
        ("--approximant TaylorF2RedSpin", "no working sequence generator"),
        ("--approximant SPAtmplt", "no working sequence generator"),
        ("--approximant IMRChebP", "precesses"),
        ("--approximant IMRChebPHM", "precesses"),
        ("--approximant Nothing", "unknown to PyCBC"),
        ("--approximant TestMassCheb --spin1z 0 0.5", "has no spin"),
        ("--spin1z 0.9 1", "spin1z=.*out of range"),
        ("--mass1 100 80", "empty or unclear range"),
        ("--mass1 80 --mass2 6", "nothing varies"),
        ("--mass1 9000 9999", "ends below the cut-off"),
        ("--mass1 1 300 --mass2 0.1 5 --spin1z -0.9 0.9 --low-frequency-cutoff 10", "at most ten million"),
        ("--output-file bank.txt", "ends in .hdf"),
        ("--input-config bank.ini", "cannot be combined"),
    ],
)
def test_a_refusal_is_one_line_and_leaves_nothing_behind(command, change, message):
    result = command(f"{SMALL} {change}")
    assert result.status == 1
    assert re.search(message, result.err)
    assert result.err.count("\n") == 1
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"constraint-1": {"name": "custom", "constraint_arg": "mass1 < mass2"}}, "region is empty"),
        ({"static_params": {"spin1x": 0.2}}, "aligned spins"),
        ({"static_params": {"chi_eff": 0.2}}, "turns chi_eff into"),
        ({"prior-mass1": {"name": "uniform"}}, "bank.ini"),
    ],
)
def test_a_bad_configuration(command, sections, message):
    write_config(Path("bank.ini"), uniform_prior({"mass1": (80, 90), "mass2": (6, 8)}, {}) | sections)
    assert message in command("bank --input-config bank.ini --output-file bank.hdf").err


def test_the_seed_decides_the_bank_and_nothing_is_overwritten(command):
    command(SMALL)
    first = Path("bank.hdf").read_bytes()
    assert "--force" in command(f"{SMALL} --seed 1").err
    assert Path("bank.hdf").read_bytes() == first
    command(f"{SMALL} --seed 1 --force")
    assert Path("bank.hdf").read_bytes() != first


def test_drawing_the_points_in_passes_covers_as_well(command, monkeypatch):
    monkeypatch.setattr("pycbc_chebyshev.bank.placement._POINTS_IN_MEMORY", 25_000)
    assert re.search(r"Of 1,000 .* (100|99)\.\d %", command(SMALL).out)


@pytest.mark.slow
@pytest.mark.skipif(np.__version__ < "2", reason="under NumPy 1 a pool can change a mass in its seventh digit")
def test_processes_and_mpi_ranks_give_the_same_bank(tmp_path):
    banks = set()
    for launcher, pool in (("", ""), ("", "--nprocesses 2"), ("mpiexec -n 2", "--use-mpi")):
        line = f"{launcher} pycbc_chebyshev {SMALL} --mass1 40 100 --mass2 3 8 --spin1z 0 0.3 --force {pool}"
        run_program(*line.split(), cwd=tmp_path)
        banks.add((tmp_path / "bank.hdf").read_bytes())
    assert len(banks) == 1


@pytest.mark.slow
def test_pycbcs_programs_read_the_bank(tmp_path):
    bank, ranges = Bank(tmp_path, "IMRCheb", f_lower=20), {"mass1": (80, 90), "mass2": (7, 8), "spin1z": (0, 0.2)}
    bank.place(ranges)
    draw_signals(tmp_path, ranges, 100)
    matches = bank.fitting_factors("IMRCheb", sample_rate=4096, seconds=8, tau0_window=1)
    assert np.mean(matches >= 0.97) >= 0.99
    assert matches.min() > 0.95

    run(tmp_path, f"pycbc_hdf5_splitbank --bank-file {bank.name} --number-of-banks 2 --output-prefix part")
    hashes = np.concatenate([columns(tmp_path / f"part{index}.hdf")["template_hash"] for index in (0, 1)])
    assert sorted(hashes) == sorted(bank.column("template_hash"))
    run(
        tmp_path,
        """pycbc_compress_bank --bank-file part0.hdf --output small.hdf --psd-model EURO --low-frequency-cutoff 20
           --sample-rate 512 --segment-length 16 --compression-algorithm spa""",
    )
    with h5py.File(tmp_path / "small.hdf") as file:
        assert max(each.attrs["mismatch"] for each in file["compressed_waveforms"].values()) < 1e-3

    source = {"approximant": "IMRCheb", "mass1": 85, "mass2": 7.5, "spin1z": 0.1, "f_lower": 18, "distance": 2000}
    source |= {"tc": SEARCHED[0] + 100, "ra": 2.9, "dec": 0.8, "inclination": 0.5, "polarization": 0.3}
    draw_injections(tmp_path, "injection.hdf", uniform_prior({"coa_phase": (0, 6)}, source), 1)
    injection = optimal_snrs(tmp_path, "injection.hdf", 20)
    loudest = loudest_near(
        inspiral(tmp_path, bank.name, "injection.hdf", 20, "zeroNoise", "H1-t.hdf", ""), injection["time"]
    )
    assert 0.96 < loudest["snr"][0] / injection["optimal_snr"][0] < 1.01
    assert loudest["template_hash"][0] in hashes
