"""PyCBC's five ways of calling a model, with its types and its exceptions."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from pycbc.scheme import CPUScheme, mgr
from pycbc.types import Array, FrequencySeries
from pycbc.waveform import FailedWaveformError, NoWaveformError

from pycbc_chebyshev.plugin.keywords import Keywords, parse, parse_f_final, parse_f_lower, parse_grid
from pycbc_chebyshev.waveform import strain
from pycbc_chebyshev.waveform.model import BreakdownError, EmptyBandError

Result = TypeVar("Result")


def fd(name: str, keywords: Keywords) -> tuple[FrequencySeries, FrequencySeries]:
    delta_f, f_lower, f_final = parse_grid(keywords)
    plus, cross = _with_pycbc_errors(strain.on_grid, *parse(name, keywords), delta_f, f_lower, f_final)
    epoch = np.float64(-1 / delta_f)
    return (
        FrequencySeries(plus, delta_f=delta_f, epoch=epoch, copy=False),
        FrequencySeries(cross, delta_f=delta_f, epoch=epoch, copy=False),
    )


def fd_sequence(name: str, keywords: Keywords) -> tuple[Array, Array]:
    points = keywords["sample_points"]
    points = points.numpy() if isinstance(points, Array) else np.asarray(points)
    if points.ndim != 1 or points.dtype.kind == "c":
        raise ValueError(
            f"sample_points is {points.dtype} of shape {points.shape}: it must be real and one-dimensional"
        )
    frequencies = np.ascontiguousarray(points, dtype=float)
    plus, cross = _with_pycbc_errors(strain.at_points, *parse(name, keywords), frequencies, parse_f_final(keywords))
    # PyCBC takes this route under a GPU scheme too, where the result has to be copied over.
    copy = not isinstance(mgr.state, CPUScheme)
    return Array(plus, copy=copy), Array(cross, copy=copy)


def direct_filter(name: str, keywords: Keywords) -> FrequencySeries:
    out = keywords["out"]
    array = out.data if isinstance(out, Array) else out
    if array.dtype.kind != "c":
        raise ValueError(f"out is {array.dtype}: it must be complex64 or complex128")
    delta_f, f_lower, f_final = parse_grid(keywords)
    _with_pycbc_errors(strain.plus_into, array, *parse(name, keywords), delta_f, f_lower, f_final)
    return FrequencySeries(array, delta_f=delta_f, epoch=np.float64(-1 / delta_f), copy=False)


def length(name: str, keywords: Keywords) -> float:
    model, source = parse(name, keywords)
    return _with_pycbc_errors(model.duration, source, parse_f_lower(keywords))


def end_frequency(name: str, keywords: Keywords) -> float:
    model, source = parse(name, keywords)
    return model.end_frequency(source)


def _with_pycbc_errors(function: Callable[..., Result], *arguments: Any) -> Result:
    try:
        return function(*arguments)
    except EmptyBandError as error:
        raise NoWaveformError(str(error)) from None
    except BreakdownError as error:
        raise FailedWaveformError(str(error)) from None
