from pathlib import Path

import pytest
from support import run_python

FIT = "fit --mass1 100 --mass2 1.4"


@pytest.mark.parametrize("name", ["", "study", "fit", "psd"])
def test_help_shows_an_example(command, name):
    result = command(f"{name} --help")
    assert result.status == 0
    assert f"example:\n  pycbc_chebyshev {name}" in result.out


def test_help_imports_nothing_heavy():
    code = "import sys, pycbc_chebyshev.cli.main as cli; cli.build_parser().format_help(); print(*sys.modules)"
    assert not {"numpy", "scipy", "lal", "pycbc", "matplotlib"} & set(run_python(code).stdout.split())


def test_version_names_the_kernel(command):
    assert "compiled kernel" in command("--version").out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("fit --mass1 100", "--mass2"),
        ("fit --mass1 nan --mass2 1", "--mass1"),
        (f"{FIT} --spin1z 0.5", "spin1z=0.5"),
        (f"{FIT} --template-approximant Nothing", "'Nothing'"),
        (f"{FIT} --template-phase-order 2", "phase_order=2"),
        (f"{FIT} --template-approximant TestMassPade --template-phase-order 10", "zero flux"),
        (f"{FIT} --maximize-spin", "--maximize-spin"),
        (f"{FIT} --low-frequency-cutoff 500", "f_lower=500"),
        (f"{FIT} --psd-model Nothing", "'Nothing'"),
        (f"{FIT} --psd-file missing.txt", "missing.txt: No such file"),
        (f"{FIT} --psd-file broken.txt", "broken.txt, line 2"),
        (f"{FIT} --psd-file broken.txt --psd-model EURO", "not allowed with"),
        (f"{FIT} --column 2", "--column"),
        (f"{FIT} --nprocesses 0", "--nprocesses"),
        (f"{FIT} --output-file nowhere/fit.csv", "folder does not exist"),
        (f"{FIT} --spin1z 0.5 --output-file fit.csv", "spin1z=0.5"),
        ("fit --injection-file broken.txt", "not HDF or XML"),
        ("study --output-dir out --asd-file broken.txt", "broken.txt, line 2"),
        ("study --output-dir out --mass1 5000", "below the cut-off"),
        ("study --output-dir out --mass1 50 60 70 --mass2 1 2", "as many of each"),
        ("study --output-dir broken.txt", "broken.txt"),
        ("psd --psd-file broken.txt --output-file out.txt", "broken.txt, line 2"),
        ("psd --psd-file broken.txt --output-file broken.txt --force", "an input"),
    ],
)
def test_an_error_is_one_line_and_leaves_nothing_behind(command, line, cause):
    Path("broken.txt").write_text("5 1e-44\n10 oops\n100 1e-46\n")
    result = command(line)
    assert result.status != 0
    (message,) = result.err.splitlines()
    assert "error: " in message
    assert cause in message
    assert [path.name for path in Path().iterdir()] == ["broken.txt"]
