"""Loading, each time in a new interpreter."""

import pytest
from support import run_python

pytestmark = pytest.mark.slow

USE_EVERY_REGISTRY = """
import pycbc.psd, pycbc.waveform as w
for name in ("TestMassCheb", "IMRChebHM"):
    assert name in w.td_approximants() and name in w.filter_approximants()
    assert w.get_fd_waveform(approximant=name, mass1=50, mass2=1.4, f_lower=20, delta_f=1)[0][30]
assert "IMRChebHM" in w.waveform_modes.fd_waveform_mode_approximants()
assert w.waveform.cpu_td["IMRCheb"] is not w.waveform.get_td_waveform_from_fd
print(pycbc.psd.from_string("EURO", 101, 1.0, 10.0)[100])
"""


@pytest.mark.parametrize(
    "first",
    [
        "pass",
        "from pycbc_chebyshev import euro_psd",
        "from pycbc_chebyshev import fitting_factor",
        "import pycbc_chebyshev.plugin.entry_points",
        "import pycbc_chebyshev.plugin.generators",
    ],
)
def test_either_import_order(first):
    assert float(run_python(first + USE_EVERY_REGISTRY).stdout) == pytest.approx(50.313e-50, abs=1e-55)


def test_loading_imports_no_physics():
    loaded = run_python("import sys, pycbc.waveform; print(*sys.modules)").stdout.split()
    ours = {name.removeprefix("pycbc_chebyshev") for name in loaded if name.startswith("pycbc_chebyshev")}
    assert ours == {"", ".plugin", ".plugin.entry_points", ".plugin.registries", ".plugin._keyword_call"}


def test_a_pycbc_with_renamed_registries_still_works():
    result = run_python(
        """
import sys
from importlib.machinery import SourceFileLoader

def renamed(self, name):
    source = self.get_source(name)
    for registry in ("_inspiral_fd_filters", "pycbc_analytical_psds", "_mode_waveform_fd"):
        source = source.replace(registry, registry + "_renamed")
    return compile(source, self.path, "exec")

original = SourceFileLoader.get_code
SourceFileLoader.get_code = lambda self, name: (renamed if name.startswith("pycbc.") else original)(self, name)

import pycbc.types, pycbc.waveform as w
binary = dict(approximant="TestMassCheb", mass1=50, mass2=1.4, f_lower=20, delta_f=1)
print(w.get_waveform_filter(pycbc.types.zeros(129, complex), **binary)[30] / w.get_fd_waveform(**binary)[0][30])
"""
    )
    assert complex(result.stdout) == pytest.approx(1)
    assert "has no pycbc.waveform.waveform._inspiral_fd_filters" in result.stderr
    assert "has no pycbc.psd.analytical.pycbc_analytical_psds" in result.stderr
    assert "has no pycbc.waveform.waveform_modes._mode_waveform_fd" in result.stderr


def test_importing_euro_psd_alone_registers_it():
    code = (
        "from pycbc_chebyshev import euro_psd; import pycbc.psd; print(pycbc.psd.from_string('EURO', 101, 1, 10)[100])"
    )
    assert float(run_python(code).stdout) == pytest.approx(50.313e-50, abs=1e-55)
