"""A stopped run of the inference examples goes on from its checkpoint, and no other run does."""

import shutil

import h5py
import posteriors
import pytest
from pycbc_programs import run, uniform_prior, write_config

pytestmark = pytest.mark.slow


def set_up(folder, highest):
    sections = {"model": {"name": "test_normal"}, "sampler": {"name": "dynesty", "nlive": 30, "dlogz": 1}}
    write_config(folder / "inference.ini", sections | uniform_prior({"x": (-5, highest), "y": (-5, 5)}, {}))
    (folder / "inputs").mkdir(exist_ok=True)
    (folder / "inputs" / "strain").write_text("first")


def drawn(folder):
    with h5py.File(folder / "samples.hdf") as file:
        return set(file["samples/x"][:])


def test_the_configuration_does_not_depend_on_the_shell(tmp_path, monkeypatch):
    texts = set()
    for value in ("one", "another"):
        monkeypatch.setenv("TERMINAL", value)
        posteriors.merge_config(tmp_path, ["extrinsic", "precessing", "gw190814"], {})
        texts.add((tmp_path / "inference.ini").read_text())
    assert len(texts) == 1


def test_only_the_same_run_takes_up_a_checkpoint(tmp_path, monkeypatch, capsys):
    def stopped_at_the_end(folder, command):
        run(folder, command)
        (output,) = folder.glob("samples-*.hdf")
        shutil.copy(output, folder / "samples.hdf")
        output.rename(f"{output}.checkpoint")
        raise KeyboardInterrupt

    set_up(tmp_path, 5)
    monkeypatch.setattr(posteriors, "run", stopped_at_the_end)
    with pytest.raises(KeyboardInterrupt):
        posteriors.run_sampler(tmp_path, 1, 1)
    monkeypatch.undo()
    stopped = drawn(tmp_path)

    set_up(tmp_path, 0)
    posteriors.run_sampler(tmp_path, 1, 1)
    assert max(drawn(tmp_path)) < 0 < max(stopped)

    set_up(tmp_path, 5)
    (tmp_path / "inputs" / "strain").write_text("second")
    posteriors.run_sampler(tmp_path, 1, 1)
    assert not drawn(tmp_path) & stopped
    assert "from its checkpoint" not in capsys.readouterr().out

    set_up(tmp_path, 5)
    posteriors.run_sampler(tmp_path, 1, 1)
    assert drawn(tmp_path) >= stopped
    assert "from its checkpoint" in capsys.readouterr().out
