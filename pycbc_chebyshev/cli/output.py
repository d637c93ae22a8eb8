"""Write files whole or not at all, and never over one that exists unless told to."""

import csv
import io
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

# A spreadsheet runs a cell that starts with one of these.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def check_writable(path: Path, force: bool, inputs: Iterable[Path | None] = ()) -> None:
    """Fail before the work, not after it."""
    if path.exists() and not path.is_file():
        raise ValueError(f"{path} exists and is not a regular file")
    if path.exists() and any(source and source.exists() and path.samefile(source) for source in inputs):
        raise ValueError(f"{path} is an input of this run: choose another output")
    if path.exists() and not force:
        raise ValueError(f"{path} exists: give --force to overwrite it")
    if not path.resolve().parent.is_dir() or not os.access(path.resolve().parent, os.W_OK):
        raise ValueError(f"{path}: its folder does not exist or cannot be written to")


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Make a failed write name this file. A full disk names none, and a temporary name would mean nothing."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, f"could not be written: {error.strerror or error}", str(path)) from None


def write_whole(path: Path, content: bytes) -> None:
    target = path.resolve()
    temporary = target.with_name(f".{target.name[:100]}.{os.getpid()}.tmp")
    try:
        with naming(path), temporary.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with naming(path):
            temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def as_csv(rows: Iterable[Iterable[Any]]) -> bytes:
    """None is an empty cell, and floats keep every digit."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode(errors="backslashreplace")


def printable(text: str) -> str:
    """Escape control characters, which could command a terminal or start a new row."""
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def _inert(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    return "'" + printable(cell) if cell.lstrip(" ").startswith(_FORMULA_STARTS) else printable(cell)
