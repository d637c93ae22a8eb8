"""Builds the compiled kernel. Metadata and entry points are in setup.cfg."""

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNEL = "pycbc_chebyshev/waveform"

extensions = cythonize(
    [
        Extension("pycbc_chebyshev.plugin._keyword_call", ["pycbc_chebyshev/plugin/_keyword_call.pyx"]),
        Extension(
            "pycbc_chebyshev.waveform._kernel",
            sources=[f"{KERNEL}/_kernel.pyx", f"{KERNEL}/kernel.c"],
            depends=[f"{KERNEL}/kernel.h", f"{KERNEL}/kernel_loop.h"],
            include_dirs=[KERNEL],
            # These let rint and sqrt vectorise without the reordering of -ffast-math, which would spoil the phase.
            extra_compile_args=["-O3", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv"],
        ),
    ]
)
# Without a compiler the install goes on, and the NumPy kernel is used. cythonize drops this flag.
for extension in extensions:
    extension.optional = True

setup(ext_modules=extensions)
