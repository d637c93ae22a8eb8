"""Signal parameters from an injection file: PyCBC's HDF, LIGO-LW XML, or CSV."""

import io
from contextlib import suppress
from pathlib import Path
from typing import Any

import h5py
import lalsimulation
import numpy as np
from igwn_ligolw import lsctables, utils
from pycbc.inject.inject import CBCHDFInjectionSet
from pycbc.io.ligolw import LIGOLWContentHandler
from pycbc.waveform import fd_approximants, td_approximants

from pycbc_chebyshev.common.input_files import InputFile
from pycbc_chebyshev.common.names import SPINS
from pycbc_chebyshev.fitting.waveform_errors import quietly
from pycbc_chebyshev.injections.csv_file import read_csv
from pycbc_chebyshev.injections.parameters import check_masses

Row = dict[str, Any]
# These place the signal in a detector's data, and the fit chooses its own grid.
_NOT_OF_THE_SOURCE = {"tc", "ra", "dec", "polarization", "taper", "f_lower", "delta_f", "delta_t"}
_XML_COLUMNS = ("mass1", "mass2", "mchirp", "eta", *SPINS, "inclination", "coa_phase", "distance")


def read_injections(path: Path) -> list[Row]:
    """Return each row as it stands, the file's static arguments included."""
    file = InputFile.read(path)
    if file.kind == "npy":
        raise ValueError(f"{path}: injections are not read from .npy files, but from HDF, LIGO-LW XML or CSV")
    rows = {"hdf": _read_hdf, "xml": _read_xml, "text": read_csv}[file.kind](file)
    if not rows:
        raise ValueError(f"{path}: the file holds no injections")
    check_masses(path, {name for row in rows for name in row})
    # Chirp times are masses only together with the frequency that they start from.
    return [
        {key: value for key, value in row.items() if key not in _NOT_OF_THE_SOURCE}
        | ({"tau_f_lower": row.get("f_lower")} if "tau0" in row and "mass1" not in row else {})
        for row in rows
    ]


class _TimelessInjections(CBCHDFInjectionSet):
    required_params = ()


def _read_hdf(file: InputFile) -> list[Row]:
    # PyCBC's reader fails on a group, on a column of lists, and without saying why on columns of unequal length.
    columns_only = io.BytesIO()
    with file.open_hdf() as hdf, h5py.File(columns_only, "w") as copy:
        columns = {name: np.atleast_1d(item[()]) for name, item in hdf.items() if isinstance(item, h5py.Dataset)}
        static = {name: hdf.attrs[name] for name in _plain(hdf.attrs.get("static_args", [])) if name in hdf.attrs}
        nested = {name: values for name, values in columns.items() if values.ndim > 1 and name not in static}
        copy.update({name: values for name, values in columns.items() if name not in static | nested})
        copy.attrs.update({**static, "static_args": np.array(list(static), "S")})
    lengths = {len(values) for values in columns.values()} or {1}
    if len(lengths) > 1 or lengths == {0}:
        raise ValueError(
            f"{file.path}: its columns have {sorted(lengths)} rows: they must be equally long, and not empty"
        )
    if columns.keys() <= nested.keys() and not static:
        return []
    table = _TimelessInjections(columns_only).table
    values = {name: _plain(np.asarray(table[name])) for name in table.fieldnames}
    values |= {name: _plain(lists) for name, lists in nested.items()}
    return [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]


def _read_xml(file: InputFile) -> list[Row]:
    try:
        table = lsctables.SimInspiralTable.get_table(
            utils.load_fileobj(file.open(), contenthandler=LIGOLWContentHandler)
        )
    # The parser raises all kinds.
    except Exception as error:
        raise ValueError(f"{file.path}: this XML file has no LIGO-LW sim_inspiral table to read: {error}") from None
    # In these tables an empty cell and a zero both mean the default.
    return [
        {name: getattr(row, name) for name in _XML_COLUMNS if getattr(row, name, None)}
        | _model_and_order(getattr(row, "waveform", None))
        for row in table
    ]


def _model_and_order(waveform: str | None) -> Row:
    """LAL joins the two in one word, such as TaylorT4threePointFivePN. It does not know a plugin's names."""
    if not waveform:
        return {}
    model: Row = {"approximant": waveform}
    if waveform not in (*fd_approximants(), *td_approximants()):
        with quietly(), suppress(RuntimeError):
            model["approximant"] = lalsimulation.GetStringFromApproximant(
                lalsimulation.GetApproximantFromString(waveform)
            )
            model["phase_order"] = lalsimulation.GetOrderFromString(waveform)
    return model


def _plain(value: Any) -> Any:
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.decode(errors="replace") if isinstance(value, bytes) else value
