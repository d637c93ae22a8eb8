"""Chooses the compiled kernel where it was built, and the NumPy one elsewhere."""

from importlib import import_module
from types import ModuleType

try:
    kernel: ModuleType = import_module("pycbc_chebyshev.waveform._kernel")
except ImportError:
    kernel = import_module("pycbc_chebyshev.waveform.numpy_kernel")


def describe_kernel() -> str:
    if hasattr(kernel, "instruction_set"):
        return f"compiled kernel, {kernel.instruction_set()}"
    return "NumPy kernel: the compiled one was not built"
