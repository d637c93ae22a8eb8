import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
from pycbc.inject import InjectionSet
from pycbc.io import FieldArray
from support import ROOT, SCRIPTS, run_program

from pycbc_chebyshev.fitting.comparison import Comparison

EACH_ROW = "fit --injection-file injections.hdf --output-file fit.csv"


def write_injections(**columns):
    samples = FieldArray.from_kwargs(**columns, tc=np.zeros(len(columns["mass1"])))
    InjectionSet.write("injections.hdf", samples, static_args={"mass2": 1.4, "approximant": "TestMassExact"})


@pytest.fixture
def fitted_masses(monkeypatch):
    """Record each fit's mass1, and press Ctrl-C the first time that it is 80."""
    masses, run = [], Comparison.run

    def recorded(comparison, **options):
        masses.append(comparison.signal["mass1"])
        if masses[-1] == 80 and masses.count(80) == 1:
            raise KeyboardInterrupt
        return run(comparison, **options)

    monkeypatch.setattr(Comparison, "run", recorded)
    return masses


def test_one_binary(command, read_csv):
    result = command("fit --mass1 100 --mass2 1.4 --template-phase-order 4 --band common --output-file fit.csv")
    (row,) = read_csv("fit.csv")
    assert (result.status, result.err) == (0, "")
    # From an independent brute-force search.
    found = [float(row[key]) for key in ("fitting_factor", "fit_mass1", "fit_mass2", "chirp_mass_bias_percent")]
    assert found == [pytest.approx(x, abs=dx) for x, dx in ((0.99997, 1e-5), (99.6, 0.1), (1.409, 2e-3), (0.21, 0.03))]
    assert float(row["match_at_true_masses"]) < found[0]
    assert f"{found[0]:.5f}" in result.out
    assert "--force" in command("fit --mass1 50 --mass2 1.4 --output-file fit.csv").err
    assert read_csv("fit.csv") == [row]


def test_the_frequency_step_holds_the_signal(command, read_csv):
    command("fit --mass1 20 --mass2 1.4 --output-file fit.csv")
    assert float(read_csv("fit.csv")[0]["delta_f"]) == 1 / 256


def test_spin_and_higher_modes(command, read_csv):
    binary = "fit --mass1 60 --mass2 3 --spin1z -0.5 --signal-approximant ChebIMRIHM --template-approximant ChebIMRI"
    command(f"{binary} --inclination 1.2 --output-file inclined.csv")
    command(f"{binary} --nonspinning-templates --maximize-spin --output-file face_on.csv")
    (inclined,), (face_on,) = read_csv("inclined.csv"), read_csv("face_on.csv")
    assert 0.7 < float(inclined["fitting_factor"]) < 0.95 < float(face_on["fitting_factor"])
    assert float(face_on["match_at_true_masses"]) < 0.7
    assert float(face_on["fit_spin"]) == pytest.approx(-0.5, abs=0.1)


def test_a_noise_file_gives_what_its_model_does(command, read_csv):
    command("psd --psd-model aLIGOZeroDetHighPower --output-file psd.txt")
    for name, noise in (("model", "--psd-model aLIGOZeroDetHighPower"), ("file", "--psd-file psd.txt"), ("euro", "")):
        command(f"fit --mass1 100 --mass2 1.4 --template-approximant TestMassPN {noise} --output-file {name}.csv")
    model, file, euro = (float(read_csv(f"{name}.csv")[0]["fitting_factor"]) for name in ("model", "file", "euro"))
    assert file == pytest.approx(model, abs=1e-5)
    assert abs(euro - model) > 1e-4


def test_a_failed_row_is_recorded_and_the_rest_go_on(command, read_csv):
    write_injections(mass1=[100.0, 90.0, 9000.0, np.nan, 80.0], spin1z=[0, 0.5, 0, 0, 0])
    result = command(EACH_ROW)
    rows = read_csv("fit.csv")
    assert result.status == 1
    assert "3 of 5 rows failed" in result.err
    assert [bool(row["fitting_factor"]) for row in rows] == [True, False, False, False, True]
    for row, cause in zip(rows[1:], ("spin1z=0.5", "the waveform's end", "mass1=nan"), strict=False):
        assert cause in row["error"]
    assert float(rows[4]["fit_mass1"]) == pytest.approx(80, abs=0.2)


def test_a_users_text_stays_text(command, read_csv):
    with h5py.File("injections.hdf", "w") as file:
        file.update(mass1=[100.0] * 2, mass2=[1.4] * 2, approximant=[b"=SUM(A1:A2)", b'a,"b"\n\x1b[2J'])
    result = command(EACH_ROW)
    assert [row["signal_approximant"] for row in read_csv("fit.csv")] == ["'=SUM(A1:A2)", 'a,"b"\\n\\x1b[2J']
    assert "\x1b[2J" not in result.out + result.err


def test_an_interrupted_run_resumes(command, fitted_masses):
    write_injections(mass1=[100.0, 90.0, 80.0, 70.0])
    assert command(EACH_ROW).status == 130
    assert not Path("fit.csv").exists()
    with open("fit.csv.partial", "a") as journal:
        journal.write('{"row": 2, "mass1": 8')
    assert "other settings" in command(f"{EACH_ROW} --band common").err
    assert command(EACH_ROW).status == 0
    assert fitted_masses == [100, 90, 80, 80, 70]
    assert not Path("fit.csv.partial").exists()
    resumed = Path("fit.csv").read_bytes()
    assert command(f"{EACH_ROW} --force").status == 0
    assert Path("fit.csv").read_bytes() == resumed


def test_a_stored_journal_of_format_1_resumes(command, fitted_masses, read_csv):
    write_injections(mass1=[100.0, 90.0])
    shutil.copy(ROOT / "tests" / "data" / "journal_format_1.jsonl", "fit.csv.partial")
    result = command(EACH_ROW)
    assert (result.status, "warning" in result.err) == (0, False)
    assert fitted_masses == [90]
    assert [float(row["fit_mass1"]) for row in read_csv("fit.csv")] == pytest.approx([100, 90], abs=0.2)


@pytest.mark.slow
def test_processes_and_mpi_ranks_give_the_same_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_injections(mass1=[100.0, 90.0, 9000.0, 80.0, 70.0])
    files = set()
    for launcher, pool in (("", ""), ("", "--nprocesses 2"), ("mpiexec -n 2", "--use-mpi")):
        result = run_program(*f"{launcher} pycbc_chebyshev {EACH_ROW} --force {pool}".split(), check=False)
        assert result.returncode == 1
        assert result.stderr.count("1 of 5 rows failed") == 1
        files.add(Path("fit.csv").read_bytes())
        Path("fit.csv").unlink()
    assert len(files) == 1


@pytest.mark.slow
def test_a_batch_system_may_stop_a_parallel_run(command, read_csv):
    write_injections(mass1=np.linspace(60, 100, 100))
    words = [SCRIPTS / "pycbc_chebyshev", *EACH_ROW.split(), "--nprocesses", "2"]
    journal = Path("fit.csv.partial")
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (journal.exists() and journal.read_text().count("\n") > 3):
            time.sleep(0.01)
        process.send_signal(signal.SIGTERM)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert "resuming" in command(EACH_ROW).err
    assert [int(row["row"]) for row in read_csv("fit.csv")] == list(range(100))


@pytest.mark.parametrize("model", ["IMRChebP", "IMRPhenomXP"])
def test_a_precessing_template_gets_the_in_plane_spins(command, read_csv, model):
    binary = "fit --mass1 90 --mass2 9 --spin1x 0.6 --spin1z 0.2 --spin2y 0.3 --inclination 1.2"
    command(f"{binary} --signal-approximant {model} --template-approximant {model} --low-frequency-cutoff 25 "
            "--output-file fit.csv")  # fmt: skip
    (row,) = read_csv("fit.csv")
    assert float(row["match_at_true_masses"]) > 0.99999
    assert float(row["fit_mass1"]) == pytest.approx(90, rel=1e-3)


def test_a_free_spin_stays_within_what_its_in_plane_part_leaves(command, read_csv):
    binary = "fit --mass1 120 --mass2 12 --spin1x 0.6 --spin1z 0.8 --signal-approximant IMRPhenomXP"
    command(f"{binary} --template-approximant IMRChebP --maximize-spin --low-frequency-cutoff 25 --output-file fit.csv")
    (row,) = read_csv("fit.csv")
    assert "out of the templates' range" in row["warnings"]
    assert 0.5 < float(row["fit_spin"]) < 0.7985
    assert float(row["fitting_factor"]) > 0.9
