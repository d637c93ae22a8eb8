"""The binaries that a bank must cover, from a configuration that PyCBC reads."""

import configparser
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pycbc.io import FieldArray
from pycbc.types.config import InterpolatingConfigParser

from pycbc_chebyshev.bank.configuration import Configuration
from pycbc_chebyshev.bank.parameters import WAVEFORM_PARAMETERS, check_parameters
from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.common.input_files import InputFile

Columns = dict[str, NDArray[Any]]
_PILOT_DRAWS = 2000
_MASS = re.compile("mass|mchirp|mtotal|^q$|^eta$|^tau")


class Region:
    """A point is a place in the unit cube, whose axes are the variable parameters, or their logarithms."""

    def __init__(self, config: Any, source: str) -> None:
        try:
            self._read(config)
        # PyCBC reports a bad configuration in many ways.
        except Exception as error:
            cause = str(error) if type(error) is ValueError else f"{type(error).__name__}: {error}"
            if "None of the random draws" in cause:
                cause = "the region is empty, as no binary meets its constraints"
            raise ValueError(f"{source}: {cause}") from None

    @classmethod
    def from_file(cls, path: Path) -> "Region":
        config, file = InterpolatingConfigParser(), InputFile.read(path)
        try:
            if file.kind != "text":
                raise configparser.Error(f"it is {file.kind.upper()}")
            config.read_string(file.text(), path.name)
        except configparser.Error as error:
            raise ValueError(f"{path}: this is not a configuration file: {error}") from None
        return cls(config, str(path))

    @classmethod
    def from_ranges(cls, ranges: dict[str, tuple[float, float]]) -> "Region":
        varied = {name: ends for name, ends in ranges.items() if ends[0] < ends[1]}
        priors = {
            f"prior-{name}": {"name": "uniform", f"min-{name}": repr(low), f"max-{name}": repr(high)}
            for name, (low, high) in varied.items()
        }
        fixed = {name: repr(low) for name, (low, _) in ranges.items() if name not in varied}
        config = InterpolatingConfigParser()
        config.read_dict({"variable_params": dict.fromkeys(varied, ""), "static_params": fixed, **priors})
        return cls(config, "the ranges")

    def _read(self, config: Any) -> None:
        # PyCBC's distributions draw from NumPy's global generator, here and below.
        np.random.seed(0)  # noqa: NPY002
        self._configuration = Configuration(config)
        check_parameters(self._configuration)
        self._names, self.static = self._configuration.names, self._configuration.static
        np.random.seed(0)  # noqa: NPY002
        self._prior = self._configuration.prior()
        drawn = self._prior.rvs(_PILOT_DRAWS)
        ends = np.array([self._ends(name, drawn[name]) for name in self._names])
        # Waveforms are nearer to polynomials in the logarithm of a mass.
        self._logarithmic = (ends[:, 0] > 0) & np.array([bool(_MASS.search(name)) for name in self._names])
        self._low, self._high = ends.T
        self._start, stop = (self._scaled(end) for end in ends.T)
        self._width = stop - self._start
        self.dimensions = len(self._names)
        # Most distributions fill their bounds. Asking the others about each point is far slower.
        points = np.random.default_rng(0).random((_PILOT_DRAWS, self.dimensions))
        self._with_gaps = [each for each in self._prior.distributions if not self._supports(each, points).all()]

    def _ends(self, name: str, drawn: Floats) -> tuple[float, float]:
        """A distribution without bounds ends where its draws do."""
        low, high = map(float, self._prior.bounds.get(name, (-np.inf, np.inf)))
        if not low < high:
            raise ValueError(f"the range of {name}, from {low:g} to {high:g}, is empty")
        return low if np.isfinite(low) else float(drawn.min()), high if np.isfinite(high) else float(drawn.max())

    def columns(self, points: Floats) -> Columns:
        """Return the masses, and every other waveform parameter that varies."""
        return self._columns_of(self._variables(points))

    def _columns_of(self, variables: Columns) -> Columns:
        values, count = self._configuration.transformed(variables), len(variables[self._names[0]])
        wanted = sorted({*self._names, *self._configuration.made, "mass1", "mass2"} & WAVEFORM_PARAMETERS)
        return {name: np.broadcast_to(np.asarray(values[name], float), count) for name in wanted}

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        """Whether each point is in the region, and is a binary that can exist."""
        return self._allowed(points) & can_exist(self.columns(points))

    def draw(self, count: int, seed: int) -> Floats:
        """Return random signals from the region's own distribution."""
        return self._to_points(self._drawn(count, seed))

    def draw_signals(self, count: int, seed: int) -> tuple[Floats, Columns]:
        """Return them with their parameters as PyCBC draws them, which have not passed through the unit cube."""
        drawn = self._drawn(count, seed)
        return self._to_points(drawn), self._columns_of({name: drawn[name] for name in self._names})

    def _drawn(self, count: int, seed: int) -> Any:
        np.random.seed(seed % 2**32)  # noqa: NPY002
        return self._prior.rvs(count)

    def _allowed(self, points: Floats) -> NDArray[np.bool_]:
        with np.errstate(all="ignore"):
            within = self._prior.within_constraints(FieldArray.from_kwargs(**self._variables(points)))
        allowed = np.array(within, bool, ndmin=1)
        for distribution in self._with_gaps:
            allowed &= self._supports(distribution, points)
        return allowed

    def _supports(self, distribution: Any, points: Floats) -> NDArray[np.bool_]:
        """Those that are made from samples or from a function have only a density."""
        variables = self._prior.apply_boundary_conditions(**self._variables(points))
        rows = [{name: variables[name][row] for name in distribution.params} for row in range(len(points))]
        if hasattr(distribution, "__contains__"):
            return np.array([row in distribution for row in rows], bool)
        with np.errstate(all="ignore"):
            return np.array([distribution(**row) > -np.inf for row in rows], bool)

    def _scaled(self, values: Floats) -> Floats:
        return np.where(self._logarithmic, np.log(np.where(self._logarithmic, values, 1)), values)

    def _to_points(self, drawn: Any) -> Floats:
        scaled = self._scaled(np.column_stack([drawn[name] for name in self._names]))
        return np.clip((scaled - self._start) / self._width, 0, 1)

    def _variables(self, points: Floats) -> Columns:
        variables = {}
        for axis, name in enumerate(self._names):
            scaled = self._start[axis] + self._width[axis] * points[:, axis].astype(float)
            # PyCBC leaves a range's upper end out of it.
            highest = np.nextafter(self._high[axis], -np.inf)
            variables[name] = np.clip(np.exp(scaled) if self._logarithmic[axis] else scaled, self._low[axis], highest)
        return variables


def can_exist(columns: Columns) -> NDArray[np.bool_]:
    possible = np.ones(len(columns["mass1"]), bool)
    for name, values in columns.items():
        possible &= values > 0 if name.startswith("mass") else abs(values) <= 1 if name.startswith("spin") else True
        possible &= np.isfinite(values)
    return possible
