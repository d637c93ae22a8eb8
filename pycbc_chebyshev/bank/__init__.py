"""Template banks: fit the waveforms over a region, scatter many cheap points over it, and cover those."""

from collections.abc import Callable, Sequence
from typing import Any

# Runs the calls, wherever it likes, and returns their results in order. The text names them in a progress bar.
RunAll = Callable[[Sequence[Callable[[], Any]], str], list[Any]]
