"""The binaries that a bank must cover, from a configuration that PyCBC reads."""

import configparser
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pycbc import transforms
from pycbc.distributions import read_params_from_config
from pycbc.distributions.utils import prior_from_config
from pycbc.io import FieldArray
from pycbc.types.config import InterpolatingConfigParser
from pycbc.waveform.waveform import default_args

from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.common.input_files import InputFile

Columns = dict[str, NDArray[Any]]
_PILOT_DRAWS = 2000
_MASS = re.compile("mass|mchirp|mtotal|^q$|^eta$|^tau")
# These would silently leave a binary without the spin that the file gives it.
_UNCONVERTED_SPINS = ("chi_eff", "chi_a", "spin1_a", "spin2_a", "chi1", "chi2", "spin1", "spin2")


class Region:
    """A point is a place in the unit cube, whose axes are the variable parameters, or their logarithms."""

    def __init__(self, config: Any, source: str) -> None:
        self._source = source
        try:
            self._read(config)
        # PyCBC reports a bad configuration in many ways.
        except Exception as error:
            empty = "None of the random draws" in str(error)
            cause = (
                "the region is empty, as no binary meets its constraints"
                if empty
                else f"{type(error).__name__}: {error}"
            )
            raise ValueError(f"{source}: {cause}") from None
        self._check_parameters()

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
        if not config.has_section("static_params"):
            config.add_section("static_params")
        self._names, self.static = read_params_from_config(config)
        if not self._names:
            raise ValueError("nothing varies in this region")
        has_transforms = any(config.get_subsections("waveform_transforms"))
        self._transforms = (
            transforms.read_transforms_from_config(config, "waveform_transforms") if has_transforms else []
        )
        # PyCBC's distributions draw from NumPy's global generator, here and below.
        np.random.seed(0)  # noqa: NPY002
        self._prior = prior_from_config(config)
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
        self._fills_bounds = True
        self._fills_bounds = np.array_equal(self._allowed(points), self._prior.contains(self._variables(points)))
        self._example = self.columns(self._to_points(drawn))

    def _ends(self, name: str, drawn: Floats) -> tuple[float, float]:
        """A distribution without bounds ends where its draws do."""
        low, high = map(float, self._prior.bounds.get(name, (-np.inf, np.inf)))
        if not low < high:
            raise ValueError(f"the range of {name}, from {low:g} to {high:g}, is empty")
        return low if np.isfinite(low) else float(drawn.min()), high if np.isfinite(high) else float(drawn.max())

    def _check_parameters(self) -> None:
        known = {*self._names, *self.static, *(name for transform in self._transforms for name in transform.outputs)}
        if missing := [name for name in ("mass1", "mass2") if name not in known]:
            raise ValueError(
                f"{self._source}: nothing gives {missing[0]}: add it, or a waveform transform that makes it"
            )
        if known.isdisjoint(("spin1z", "spin2z")) and (unused := known.intersection(_UNCONVERTED_SPINS)):
            raise ValueError(f"{self._source}: no waveform transform turns {min(unused)} into spin1z and spin2z")
        if "f_lower" in self._example:
            raise ValueError(f"{self._source}: f_lower varies, but all templates here start at one frequency")
        for name in ("spin1x", "spin1y", "spin2x", "spin2y", "eccentricity"):
            if np.any(abs(self._example.get(name, np.array(self.static.get(name, 0.0)))) > 1e-10):
                raise ValueError(
                    f"{self._source}: {name} is not zero, but this bank is for aligned spins on circular orbits"
                )

    def columns(self, points: Floats) -> Columns:
        """Return the masses, and every other waveform parameter that varies."""
        values: dict[str, Any] = {**self.static, **self._variables(points)}
        if self._transforms:
            fixed = {name: np.full(len(points), value) for name, value in self.static.items() if np.isscalar(value)}
            with np.errstate(all="ignore"):
                values |= transforms.apply_transforms(values | fixed, self._transforms)
        made = {*self._names, *(name for transform in self._transforms for name in transform.outputs), "mass1", "mass2"}
        wanted = sorted(made & {*default_args, "mass1", "mass2"} & values.keys())
        return {name: np.broadcast_to(np.asarray(values[name], float), len(points)) for name in wanted}

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        """Whether each point is in the region, and is a binary that can exist."""
        inside, columns = self._allowed(points), self.columns(points)
        for name, values in columns.items():
            inside &= values > 0 if name.startswith("mass") else abs(values) <= 1 if name.startswith("spin") else True
            inside &= np.isfinite(values)
        return inside

    def draw(self, count: int, seed: int) -> Floats:
        """Return random signals from the region's own distribution."""
        np.random.seed(seed % 2**32)  # noqa: NPY002
        return np.clip(self._to_points(self._prior.rvs(count)), 0, 1)

    def _allowed(self, points: Floats) -> NDArray[np.bool_]:
        variables = self._variables(points)
        with np.errstate(all="ignore"):
            if self._fills_bounds:
                return np.array(self._prior.within_constraints(FieldArray.from_kwargs(**variables)), bool, ndmin=1)
            return np.array(self._prior.contains(variables), bool, ndmin=1)

    def _scaled(self, values: Floats) -> Floats:
        return np.where(self._logarithmic, np.log(np.where(self._logarithmic, values, 1)), values)

    def _to_points(self, drawn: Any) -> Floats:
        return (self._scaled(np.column_stack([drawn[name] for name in self._names])) - self._start) / self._width

    def _variables(self, points: Floats) -> Columns:
        variables = {}
        for axis, name in enumerate(self._names):
            scaled = self._start[axis] + self._width[axis] * points[:, axis].astype(float)
            # PyCBC leaves a range's upper end out of it.
            highest = np.nextafter(self._high[axis], -np.inf)
            variables[name] = np.clip(np.exp(scaled) if self._logarithmic[axis] else scaled, self._low[axis], highest)
        return variables
