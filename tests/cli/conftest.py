import csv
import os
from typing import NamedTuple
from unittest import mock

import pytest

from pycbc_chebyshev.cli.main import main


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Run a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        with mock.patch.dict(os.environ):
            try:
                status = main(line.split())
            except SystemExit as stop:
                status = stop.code
        return Result(status, *capsys.readouterr())

    return run


@pytest.fixture
def read_csv():
    def read(path):
        with open(path, newline="") as stream:
            return list(csv.DictReader(stream))

    return read
