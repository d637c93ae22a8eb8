"""Turn a user's value into a float, or into a ValueError that names it."""

from math import inf, isfinite
from typing import Any

MAX_BINS = 2**28


def finite(name: str, value: Any) -> float:
    number = value if type(value) is float else _as_float(name, value)
    if not isfinite(number):
        raise ValueError(f"{name}={value} is not allowed: it must be a finite number")
    return number


def positive(name: str, value: Any) -> float:
    number = value if type(value) is float else _as_float(name, value)
    if not 0 < number < inf:
        raise ValueError(f"{name}={value} is not allowed: it must be finite and positive")
    return number


def non_negative(name: str, value: Any) -> float:
    number = value if type(value) is float else _as_float(name, value)
    if not 0 <= number < inf:
        raise ValueError(f"{name}={value} is not allowed: it must be finite and positive, or 0")
    return number


def bin_count(name: str, value: Any) -> int:
    number = _as_float(name, value)
    if not (1 <= number <= MAX_BINS and number.is_integer()):
        raise ValueError(f"{name}={value} is not allowed: it must be a whole number from 1 to 2**28")
    return int(number)


def bins_to_reach(f_max: float, delta_f: float) -> int:
    """Return the number of bins from 0 to f_max, as LAL counts them, unless that is too many to allocate."""
    bins = f_max / delta_f + 1
    if bins >= MAX_BINS + 1:
        raise ValueError(
            f"delta_f={delta_f:g} needs {bins:.3g} bins to reach {f_max:g} Hz: at most 2**28 are allowed, "
            "so raise delta_f or lower f_final"
        )
    return int(bins)


def refuse_unit(name: str, value: Any) -> None:
    if str(getattr(value, "unit", "")):
        raise ValueError(
            f"{name}={value} is not allowed: it carries a unit. Give a plain number, in PyCBC's units: solar masses, "
            "Mpc, Hz, seconds and radians"
        ) from None


def _as_float(name: str, value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return inf
    except (TypeError, ValueError):
        refuse_unit(name, value)
        if value is None or isinstance(value, str):
            return float("nan")
        raise ValueError(f"{name}={value} is of type {type(value).__name__}: it must be one real number") from None
