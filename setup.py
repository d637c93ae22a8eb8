"""Builds the compiled parts. Metadata and entry points are in setup.cfg."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = Path("pycbc_chebyshev")
KERNEL = PACKAGE / "waveform"
HEADERS = [str(path) for path in sorted(PACKAGE.rglob("*.h"))]
# These let rint and sqrt vectorise without the reordering of -ffast-math, which would spoil the phase.
FLAGS = ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv", "-fopenmp-simd", "-fno-plt"]
# Whole powers then become products. No sum in these folders cancels so far that its order matters.
FOLDER_FLAGS = dict.fromkeys(("inspiral", "merger"), ("-funsafe-math-optimizations",))
# A module with a .pxd beside it is typed Python, which also runs as it is. vectors.py has a header in its place.
TYPED = [path.with_suffix(".py") for path in sorted(PACKAGE.rglob("*.pxd")) if path.stem != "vectors"]


def extension(source: Path, *c_sources: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(path) for path in (source, *c_sources)],
        depends=HEADERS,
        include_dirs=[str(PACKAGE), str(KERNEL)],
        libraries=["m"],
        define_macros=[("CYTHON_CCOMPLEX", "0")],
        extra_compile_args=[*FLAGS, *FOLDER_FLAGS.get(source.parent.name, ())],
    )


extensions = cythonize(
    [
        extension(PACKAGE / "plugin" / "_keyword_call.pyx"),
        extension(KERNEL / "_kernel.pyx", KERNEL / "kernel.c"),
        *map(extension, TYPED),
    ],
    build_dir="build",
    compiler_directives={"cpow": True, "infer_types": True, "auto_pickle": False},
)
# Without a compiler the install goes on, with the NumPy kernel and plain Python. cythonize drops this flag.
for each in extensions:
    each.optional = True

setup(ext_modules=extensions, options={"build_ext": {"parallel": 4}})
