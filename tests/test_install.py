"""Build an sdist, a wheel from that, and use the wheel outside the checkout, all without an index."""

import os
import shutil
import sys
from site import getsitepackages

import numpy as np
import pytest
from support import BINARY, ROOT, assert_same_strain, on_grid, run_program

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(np.__version__ < "2", reason="the build needs NumPy 2, which pip fetches but this test cannot"),
]


@pytest.mark.parametrize(("compiler", "kernel"), [({}, "compiled kernel"), ({"CC": "false"}, "NumPy kernel")])
def test_wheel(tmp_path, compiler, kernel):
    source, site = tmp_path / "source", tmp_path / "site"
    built = shutil.ignore_patterns(".*", "*.so", "_*.c", "*.egg-info", "__pycache__", "build", "dist", "results")
    shutil.copytree(ROOT, source, ignore=built)
    run_program(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source, environment=compiler)
    shutil.rmtree(source)
    (wheel,) = tmp_path.glob("*.whl")
    run_program(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", site, wheel)

    def python(*arguments):
        # -S keeps out the hook of an editable install, which would fill any gap from the checkout.
        path = {"PYTHONPATH": os.pathsep.join([str(site), *getsitepackages()])}
        return run_program(sys.executable, "-S", *arguments, cwd=tmp_path, environment=path).stdout

    assert kernel in python(site / "bin" / "pycbc_chebyshev", "--version")
    names = ("TestMassExact", "ChebIMRIHM", "IMRChebHM", "IMRChebPHM")
    code = f"""
import sys, numpy
from importlib.metadata import distribution
from pycbc.waveform import get_fd_waveform
for name in {names}:
    pair = get_fd_waveform(approximant=name, inclination=1, spin1x=0.3 * ("PHM" in name), **{BINARY})
    numpy.save(name, [h.numpy() for h in pair])
print(sys.modules["pycbc_chebyshev"].__path__[0], distribution("pycbc_chebyshev").locate_file(""), sep="\\n")
"""
    assert python("-c", code).splitlines() == [str(site / "pycbc_chebyshev"), str(site)]
    for name in names:
        # In its last bins a ringdown is a difference of terms a trillion times its size.
        installed, here = (
            np.load(tmp_path / f"{name}.npy"),
            np.array(on_grid(name, inclination=1, spin1x=0.3 * ("PHM" in name))),
        )
        assert installed.shape == here.shape
        assert_same_strain(installed[:, :-100], here[:, :-100], 1e-9)
