"""Warnings that a bank or a sampler would otherwise repeat for every waveform."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

_given: set[str] = set()


def warn_once(text: str) -> None:
    """Python's own record of warnings is not enough: any library that touches the filters clears it."""
    if text not in _given:
        warnings.warn(text, UserWarning, stacklevel=2)
        _given.add(text)


@contextmanager
def separate_record() -> Iterator[None]:
    """For a block that catches its warnings: each is given there once, and does not count outside."""
    outside = set(_given)
    _given.clear()
    try:
        yield
    finally:
        _given.clear()
        _given.update(outside)
