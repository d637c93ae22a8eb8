"""Read a frequency column and one other from a text file, however it was saved."""

import codecs
import csv
import re
from array import array
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycbc_chebyshev.arrays import Floats

MAX_BYTES = 256 * 10**6
# UTF-32 goes first: its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8-sig",
}
_TYPOGRAPHY = {"\r\n": "\n", "\r": "\n", "\u2212": "-", "\u00a0": " ", "\ufeff": "", "\x1a": ""}
# A spreadsheet's error values look like comments, but mark a broken row.
_COMMENT = re.compile(r"#(?!(?:VALUE|REF|NUM|NULL|DIV/0)!|N/A|NAME\?).*|^[ \t]*(?:[%!]|//).*", re.MULTILINE)
_OTHER_FREQUENCY_UNIT = re.compile(r"\b(?:f|freq\w*)\s*[\[(/_]\s*([mk]Hz)\b", re.IGNORECASE)
_PADDING = " \t,;|\"'"
_STARTS_LIKE_NUMBER = re.compile(r"[-+]?[.,]?\d")
_ROWS_TO_SNIFF = 200


class Table(NamedTuple):
    frequencies: Floats
    values: Floats
    lines: NDArray[np.int64]


class _Dialect(NamedTuple):
    split: Callable[[str], list[str]]
    decimal_comma: bool

    def number(self, field: str) -> float:
        # float() would take 1_000. Among decimal commas a point may group thousands, unless an exponent follows.
        if "_" in field or (self.decimal_comma and "." in field and "e" not in field.lower()):
            raise ValueError(field)
        field = field.replace(",", ".") if self.decimal_comma else field
        try:
            return float(field)
        except ValueError:
            return float(field.strip(" \t\"'").lower().replace("d", "e"))

    def count_numbers(self, line: str) -> int:
        """Return how many fields are numbers, or 0 if the first is not one."""
        numeric = [self.is_number(field) for field in self.split(line) if field.strip()]
        return sum(numeric) if numeric and numeric[0] else 0

    def is_number(self, field: str) -> bool:
        try:
            self.number(field)
        except ValueError:
            return False
        return True


def _split_on(delimiter: str | None) -> Callable[[str], list[str]]:
    def split(line: str) -> list[str]:
        if delimiter and '"' in line:
            return next(csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True))
        return line.split(delimiter)

    return split


# In order of preference: on "10,5;2,1" the semicolon must win over the comma.
_DIALECTS = [
    _Dialect(_split_on(delimiter), decimal_comma)
    for delimiter in (";", "|", ",", "\t", None)
    for decimal_comma in (False, True)
]


def read_table(path: Path, column: int | None) -> Table:
    """Return the rows in file order. `column` counts from 1, the frequency included."""
    text = _read_text(path)
    lines = _COMMENT.sub("", text).split("\n")
    dialect = _sniff(path, lines)
    first = _first_row(path, lines, dialect)
    for number, line in enumerate(text.split("\n", first)[:first], start=1):
        if unit := _OTHER_FREQUENCY_UNIT.search(line):
            raise ValueError(f"{path}, line {number}: the frequencies are in {unit[1]}; convert them to Hz")

    filled = [index for index, field in enumerate(dialect.split(lines[first])) if field.strip()]
    value_index = _choose_column(f"{path}, line {first + 1}", filled, column)
    frequencies, values, numbers = array("d"), array("d"), array("q")
    for number, line in enumerate(islice(lines, first, None), start=first + 1):
        if not line.strip(_PADDING):
            continue
        fields = dialect.split(line)
        try:
            if len(fields) <= filled[-1] or "".join(fields[filled[-1] + 1 :]).strip():
                raise IndexError
            frequencies.append(dialect.number(fields[filled[0]]))
            values.append(dialect.number(fields[value_index]))
        except IndexError:
            raise _broken_row(
                path, number, line, f"it does not have the {len(filled)} columns of line {first + 1}"
            ) from None
        except ValueError:
            mark = "comma" if dialect.decimal_comma else "point"
            raise _broken_row(path, number, line, f"a field is not a number with a decimal {mark}") from None
        numbers.append(number)
    _check_last_title(path, lines[:first], dialect, value_index, values[0])
    return Table(np.array(frequencies), np.array(values), np.array(numbers))


def _read_text(path: Path) -> str:
    with path.open("rb") as stream:
        # A pipe has no size, so the read is limited too.
        raw = None if path.stat().st_size > MAX_BYTES else stream.read(MAX_BYTES + 1)
    if raw is None or len(raw) > MAX_BYTES:
        raise ValueError(f"{path}: the file is over 256 MB, too large for a noise curve")
    try:
        text = raw.decode(_encoding(raw))
    except UnicodeDecodeError:
        text = raw.decode("latin-1")
    if "\0" in text:
        raise ValueError(f"{path}: this is not a text file, or its encoding is damaged")
    for typed, plain in _TYPOGRAPHY.items():
        text = text.replace(typed, plain)
    return text


def _encoding(raw: bytes) -> str:
    for marks, encoding in _BYTE_ORDER_MARKS.items():
        if raw.startswith(marks):
            return encoding
    head = raw[:1000]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.9 * len(zeros):
            return encoding
    return "utf-8"


def _sniff(path: Path, lines: list[str]) -> _Dialect:
    """Return the dialect in which the most rows at the end, clear of any header, are numbers."""
    sample = list(islice((line for line in reversed(lines) if line.strip(_PADDING)), _ROWS_TO_SNIFF))

    def score(dialect: _Dialect) -> tuple[int, int]:
        rows = [(line, count) for line in sample if (count := dialect.count_numbers(line)) >= 2]
        return len(rows), sum(count - len(dialect.split(line.strip(_PADDING))) for line, count in rows)

    best = max(_DIALECTS, key=score)
    if not score(best)[0]:
        last = max((number for number, line in enumerate(lines, start=1) if line.strip(_PADDING)), default=0)
        found = f", line {last}: {lines[last - 1].strip()[:60]!r} is not" if last else ": the file has no line that is"
        raise ValueError(f"{path}{found} a row of two or more numbers, a frequency and the noise")
    return best


def _first_row(path: Path, lines: list[str], dialect: _Dialect) -> int:
    """Return the index of the line after the titles and headers."""
    for index, line in enumerate(lines):
        fields = [field.strip(" \t\"'") for field in dialect.split(line) if field.strip()]
        if len(fields) >= 2 and dialect.is_number(fields[0]) and dialect.is_number(fields[1]):
            return index
        # A damaged first row must not pass for a title.
        numeric = [dialect.is_number(field) for field in fields]
        if any(numeric) and all(_STARTS_LIKE_NUMBER.match(field) for field in fields):
            raise _broken_row(path, index + 1, line, "it is not a frequency and a value")
    raise ValueError(f"{path}: no row starts with two numbers, a frequency and the noise")


def _check_last_title(path: Path, titles: list[str], dialect: _Dialect, value_index: int, first_value: float) -> None:
    """A line above the data that holds noise of the same size is a row that has lost its frequency."""
    fields = dialect.split(titles[-1]) if titles else []
    if value_index < len(fields) and dialect.is_number(fields[value_index]) and 0 < first_value < 1e-10:
        value = dialect.number(fields[value_index])
        if first_value / 1e3 < value < first_value * 1e3:
            raise _broken_row(path, len(titles), titles[-1], "its frequency is not a number")


def _choose_column(where: str, filled: list[int], column: int | None) -> int:
    if column is None:
        if len(filled) > 2:
            raise ValueError(
                f"{where}: there are {len(filled)} columns, so choose the one that holds the noise with "
                f"column (--column), from {filled[1] + 1} to {filled[-1] + 1}"
            )
        return filled[1]
    if column - 1 not in filled[1:]:
        raise ValueError(
            f"{where}: column={column} holds no noise values; it must be from {filled[1] + 1} to {filled[-1] + 1}, "
            f"as column {filled[0] + 1} is the frequency"
        )
    return int(column) - 1


def _broken_row(path: Path, number: int, line: str, cause: str) -> ValueError:
    return ValueError(f"{path}, line {number}: broken row {line.strip()[:60]!r}: {cause}; mend it or start it with #")
