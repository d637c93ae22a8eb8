from pathlib import Path
from urllib.error import URLError

import numpy as np
import pycbc.psd
import pytest


@pytest.mark.parametrize("step", ["", "--delta-f 0.25"])
@pytest.mark.parametrize("model", ["EURO", "aLIGOZeroDetHighPower"])
def test_pycbc_reads_a_model_back(command, model, step):
    assert command(f"psd --psd-model {model} --low-frequency-cutoff 12 {step} --output-file psd.txt").status == 0
    read = pycbc.psd.from_txt("psd.txt", 8193, 0.25, 12, is_asd_file=False).numpy()
    assert read[48:-1] / pycbc.psd.from_string(model, 8193, 0.25, 12).numpy()[48:-1] == pytest.approx(1, abs=1e-4)


def test_a_spreadsheets_asd_becomes_a_clean_psd(command):
    Path("curve.csv").write_text("f;Seismik;Summe\r\n100;1;2,0E-23\r\n10;1;3,0E-22\r\n", encoding="utf-16")
    assert command("psd --asd-file curve.csv --column 3 --output-file psd.txt").status == 0
    assert np.loadtxt("psd.txt") / [[10, 9e-44], [100, 4e-46]] == pytest.approx(1)


def test_never_extrapolates(command):
    Path("curve.txt").write_text("10 9e-44\n100 4e-46\n")
    result = command("psd --psd-file curve.txt --high-frequency-cutoff 500 --delta-f 1 --output-file psd.txt")
    assert "covers only 10 to 100 Hz" in result.err
    assert np.loadtxt("psd.txt")[:, 0].tolist() == list(range(10, 101))


def test_overwrites_only_with_force(command):
    Path("psd.txt").write_text("mine")
    assert "--force" in command("psd --output-file psd.txt").err
    assert Path("psd.txt").read_text() == "mine"
    assert command("psd --output-file psd.txt --force").status == 0
    assert np.loadtxt("psd.txt")[0, 0] == 10


def test_a_failed_write_keeps_the_old_file(command, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    Path("psd.txt").write_text("mine")
    monkeypatch.setattr("os.fsync", full_disk)
    assert "No space left" in command("psd --output-file psd.txt --force").err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"psd.txt": "mine"}


def test_a_model_that_downloads_says_so(command, monkeypatch):
    def no_network(*_, **__):
        raise URLError("Name or service not known")

    monkeypatch.setattr("astropy.utils.data.download_file", no_network)
    model = "analytical_psd_lisa_tdi_AE_confusion"
    result = command(
        f"psd --psd-model {model} --psd-extra-args tdi:1.5 --low-frequency-cutoff 0.001 --output-file psd.txt"
    )
    assert result.status == 1
    assert f"{model} needs a file that PyCBC downloads" in result.err
