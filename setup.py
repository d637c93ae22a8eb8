"""Builds the compiled parts. Metadata and entry points are in setup.cfg."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNEL = "pycbc_chebyshev/waveform"
# These let rint and sqrt vectorise without the reordering of -ffast-math, which would spoil the phase.
FLAGS = ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv"]
# Whole powers then become products. No sum there cancels so far that its order matters.
TYPED_FLAGS = [*FLAGS, "-funsafe-math-optimizations"]
# A module with a .pxd beside it is typed Python, which also runs as it is.
TYPED = [path.with_suffix("") for path in sorted(Path("pycbc_chebyshev").rglob("*.pxd")) if path.stem != "arrays"]

extensions = cythonize(
    [
        Extension("pycbc_chebyshev.plugin._keyword_call", ["pycbc_chebyshev/plugin/_keyword_call.pyx"]),
        Extension(
            "pycbc_chebyshev.waveform._kernel",
            sources=[f"{KERNEL}/_kernel.pyx", f"{KERNEL}/kernel.c"],
            depends=[f"{KERNEL}/kernel.h", f"{KERNEL}/kernel_loop.h"],
            include_dirs=[KERNEL],
            extra_compile_args=FLAGS,
        ),
    ]
) + cythonize(
    [
        Extension(
            ".".join(path.parts),
            [f"{path}.py"],
            define_macros=[("CYTHON_CCOMPLEX", "0")],
            extra_compile_args=TYPED_FLAGS,
        )
        for path in TYPED
    ],
    build_dir="build",
    compiler_directives={"boundscheck": False, "wraparound": False, "cpow": True, "infer_types": True},
)
# Without a compiler the install goes on, with the NumPy kernel and plain Python. cythonize drops this flag.
for extension in extensions:
    extension.optional = True

setup(ext_modules=extensions, options={"build_ext": {"parallel": 4}})
