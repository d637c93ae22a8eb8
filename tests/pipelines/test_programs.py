"""The rest of PyCBC's tools. Several exit 0 after failing, so each test reads the numbers that they wrote."""

import h5py
import numpy as np
import pytest
from banks import Bank, draw_signals, write_templates
from filtering import SAMPLE_RATE, SEARCHED, inspiral, loudest_near, optimal_snrs
from igwn_ligolw import lsctables, utils
from pycbc import DYN_RANGE_FAC
from pycbc.detector import Detector
from pycbc.filter import match
from pycbc.io.ligolw import LIGOLWContentHandler
from pycbc.types import FrequencySeries
from pycbc.waveform import FilterBank
from pycbc_programs import draw_injections, run, uniform_prior
from support import APPROXIMANTS, assert_same_strain, on_grid

from pycbc_chebyshev import euro_psd

SPINS = {"spin1z": 0.5, "spin2z": -0.25}


def write_bank(path, **template):
    """One template, in single precision as converted banks are."""
    template = {"mass1": 50, "mass2": 1.5, "spin1z": 0, "spin2z": 0, "f_lower": 15, **template}
    write_templates(path, **{name: np.array([value], np.float32) for name, value in template.items()})


def inject(folder, **source):
    static = {"mass1": 50, "mass2": 1.5, "f_lower": 14, "taper": "start", "tc": SEARCHED[0] + 100.25, "distance": 400}
    # A merger that arrives between two samples loses a few per cent of its SNR.
    static["tc"] -= Detector("H1").time_delay_from_earth_center(2.9, 0.8, static["tc"])
    static |= {"ra": 2.9, "dec": 0.8, "inclination": 0.5, "polarization": 0.3, **source}
    draw_injections(folder, "injection.hdf", uniform_prior({"coa_phase": (0, 6)}, static), 1)
    return optimal_snrs(folder, "injection.hdf", 15)


def euro_match(*sources):
    pair = (FrequencySeries(on_grid(**source, delta_f=1 / 32, f_final=512)[0], 1 / 32) for source in sources)
    return match(*pair, euro_psd(16385, 1 / 32, 15), 15)[0]


def share_recovered(folder, injection, bank, options):
    triggers = inspiral(folder, bank, "injection.hdf", 15, "zeroNoise", "H1-triggers.hdf", options)
    loudest = loudest_near(triggers, injection["time"])
    assert abs(loudest["end_time"] - injection["time"]) < 0.004
    return float(loudest["snr"][0] / injection["optimal_snr"][0])


@pytest.mark.parametrize("approximant", APPROXIMANTS)
def test_filter_bank(tmp_path, approximant):
    write_bank(tmp_path / "bank.hdf")
    bank = FilterBank(
        tmp_path / "bank.hdf", 4097, 1 / 16, np.complex64, approximant=approximant, low_frequency_cutoff=15
    )
    expected = on_grid(approximant, mass2=1.5, f_final=256, distance=1 / DYN_RANGE_FAC)[0]
    assert_same_strain(bank[0].numpy()[:-1], expected[:-1], 1e-5)
    assert bank[0].chirp_length > 15


@pytest.mark.slow
def test_inspiral_honours_order(tmp_path):
    injection = inject(tmp_path, approximant="TestMassPN", phase_order=5)
    write_bank(tmp_path / "bank.hdf")
    assert 0.99 < share_recovered(tmp_path, injection, "bank.hdf", "--approximant TestMassPN --order 5") < 1.01


@pytest.mark.slow
@pytest.mark.parametrize(("approximant", "spins"), [("TestMassCheb", {}), ("IMRCheb", SPINS)])
def test_inspiral_with_a_compressed_bank(tmp_path, approximant, spins):
    injection = inject(tmp_path, approximant=approximant, **spins)
    write_bank(tmp_path / "bank.hdf", **spins)
    run(
        tmp_path,
        f"""pycbc_compress_bank --bank-file bank.hdf --output small.hdf --approximant {approximant} --psd-model EURO
            --low-frequency-cutoff 15 --sample-rate {SAMPLE_RATE} --segment-length 256 --compression-algorithm spa""",
    )
    with h5py.File(tmp_path / "small.hdf") as file:
        (compressed,) = file["compressed_waveforms"].values()
        assert compressed.attrs["mismatch"] < 1e-3
        assert len(compressed["sample_points"]) < 2000
    options = f"--approximant {approximant} --use-compressed-waveforms"
    assert 0.99 < share_recovered(tmp_path, injection, "small.hdf", options) < 1.01


@pytest.mark.slow
def test_inspiral_with_higher_modes(tmp_path):
    injection = inject(tmp_path, approximant="IMRChebHM", inclination=0, **SPINS)
    write_bank(tmp_path / "bank.hdf", **SPINS)
    assert 0.99 < share_recovered(tmp_path, injection, "bank.hdf", "--approximant IMRChebHM") < 1.01


@pytest.mark.slow
def test_inspiral_with_a_mixed_bank_at_a_pn_order(tmp_path):
    injection = inject(tmp_path, approximant="ChebIMRI", spin1z=0.98)
    write_templates(
        tmp_path / "bank.hdf", mass1=[2.0, 50, 60], mass2=1.5, spin1z=[0, 0.98, -0.998], f_lower=[40, 15, 15.0]
    )
    options = "--approximant 'SPAtmplt:mtotal<4' ChebIMRI:else --order 7 --enable-bank-start-frequency"
    assert 0.99 < share_recovered(tmp_path, injection, "bank.hdf", options) < 1.01
    assert (tmp_path / "commands.log").read_text().count("Warning: ChebIMRI is not a PN series") == 1


@pytest.mark.slow
def test_faithsim(tmp_path):
    draw_signals(tmp_path, {"mass1": (60, 80), "mass2": (1.4, 2)}, 4)
    run(
        tmp_path,
        """pycbc_faithsim --param-file signals.xml --match-file faith.txt --psd-model EURO
           --waveform1-approximant TestMassExact --waveform2-approximant TestMassPN --waveform2-phase-order 6
           --waveform1-start-frequency 15 --waveform2-start-frequency 15 --filter-low-frequency-cutoff 15
           --filter-waveform-length 32 --filter-sample-rate 1024""",
    )
    document = utils.load_filename(str(tmp_path / "signals.xml"), contenthandler=LIGOLWContentHandler)
    binaries = [{"mass1": row.mass1, "mass2": row.mass2} for row in lsctables.SimInspiralTable.get_table(document)]
    expected = [
        euro_match(
            {"approximant": "TestMassExact", **binary}, {"approximant": "TestMassPN", "phase_order": 6, **binary}
        )
        for binary in binaries
    ]
    assert len(expected) == 4
    assert np.loadtxt(tmp_path / "faith.txt", usecols=0) == pytest.approx(expected, abs=2e-3)


@pytest.mark.slow
def test_brute_bank_with_spin(tmp_path):
    bank = Bank(tmp_path, "ChebIMRI")
    region = bank.write_region({"mass1": (79, 80), "mass2": (1.99, 2.0), "spin1z": (-0.9, -0.6)})
    run(
        tmp_path,
        f"""pycbc_brute_bank {region} --seed 1 --tolerance 0.02 --sample-rate 256 --buffer-length 4
            --tau0-threshold 0.25 --tau0-start 12 --tau0-end 14 --tau0-crawl 30""",
    )
    with h5py.File(tmp_path / bank.name) as file:
        templates = np.column_stack([file[name][:] for name in ("mass1", "mass2", "spin1z")])
    assert 5 < len(templates) < 100
    for spin in (-0.85, -0.75, -0.65):
        signal = {"approximant": "ChebIMRI", "mass1": 79.5, "mass2": 1.995, "spin1z": spin}
        matches = [euro_match(signal, {**signal, "mass1": m1, "mass2": m2, "spin1z": s}) for m1, m2, s in templates]
        assert min(matches) < 0.8 < 0.96 < max(matches)
