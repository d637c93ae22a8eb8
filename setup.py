"""Builds the compiled parts. Metadata and entry points are in setup.cfg."""

import sys
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup

sys.path.insert(0, "tools")
from typed_python import to_cython

PACKAGE = Path("pycbc_chebyshev")
KERNEL = PACKAGE / "waveform"
# These let rint and sqrt vectorise without the reordering of -ffast-math, which would spoil the phase.
FLAGS = ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv", "-fopenmp-simd", "-fno-plt", "-w"]
# A short waveform spends its time in hundreds of small steps, spread evenly over these. tools/typed_python compiles
# each module on the left as one extension, together with what it uses of those on the right.
STAGES = [
    f"{path.parent.name}.{path.stem}"
    for name in ("inspiral", "merger", "precession")
    for path in PACKAGE.glob(f"{name}/*.py")
]
COMPILED = {
    "waveform.catalogue": [
        *(
            f"series.{name}"
            for name in ("axis", "chebyshev", "elementary", "resampling", "rotations", "segments", "wigner")
        ),
        *(f"flux.{name}" for name in ("kerr_grid", "kerr_orbit")),
        *(name for name in STAGES if name != "inspiral.adiabatic"),
        *(f"waveform.{name}" for name in ("kerr", "limits", "precessing", "projection", "restricted")),
    ],
    "plugin.generators": ["common.checks", "plugin.keywords", "plugin.spins", "waveform.strain"],
}


def extension(module: str, *sources: Path) -> Extension:
    return Extension(
        f"{PACKAGE}.{module}",
        [str(path) for path in sources],
        depends=[str(path) for path in (*sorted(KERNEL.glob("*.h")), "tools/typed_python/prelude.h")],
        include_dirs=[str(KERNEL), "tools/typed_python", numpy.get_include()],
        libraries=["m"],
        define_macros=[("CYTHON_CCOMPLEX", "0"), ("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
        extra_compile_args=FLAGS,
    )


def translated(module: str) -> Path:
    text = to_cython(f"{PACKAGE}.{module}", [f"{PACKAGE}.{name}" for name in COMPILED[module]])
    path = Path("build", "typed", f"{module.replace('.', '_')}.pyx")
    if not path.exists() or path.read_text("utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    return path


extensions = cythonize(
    [
        extension("plugin._keyword_call", PACKAGE / "plugin" / "_keyword_call.pyx"),
        extension("waveform._kernel", KERNEL / "_kernel.pyx", KERNEL / "kernel.c"),
        *(extension(module, translated(module)) for module in COMPILED),
    ],
    build_dir="build",
    compiler_directives={"auto_pickle": False},
)
# Without a compiler the install goes on, with the NumPy kernel and plain Python. cythonize drops this flag.
for each in extensions:
    each.optional = True
# One that an earlier editable install left would hide the module of its name.
for library in PACKAGE.rglob("*.so"):
    if ".".join((*library.parent.parts, library.name.split(".")[0])) not in {each.name for each in extensions}:
        library.unlink()

setup(ext_modules=extensions, options={"build_ext": {"parallel": 4}})
