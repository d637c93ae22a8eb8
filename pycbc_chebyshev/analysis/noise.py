"""Noise curves from files and from PyCBC's models."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pycbc.psd import from_string, get_psd_model_list
from pycbc.types import FrequencySeries

from pycbc_chebyshev.analysis.text_table import Table, read_table
from pycbc_chebyshev.arrays import Floats
from pycbc_chebyshev.checks import bin_count, positive
from pycbc_chebyshev.plugin.euro import euro_psd

# Files print seven digits or more, so a relative miss this small is rounding.
_ROUNDING = 1e-6
# At their best, ground-based detectors have ASDs of 1e-25 to 1e-20 and PSDs of 1e-50 to 1e-40.
_BETWEEN_PSD_AND_ASD = 1e-32
_LOWEST_GROUND_HZ = 2.0


@dataclass(frozen=True, eq=False)
class NoiseFile:
    """A file's rows in ascending frequency, without the zeros that pad either end."""

    path: Path
    table: Table
    is_asd: bool

    @classmethod
    def read(cls, path: str | os.PathLike[str], *, is_asd: bool, column: int | None = None) -> "NoiseFile":
        if not isinstance(is_asd, bool | np.bool_):
            raise ValueError(f"is_asd={is_asd!r} is not allowed: it must be True for an ASD or False for a PSD")
        path = Path(path)
        table = _ascending(path, read_table(path, None if column is None else bin_count("column", column)))
        used = np.flatnonzero((table.frequencies > 0) & (table.values != 0))
        if len(used) < 2:
            raise ValueError(f"{path}, line {table.lines[0]}: a noise curve needs two rows or more that are not zero")
        noise = cls(path, _take(table, slice(used[0], used[-1] + 1)), bool(is_asd))
        noise._warn_of_mix_up()
        return noise

    def psd(self, length: int, delta_f: float, low_freq_cutoff: float) -> FrequencySeries:
        psd = np.zeros(bin_count("length", length))
        delta_f, cutoff = positive("delta_f", delta_f), positive("low_freq_cutoff", low_freq_cutoff)
        f_top = (len(psd) - 1) * delta_f
        if cutoff > f_top:
            raise ValueError(f"low_freq_cutoff={cutoff:g} is above the last bin, at {f_top:g} Hz")
        # PyCBC's filters start at this bin, which can lie just under the cut-off.
        first = int(cutoff / delta_f)
        psd[first:] = self.interpolate(np.arange(first, len(psd)) * delta_f, cutoff)
        return FrequencySeries(psd, delta_f=delta_f, copy=False)

    def interpolate(self, frequencies: Floats, cutoff: float) -> Floats:
        """Return the PSD at ascending frequencies: log-log within the table, infinite outside it."""
        rows = self._rows_in_band(cutoff, frequencies[0], frequencies[-1])
        f = rows.frequencies
        inside = (frequencies >= f[0] * (1 - _ROUNDING)) & (frequencies <= f[-1] * (1 + _ROUNDING))
        log_psd = np.interp(np.log(frequencies[inside]), np.log(f), np.log(rows.values) * (2 if self.is_asd else 1))
        psd = np.full(len(frequencies), np.inf)
        psd[inside] = np.exp(np.where(np.isnan(log_psd), np.inf, log_psd))
        return psd

    def _rows_in_band(self, cutoff: float, f_first: float, f_last: float) -> Table:
        f, values, lines = self.table
        if not f[0] * (1 - _ROUNDING) <= cutoff < f[-1]:
            side, row = ("below the table, which starts", 0) if cutoff < f[0] else ("above the table, which ends", -1)
            raise ValueError(
                f"{self.path}, line {lines[row]}: the low-frequency cut-off, {cutoff:.10g} Hz, is {side} at "
                f"{f[row]:.10g} Hz; noise is never extrapolated"
            )
        start = max(int(np.searchsorted(f, cutoff * (1 + _ROUNDING), side="right")) - 1, 0)
        stop = int(np.searchsorted(f, f_last * (1 - _ROUNDING))) + 1
        for row in start + np.flatnonzero(~(values[start:stop] > 0))[:1]:
            found = "NaN" if np.isnan(values[row]) else "zero" if values[row] == 0 else f"negative, {values[row]:g},"
            raise ValueError(
                f"{self.path}, line {lines[row]}: the noise is {found} at {f[row]:g} Hz, in the band; "
                "it must be positive"
            )
        while start > 0 and f[start] > f_first and values[start - 1] > 0:
            start -= 1
        while stop < len(f) and f[stop - 1] < f_last and values[stop] > 0:
            stop += 1
        return _take(self.table, slice(start, max(stop, start + 1)))

    def _warn_of_mix_up(self) -> None:
        f, values, _ = self.table
        best = np.argmin(np.where(values > 0, values, np.inf))
        # LISA's PSDs are as large as ground-based ASDs, and nothing is known of a rescaled curve.
        if f[best] < _LOWEST_GROUND_HZ or not 0 < values[best] < 1e-15:
            return
        if (values[best] > _BETWEEN_PSD_AND_ASD) != self.is_asd:
            given, likely = ("an ASD", "a PSD") if self.is_asd else ("a PSD", "an ASD")
            warnings.warn(
                f"{self.path} was read as {given}, but its lowest value, {values[best]:.2g} at {f[best]:.4g} Hz, "
                f"is the size of {likely}: check is_asd, or --asd-file against --psd-file",
                stacklevel=4,
            )


@dataclass(frozen=True)
class NoiseModel:
    """One of PyCBC's analytical curves, or EURO."""

    name: str
    arguments: tuple[tuple[str, float | str], ...] = ()

    def __post_init__(self) -> None:
        names = sorted({"EURO", *get_psd_model_list()})
        if self.name not in names:
            raise ValueError(f"--psd-model {self.name!r} is unknown: it must be one of {', '.join(names)}")
        if self.name == "EURO" and self.arguments:
            raise ValueError("--psd-model EURO takes no --psd-extra-args")

    def psd(self, length: int, delta_f: float, low_freq_cutoff: float) -> FrequencySeries:
        if self.name == "EURO":
            return euro_psd(length, delta_f, low_freq_cutoff)
        length, arguments = bin_count("length", length), dict(self.arguments)
        try:
            values = from_string(self.name, length, delta_f, low_freq_cutoff, **arguments).numpy()
        except (TypeError, ValueError, RuntimeError) as error:
            raise ValueError(f"--psd-model {self.name} failed, and may need other --psd-extra-args: {error}") from None
        # Models mark where they have no data with zeros, or by stopping short.
        psd = np.full(length, np.inf)
        psd[: len(values)] = np.where(values > 0, values, np.inf)[:length]
        psd[: int(low_freq_cutoff / delta_f)] = 0
        return FrequencySeries(psd, delta_f=delta_f, copy=False)


Noise = NoiseFile | NoiseModel


def read_psd(
    path: str | os.PathLike[str],
    length: int,
    delta_f: float,
    low_freq_cutoff: float,
    *,
    is_asd: bool,
    column: int | None = None,
) -> FrequencySeries:
    """Read a noise curve from a text file and return its PSD, in 1/Hz, interpolated in log-log.

    The PSD is zero below the cut-off, as PyCBC's are, and infinite (no weight) above the table.

    Parameters
    ----------
    path
        A table whose first column is the frequency in Hz.
    length, delta_f, low_freq_cutoff
        Number of bins, and their step and the cut-off in Hz.
    is_asd
        True if the file holds an amplitude spectral density, in 1/√Hz.
    column
        The column that holds the noise, counted from 1 with the frequency. Needed if there are more than two.

    Raises
    ------
    ValueError
        If the file is ambiguous or wrong. The message names the file, the line and the cause.
    """
    return NoiseFile.read(path, is_asd=is_asd, column=column).psd(length, delta_f, low_freq_cutoff)


def _take(table: Table, rows: slice | NDArray[np.bool_]) -> Table:
    return Table(table.frequencies[rows], table.values[rows], table.lines[rows])


def _ascending(path: Path, table: Table) -> Table:
    for row in np.flatnonzero(~(np.isfinite(table.frequencies) & (table.frequencies >= 0)))[:1]:
        raise ValueError(
            f"{path}, line {table.lines[row]}: the frequency is {table.frequencies[row]}; "
            "it must be finite and not negative"
        )
    repeated = (np.diff(table.frequencies) == 0) & (table.values[1:] == table.values[:-1])
    table = _take(table, np.r_[True, ~repeated])
    steps = np.sign(np.diff(table.frequencies))
    direction = -1 if steps.sum() < 0 else 1
    for row in np.flatnonzero(steps != direction)[:1]:
        cause = "repeats with another value" if steps[row] == 0 else "is out of order, neither ascending nor descending"
        raise ValueError(
            f"{path}, line {table.lines[row + 1]}: the frequency {table.frequencies[row + 1]:g} Hz {cause} "
            f"after line {table.lines[row]}"
        )
    return _take(table, slice(None, None, direction))
