"""Statistics that are computed when they are first read. A nested sampler reads none, and so does not pay for them."""

from collections.abc import Callable, Collection
from typing import Any

from pycbc.inference.models.base import ModelStats


class DeferredStats(ModelStats):
    """The statistics that are `known`, and those with these `names`, which `compute` returns together."""

    def __init__(self, known: ModelStats, names: Collection[str], compute: Callable[[], dict[str, Any]]) -> None:
        self.__dict__.update(vars(known), _names=names, _compute=compute)

    def __getattr__(self, name: str) -> Any:
        if name not in self.__dict__.get("_names", ()):
            raise AttributeError(name)
        self.__dict__.update(self._compute())
        return self.__dict__[name]
