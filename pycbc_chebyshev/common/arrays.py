"""Names for the array types that the package passes around."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Complexes: TypeAlias = NDArray[np.complexfloating[Any, Any]]
Numbers = TypeVar("Numbers", Floats, Complexes)
# What a formula takes if it serves one number and an array of them alike.
Real = TypeVar("Real", float, Floats)

# In a compiled module, an array that a loop indexes says how many axes it has.
Floats1D: TypeAlias = Floats
Floats2D: TypeAlias = Floats
Floats3D: TypeAlias = Floats
Floats4D: TypeAlias = Floats
Complexes1D: TypeAlias = Complexes
Complexes2D: TypeAlias = Complexes
Complexes3D: TypeAlias = Complexes
Complexes4D: TypeAlias = Complexes
Integers1D: TypeAlias = NDArray[np.intp]
