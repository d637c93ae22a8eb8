"""What PyCBC loads at the end of `import pycbc.waveform`, unguarded: keep it quick, and never let it fail."""

import warnings
from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import Any


class _PlainKeywordCall:
    def __init__(self, function: Callable[[dict[str, Any]], Any]) -> None:
        self._function = function

    def __call__(self, **keywords: Any) -> Any:
        return self._function(keywords)


try:
    _KeywordCall = import_module("pycbc_chebyshev.plugin._keyword_call").KeywordCall
except ImportError:
    _KeywordCall = _PlainKeywordCall


@cache
def _generator(route: str) -> Any:
    return getattr(import_module("pycbc_chebyshev.plugin.generators"), route)


def _generate(route: str, name: str, keywords: dict[str, Any]) -> Any:
    return _generator(route)(name, keywords)


class Approximant:
    """The functions registered under one name. PyCBC does not pass the name to all of them."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.fd, self.fd_sequence, self.filter, self.length, self.end_frequency = (
            _KeywordCall(partial(_generate, route, name))
            for route in ("fd", "fd_sequence", "direct_filter", "length", "end_frequency")
        )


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
