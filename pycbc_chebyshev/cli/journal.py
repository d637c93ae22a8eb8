"""The finished rows of a `fit`, kept beside its output until that is written.

One JSON value a line: first {"format": 1, "settings": hash}, then each row's cells and the revision that made them.
"""

import fcntl
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from pycbc_chebyshev.cli.output import naming

_FORMAT = 1


class Journal:
    """Use it in a `with` block, which holds a lock against a second run on the same output."""

    def __init__(self, output: Path, settings: str, force: bool) -> None:
        self.path = output.with_name(output.name + ".partial")
        self.rows: dict[int, dict[str, Any]] = {}
        self._header = {"format": _FORMAT, "settings": settings}
        self._force = force

    def __enter__(self) -> "Journal":
        self._stream = self.path.open("a+b")
        try:
            self._lock()
            self._load()
        except BaseException:
            self._close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        if not self.rows:
            self.path.unlink(missing_ok=True)
        self._close()

    def add(self, row: dict[str, Any]) -> None:
        self.rows[row["row"]] = row
        self._append(row)

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)

    def _close(self) -> None:
        # After a failed write, closing tries it again, and that error would hide the one that names the file.
        with suppress(OSError):
            self._stream.close()

    def _lock(self) -> None:
        # Some cluster file systems have no locks.
        with suppress(OSError):
            try:
                fcntl.lockf(self._stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise ValueError(f"{self.path} is in use by another run") from None

    def _load(self) -> None:
        self._stream.seek(0)
        lines = self._stream.readlines()
        entries = []
        # A kill can tear the last line.
        with suppress(ValueError):
            for line in lines:
                if line.endswith(b"\n"):
                    entries.append(json.loads(line))
        if entries[:1] == [self._header]:
            self.rows = {row["row"]: row for row in entries[1:]}
            self._stream.truncate(sum(map(len, lines[: len(entries)])))
        elif lines and not self._force:
            raise ValueError(
                f"{self.path} holds an unfinished run with other settings: "
                "repeat that command, or give --force to discard it"
            )
        else:
            self._stream.truncate(0)
            self._append(self._header)

    def _append(self, entry: dict[str, Any]) -> None:
        with naming(self.path):
            self._stream.write(json.dumps(entry).encode() + b"\n")
            self._stream.flush()
            os.fsync(self._stream.fileno())
