"""What PyCBC loads at the end of `import pycbc.waveform`, unguarded: keep it quick, and never let it fail."""

import warnings
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any


@cache
def _generators() -> ModuleType:
    return import_module("pycbc_chebyshev.plugin.generators")


class Approximant:
    """The functions registered under one name. PyCBC does not pass the name to all of them."""

    def __init__(self, name: str) -> None:
        self.name = name

    def fd(self, **keywords: Any) -> Any:
        return _generators().fd(self.name, keywords)

    def fd_sequence(self, **keywords: Any) -> Any:
        return _generators().fd_sequence(self.name, keywords)

    def filter(self, **keywords: Any) -> Any:
        return _generators().direct_filter(self.name, keywords)

    def length(self, **keywords: Any) -> Any:
        return _generators().length(self.name, keywords)

    def end_frequency(self, **keywords: Any) -> Any:
        return _generators().end_frequency(self.name, keywords)


TestMassPN = Approximant("TestMassPN")
TestMassPade = Approximant("TestMassPade")
TestMassCheb = Approximant("TestMassCheb")
TestMassExact = Approximant("TestMassExact")
ChebIMRI = Approximant("ChebIMRI")
ChebIMRIHM = Approximant("ChebIMRIHM")
APPROXIMANTS = (TestMassPN, TestMassPade, TestMassCheb, TestMassExact, ChebIMRI, ChebIMRIHM)


def _euro(length: int, delta_f: float, low_freq_cutoff: float) -> Any:
    from pycbc_chebyshev.plugin.euro import euro_psd

    return euro_psd(length, delta_f, low_freq_cutoff)


def _add_to_private_registry(module: str, registry: str, entries: dict[str, Any], loss: str) -> None:
    try:
        existing = getattr(import_module(module), registry)
        existing.update({name: entry for name, entry in entries.items() if name not in existing})
    except (ImportError, AttributeError, TypeError):
        warnings.warn(f"pycbc_chebyshev: this PyCBC has no {module}.{registry}, so {loss}", stacklevel=1)


# These come last: if this module is imported first, they import PyCBC, which then looks up the names above.
_add_to_private_registry(
    "pycbc.waveform.waveform",
    "_inspiral_fd_filters",
    {approximant.name: approximant.filter for approximant in APPROXIMANTS},
    "search templates take the slower route through get_fd_waveform",
)
_add_to_private_registry(
    "pycbc.psd.analytical",
    "pycbc_analytical_psds",
    {"EURO": _euro},
    "PyCBC's tools lack --psd-model EURO; `pycbc_chebyshev psd` writes it to a file",
)
