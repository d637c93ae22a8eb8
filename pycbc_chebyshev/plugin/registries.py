"""PyCBC's private registries. A release that renames one costs a feature, with a warning, and nothing else."""

import warnings
from importlib import import_module
from typing import Any


def add_to_private_registry(
    module: str, registry: str, entries: dict[str, Any], loss: str, *, replace: bool = False
) -> None:
    try:
        existing = getattr(import_module(module), registry)
        existing.update({name: entry for name, entry in entries.items() if replace or name not in existing})
    except (ImportError, AttributeError, TypeError):
        warnings.warn(f"pycbc_chebyshev: this PyCBC has no {module}.{registry}, so {loss}", stacklevel=1)


def add_euro(function: Any) -> None:
    add_to_private_registry(
        "pycbc.psd.analytical",
        "pycbc_analytical_psds",
        {"EURO": function},
        "PyCBC's tools lack --psd-model EURO; `pycbc_chebyshev psd` writes it to a file",
    )
