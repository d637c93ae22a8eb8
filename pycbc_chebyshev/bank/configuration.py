"""Read a region's configuration with PyCBC, and name what is wrong with it."""

import copy
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np
from pycbc import distributions, transforms
from pycbc.distributions.constraints import constraints

Values = dict[str, Any]


class _Stateless:
    """A `custom` transform keeps its last input's array, and spreads a later single binary over all of it."""

    def __init__(self, config: Any, tag: str) -> None:
        self._section = f"waveform_transforms-{tag}"
        kind = transforms.transforms[config.get(self._section, "name").strip()]
        try:
            transform = kind.from_config(config, "waveform_transforms", tag)
        # PyCBC reports a bad transform in many ways, here and below, and seldom says which one it was.
        except Exception as error:
            cure = "it reads no logistic transform, so write a custom one" if kind is transforms.Logistic else error
            raise ValueError(f"PyCBC cannot read [{self._section}]: {cure}") from None
        self._original, self.inputs, self.outputs = transform, transform.inputs, transform.outputs
        # PyCBC declares this one the wrong way round.
        if isinstance(transform, transforms.Exponent):
            self.inputs, self.outputs = self.outputs, self.inputs

    def transform(self, values: Any) -> Any:
        try:
            return self._applied(values)
        except Exception as error:
            raise ValueError(f"PyCBC cannot apply [{self._section}]: {self._cause(error)}") from None

    def _cause(self, error: Exception) -> str:
        """PyCBC looks an unknown name up in None, and slices a constant: both read as "not subscriptable"."""
        if not isinstance(self._original, transforms.CustomTransform) or "not subscriptable" not in str(error):
            return str(error)
        formulas = "; ".join(self._original.transform_functions.values())
        if "NoneType" in str(error):
            return f"a name in {formulas} is neither among its inputs nor a function that PyCBC knows"
        return "its formula uses no input, so put the value in [static_params]"

    def _applied(self, values: Any) -> Any:
        if not isinstance(self._original, transforms.CustomTransform):
            return self._original.transform(values)
        made = copy.deepcopy(self._original).transform({name: np.atleast_1d(values[name]) for name in self.inputs})
        # `custom_multi` gives each of its outputs one axis too many.
        return self._original.format_output(values, {name: np.ravel(made[name]) for name in self.outputs})


class Configuration:
    def __init__(self, config: Any) -> None:
        _check_names(config, "prior", distributions.distribs)
        _check_names(config, "constraint", constraints)
        if not config.has_section("static_params"):
            config.add_section("static_params")
        self._config = config
        self.names, self.static = distributions.read_params_from_config(config)
        if not self.names:
            raise ValueError("nothing varies in this region")
        # A fixed_samples distribution adds a transform, so these come first.
        self.distributions = distributions.read_distributions_from_config(config)
        _check_names(config, "waveform_transforms", transforms.transforms)
        self.transforms = _in_order([_Stateless(config, tag) for tag in config.get_subsections("waveform_transforms")])
        self.made = {name for transform in self.transforms for name in transform.outputs}
        self.used = {name for transform in self.transforms for name in transform.inputs}
        if missing := self.used - {*self.names, *self.static, *self.made}:
            raise ValueError(f"a waveform transform needs {min(missing)}, which nothing gives")

    def prior(self) -> Any:
        """With constraints, this takes PyCBC seconds."""
        limits = distributions.read_constraints_from_config(self._config, self.transforms or None, self.static)
        return distributions.JointDistribution(self.names, *self.distributions, constraints=limits)

    def draw_unconstrained(self, count: int) -> Values:
        draws = [(each.params, each.rvs(size=count)) for each in self.distributions]
        return {name: drawn[name] for names, drawn in draws for name in names}

    def transformed(self, variables: Values) -> Values:
        """Return the variables, the static values and all that the transforms make of them."""
        count = len(variables[self.names[0]])
        fixed = {name: np.full(count, value) for name, value in self.static.items() if name in self.used}
        with np.errstate(all="ignore"):
            return dict(transforms.apply_transforms(self.static | fixed | variables, self.transforms))

    def is_in_constraint(self, name: str) -> bool:
        sections = (f"constraint-{tag}" for tag in self._config.get_subsections("constraint"))
        return any(name in self._config.get(section, "constraint_arg") for section in sections)


def _in_order(unordered: list[_Stateless]) -> list[_Stateless]:
    """PyCBC's ordering never ends if transforms need each other's outputs."""
    needs = {name: each.inputs for each in unordered for name in each.outputs - each.inputs}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        names = " and ".join(sorted(set(error.args[1])))
        raise ValueError(f"the waveform transforms make {names} from each other, in a circle") from None
    return list(transforms.order_transforms(unordered))


def _check_names(config: Any, kind: str, known: Values) -> None:
    for section in (f"{kind}-{tag}" for tag in config.get_subsections(kind)):
        if (name := config.get(section, "name", fallback="").strip()) not in known:
            plain = name.strip("'\"").lower()
            cure = f"write {plain}" if plain in known else f"it must be one of {', '.join(sorted(known))}"
            found = f"name = {name}, which PyCBC does not know" if name else "no name"
            raise ValueError(f"[{section}] has {found}: {cure}")
