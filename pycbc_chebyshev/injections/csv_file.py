"""Injections from a CSV file, as spreadsheets and pandas save one."""

import csv
import io
import re
import warnings
from typing import Any

from pycbc.waveform.waveform import default_args

from pycbc_chebyshev.common.input_files import InputFile
from pycbc_chebyshev.injections.parameters import MASS_NAMES, SPHERICAL_SPINS

_TEXT = {"approximant", "mode_array", "numrel_data", "taper", "f_final_func"}
_KNOWN = {*default_args, *MASS_NAMES, *SPHERICAL_SPINS["1"], *SPHERICAL_SPINS["2"], *_TEXT}
_KNOWN |= {"tc", "ra", "dec", "polarization", "ell_max"}
_BY_LETTERS = {name.lower().replace("_", ""): name for name in _KNOWN}
_BY_LETTERS |= {"m1": "mass1", "m2": "mass2", "chirpmass": "mchirp", "totalmass": "mtotal"}
# Only PyCBC's own units: a column in degrees must not pass for one in radians.
_UNIT = re.compile(r"[(\[]\s*(m_?sun|m☉|solar masses|rad|radians|mpc|hz|s)\s*[)\]]")


def read_csv(file: InputFile) -> list[dict[str, Any]]:
    """An empty cell takes the default."""
    lines = file.text().split("\n")
    # Titles and Excel's `sep=` line can stand above the header, and numpy writes that as a comment.
    for start, line in enumerate(lines[:100]):
        for delimiter in ",;\t| ":
            header = _split(file, [line.lstrip("# ")], delimiter)[0][1] if line.lstrip("# ") else []
            if len(MASS_NAMES.intersection(map(_name, header))) >= 2:
                return _rows(file, header, _split(file, lines[start + 1 :], delimiter), start + 1, delimiter)
    raise ValueError(f"{file.path}: this is not HDF or XML, nor a table with a header that names two masses")


def _split(file: InputFile, lines: list[str], delimiter: str) -> list[tuple[int, list[str]]]:
    """Return each record with the line that it ends on."""
    text = "\n".join(line.strip() if delimiter == " " else line for line in lines)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader] or [(0, [])]
    except csv.Error as error:
        raise ValueError(f"{file.path}: this table cannot be read: {error}") from None


def _name(title: str) -> str | None:
    return _BY_LETTERS.get(re.sub(r"[\s_-]", "", _UNIT.sub("", title.lower())))


def _rows(
    file: InputFile, header: list[str], records: list[tuple[int, list[str]]], header_line: int, delimiter: str
) -> list[dict[str, Any]]:
    names = [_name(title) for title in header]
    for name in filter(None, names):
        if names.count(name) > 1:
            raise ValueError(f"{file.path}, line {header_line}: two columns are called {name}")
    if unknown := [title for title, name in zip(header, names, strict=True) if title and not name]:
        listed = ", ".join(repr(title[:30]) for title in unknown[:20])
        warnings.warn(f"{file.path}: these columns are no waveform parameters, and are ignored: {listed}", stacklevel=2)
    records = [(line, cells) for line, cells in records if any(cells) and not re.match(r"#(\s|$|[a-z])", cells[0])]
    numbers = (
        cell for _, cells in records for name, cell in zip(names, cells, strict=False) if name not in (*_TEXT, None)
    )
    # Between commas, a comma in a number could be a decimal one or could group thousands.
    decimal_comma = delimiter != "," and any("," in cell for cell in numbers)
    rows = []
    for line, cells in records:
        where = f"{file.path}, line {header_line + line}"
        if any(cells[len(names) :]) or any(names[len(cells) :]):
            raise ValueError(f"{where}: the row has {len(cells)} cells, but the header has {len(names)}")
        filled = ((name, cell) for name, cell in zip(names, cells, strict=False) if name and cell)
        rows.append({name: _value(where, name, cell, decimal_comma) for name, cell in filled})
    return rows


def _value(where: str, name: str, cell: str, decimal_comma: bool) -> Any:
    if name in _TEXT:
        return cell
    try:
        # float() would take 1_000, and among decimal commas a point groups thousands.
        if "_" in cell or (decimal_comma and "." in cell):
            raise ValueError
        number = float(cell.replace(",", ".") if decimal_comma else cell)
    except ValueError:
        mark = "comma" if decimal_comma else "point"
        raise ValueError(f"{where}: {name} is {cell[:30]!r}, which is not a number with a decimal {mark}") from None
    # LAL takes orders only as integers.
    return (
        int(number)
        if name.endswith(("_order", "_max", "_axis", "_choice", "_bands")) and number.is_integer()
        else number
    )
