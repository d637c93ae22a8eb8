"""Names for the array types that the package passes around."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]

# In compiled modules these are C arrays: see arrays.pxd. Numbers is a list where the module runs as plain Python.
Vector: TypeAlias = Any
Matrix: TypeAlias = Any
Outputs: TypeAlias = Any
Numbers: TypeAlias = Any
