"""Signal parameters from a PyCBC HDF injection file."""

from pathlib import Path
from typing import Any

import h5py
import numpy as np

# These place the signal in a detector's data, and the fit chooses its own grid.
_NOT_OF_THE_SOURCE = {"tc", "ra", "dec", "polarization", "taper", "f_lower", "delta_f", "delta_t"}


def read_injections(path: Path) -> list[dict[str, Any]]:
    """Return each row as waveform keywords, the file's static arguments included."""
    with path.open("rb") as stream:
        try:
            file = h5py.File(stream)
        except OSError:
            raise ValueError(f"{path}: this is not an HDF file, as pycbc_create_injections writes") from None
        with file:
            columns = {name: item[()] for name, item in file.items() if isinstance(item, h5py.Dataset)}
            names = _plain(file.attrs.get("static_args", []))
            static = {name: _plain(file.attrs[name]) for name in names if name in file.attrs}
    if missing := [name for name in ("mass1", "mass2") if name not in columns and name not in static]:
        raise ValueError(f"{path}: the injections have no {' or '.join(missing)}")
    lengths = {len(np.atleast_1d(column)) for column in columns.values()} or {1}
    if len(lengths) > 1 or lengths == {0}:
        raise ValueError(f"{path}: its columns have {sorted(lengths)} rows: they must be equally long, and not empty")
    rows = ({name: _plain(np.atleast_1d(column)[row]) for name, column in columns.items()} for row in range(*lengths))
    return [{key: value for key, value in {**row, **static}.items() if key not in _NOT_OF_THE_SOURCE} for row in rows]


def _plain(value: Any) -> Any:
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.decode(errors="replace") if isinstance(value, bytes) else value
