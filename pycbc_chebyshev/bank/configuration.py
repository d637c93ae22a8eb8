"""Read a region's configuration with PyCBC, and name what is wrong with it."""

from typing import Any

import numpy as np
from pycbc import distributions, transforms
from pycbc.distributions.constraints import constraints

from pycbc_chebyshev.bank.waveform_transforms import read_transforms

Values = dict[str, Any]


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
        self.transforms = read_transforms(config)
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


def _check_names(config: Any, kind: str, known: Values) -> None:
    for section in (f"{kind}-{tag}" for tag in config.get_subsections(kind)):
        if (name := config.get(section, "name", fallback="").strip()) not in known:
            plain = name.strip("'\"").lower()
            cure = f"write {plain}" if plain in known else f"it must be one of {', '.join(sorted(known))}"
            found = f"name = {name}, which PyCBC does not know" if name else "no name"
            raise ValueError(f"[{section}] has {found}: {cure}")
