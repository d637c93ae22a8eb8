"""PyCBC's HDF bank."""

import io
from typing import Any

import h5py
import numpy as np
from pycbc.waveform.bank import tuple_to_hash
from pycbc.waveform.waveform import parse_mode_array

from pycbc_chebyshev.bank.placement import Bank
from pycbc_chebyshev.common.arrays import Integers1D

# As in PyCBC's TemplateBank.ensure_hash.
_HASHED = ("mass1", "mass2", "inclination", *(f"spin{body}{axis}" for body in "12" for axis in "xyz"))


def file_order(bank: Bank) -> Integers1D:
    return np.argsort(bank.durations, kind="stable")


def as_hdf(bank: Bank, shared: dict[str, Any], minimal_match: float) -> bytes:
    """`shared` are the waveform keywords that all templates have. Templates are in order of duration."""
    order = file_order(bank)
    shared = {"spin1z": 0.0, "spin2z": 0.0, **shared}
    columns = {name: np.full(len(order), _storable(name, value)) for name, value in shared.items()}
    columns |= {name: values[order] for name, values in {**bank.templates, "template_duration": bank.durations}.items()}
    # Templates that differ only in, say, their tides must still differ in their hashes.
    hashed = [name for name in _HASHED if name in columns] + [name for name in bank.templates if name not in _HASHED]
    columns["template_hash"] = np.array([tuple_to_hash(row) for row in zip(*(columns[n] for n in hashed), strict=True)])
    content = io.BytesIO()
    with h5py.File(content, "w") as file:
        for name, values in columns.items():
            file.create_dataset(name, data=values, track_times=False)
        file.attrs.update(parameters=list(map(str, columns)), minimal_match=minimal_match)
    return content.getvalue()


def _storable(name: str, value: Any) -> Any:
    if name == "mode_array":
        # PyCBC reads text back as bytes, which it cannot parse. A bank has one mode, whose mirror has the same shape.
        ell, m = max(parse_mode_array({name: value})[name], key=lambda mode: mode[1])
        return float(10 * ell + abs(m))
    text = " ".join(map(str, value)) if isinstance(value, list) else value
    return text.encode() if isinstance(text, str) else text
