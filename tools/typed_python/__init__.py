"""Rewrite annotated Python as Cython. setup.py compiles the set-up of a waveform this way, as one extension.

The modules themselves stay plain Python, which mypy checks and which runs as it is without a compiler. The rules:

- What a module imports from one of the `copied` modules is copied in, so that calls between them are C's. Their
  top-level names must therefore differ.
- A name annotated as a float, int, complex, bool or a tuple of those has that C type. So has a counter over `range`,
  and a name that is set to a literal float or complex number. A constant that is a literal number is written in.
- A name annotated as `Floats2D` or the like must be a contiguous array of that kind. Its elements are then read and
  written as in C: no index is checked, and none may be negative. `reshape` takes its lengths one by one.
- A `NamedTuple`, or a class without a base, becomes an extension type. It cannot be unpacked.
- `math` is C's library. A division by zero is infinite, and % and // round towards zero.
"""

from typed_python.module import to_cython

__all__ = ["to_cython"]
