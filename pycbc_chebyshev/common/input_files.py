"""Open a user's file by what it holds, not by its name: compressed or not, and in any common encoding."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, Literal, NamedTuple

import h5py

MAX_BYTES = 256 * 10**6
_HDF_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_COMPRESSIONS = (
    ("gzip", re.compile(rb"\x1f\x8b"), gzip.open),
    ("bzip2", re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"), bz2.open),
    ("xz", re.compile(rb"\xfd7zXZ\x00"), lzma.open),
)
_UNREAD_FORMATS = {
    b"PK\x03\x04": "a zip archive, such as an .xlsx, .ods or .npz file",
    b"\xd0\xcf\x11\xe0": "an .xls spreadsheet",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
    b"MATLAB": "a MATLAB file",
    b"IGWD\x00": "a frame file",
    b"%PDF": "a PDF file",
}
_XML = re.compile(rb"(\xef\xbb\xbf)?\s*<(\?xml|!DOCTYPE|LIGO_LW)")
# UTF-32 goes first: its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8-sig",
}
_TYPOGRAPHY = {"\r\n": "\n", "\r": "\n", "\u2212": "-", "\u00a0": " ", "\ufeff": "", "\x1a": ""}


class InputFile(NamedTuple):
    path: Path
    kind: Literal["hdf", "npy", "xml", "text"]
    content: bytes | None
    """Unpacked. None for an HDF file on disk, which may be large and is read only in part."""

    @classmethod
    def read(cls, path: Path) -> "InputFile":
        with path.open("rb") as stream:
            head = stream.read(len(_HDF_SIGNATURE))
            if head == _HDF_SIGNATURE and path.is_file():
                return cls(path, "hdf", None)
            if path.stat().st_size > MAX_BYTES:
                raise _too_large(path)
            content = _unpack(path, head + _read_limited(path, stream))
        for signature, name in _UNREAD_FORMATS.items():
            if content.startswith(signature):
                raise ValueError(f"{path}: this is {name}, which is not read: save it as text or CSV")
        if content.startswith(_HDF_SIGNATURE):
            return cls(path, "hdf", content)
        return cls(
            path, "npy" if content.startswith(b"\x93NUMPY") else "xml" if _XML.match(content) else "text", content
        )

    def open(self) -> IO[bytes]:
        return self.path.open("rb") if self.content is None else io.BytesIO(self.content)

    @contextmanager
    def open_hdf(self) -> Iterator[Any]:
        """h5py reads lazily, so damage can show anywhere in the block."""
        try:
            with self.open() as stream, h5py.File(stream) as hdf:
                yield hdf
        except (OSError, RuntimeError, KeyError, TypeError) as error:
            raise ValueError(f"{self.path}: this HDF file cannot be read, and may be cut short: {error}") from None

    def text(self) -> str:
        content = self.content or b""
        try:
            text = content.decode(_encoding(content))
        except UnicodeDecodeError:
            text = content.decode("latin-1")
        if "\0" in text:
            raise ValueError(f"{self.path}: this is not a text file, nor in any other format that is read here")
        for typed, plain in _TYPOGRAPHY.items():
            text = text.replace(typed, plain)
        return text


def _unpack(path: Path, content: bytes) -> bytes:
    for name, signature, open_compressed in _COMPRESSIONS:
        if signature.match(content):
            try:
                with open_compressed(io.BytesIO(content)) as stream:
                    return _read_limited(path, stream)
            except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
                raise ValueError(f"{path}: this {name} file is cut short or damaged: {error}") from None
    return content


def _read_limited(path: Path, stream: IO[bytes] | io.BufferedIOBase) -> bytes:
    """Neither a pipe nor a compressed file tells its size."""
    content = io.BytesIO()
    while block := stream.read(2**22):
        content.write(block)
        if content.tell() > MAX_BYTES:
            raise _too_large(path)
    return content.getvalue()


def _too_large(path: Path) -> ValueError:
    return ValueError(f"{path}: the file holds over 256 MB, which is too much to read")


def _encoding(raw: bytes) -> str:
    for marks, encoding in _BYTE_ORDER_MARKS.items():
        if raw.startswith(marks):
            return encoding
    head = raw[:1000]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.9 * len(zeros):
            return encoding
    return "utf-8"
