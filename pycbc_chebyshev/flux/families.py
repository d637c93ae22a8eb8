"""The table of fluxes by approximant name, and `normalized_flux`."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pycbc_chebyshev.common.arrays import Floats
from pycbc_chebyshev.common.checks import finite
from pycbc_chebyshev.flux.base import Flux
from pycbc_chebyshev.flux.kerr_grid import check_spin
from pycbc_chebyshev.flux.kerr_orbit import lso_velocity
from pycbc_chebyshev.flux.pn_series import MAX_ORDER
from pycbc_chebyshev.flux.resummed import ChebyshevFlux, PadeFlux, TaylorFlux
from pycbc_chebyshev.flux.teukolsky import KerrFlux, SchwarzschildFlux

_ONLY_BEST = range(-1, 0)


class Family(NamedTuple):
    """Fluxes of a black hole without spin. The last order is the best."""

    build: Callable[[int], Flux]
    orders: range = _ONLY_BEST


SCHWARZSCHILD_FAMILIES = {
    "TestMassPN": Family(TaylorFlux, range(MAX_ORDER + 1)),
    "TestMassPade": Family(PadeFlux, range(4, MAX_ORDER + 1)),
    "TestMassCheb": Family(ChebyshevFlux, range(4, MAX_ORDER + 1)),
    "TestMassExact": Family(lambda _: SchwarzschildFlux()),
}
PRECESSING_APPROXIMANTS = ("IMRChebP", "IMRChebPHM")
KERR_APPROXIMANTS = ("ChebIMRI", "ChebIMRIHM", "IMRCheb", "IMRChebHM", *PRECESSING_APPROXIMANTS)


def resolve_order(approximant: str, phase_order: Any) -> int:
    """Return the order that `phase_order` selects. Configuration files give 7.0 for 7."""
    family = SCHWARZSCHILD_FAMILIES.get(approximant)
    orders = family.orders if family else _ONLY_BEST
    if phase_order is None or phase_order == -1 or (order := finite("phase_order", phase_order)) == -1:
        return orders[-1]
    if order not in orders:
        allowed = f"{orders[0]} to {orders[-1]}, or -1 for the best" if len(orders) > 1 else "-1"
        raise ValueError(f"phase_order={phase_order} does not exist for {approximant}: it must be {allowed}")
    return int(order)


@cache
def schwarzschild_flux(approximant: str, order: int) -> Flux:
    return SCHWARZSCHILD_FAMILIES[approximant].build(order)


def normalized_flux(approximant: str, v: ArrayLike, *, phase_order: int = -1, spin: float = 0.0) -> float | Floats:
    """Return an approximant's test-mass energy flux divided by the Newtonian 32/5 η² v¹⁰.

    Parameters
    ----------
    approximant
        One of the approximants.
    v
        (π M f)^(1/3) in units of c, with f twice the orbital frequency. A scalar or an array,
        above 0 and at most its value at the last stable orbit.
    phase_order
        Twice the PN order; -1 is the best.
    spin
        The black hole's dimensionless spin, negative for a retrograde orbit. Not for `TestMass*`.
    """
    flux = _select(approximant, phase_order, finite("spin", spin))
    velocities = np.asarray(v, dtype=float)
    v_lso = lso_velocity(flux.spin)
    # The margin admits a last stable orbit that the caller rounded.
    outside = ~((velocities > 0) & (velocities <= v_lso * (1 + 1e-7)))
    if outside.any():
        raise ValueError(
            f"v={velocities[outside].flat[0]} is out of range: it must be above 0 and at most "
            f"{v_lso:.8f}, the last stable orbit"
        )
    values = flux(velocities)
    return values if velocities.ndim else float(values)


def _select(approximant: str, phase_order: int, spin: float) -> Flux:
    names = (*SCHWARZSCHILD_FAMILIES, *KERR_APPROXIMANTS)
    if approximant not in names:
        raise ValueError(f"approximant={approximant!r} has no flux here: it must be one of {', '.join(names)}")
    order = resolve_order(approximant, phase_order)
    if approximant in KERR_APPROXIMANTS:
        check_spin("spin", spin)
        return KerrFlux(spin)
    if spin:
        raise ValueError(f"spin={spin} is not modelled by {approximant}: it must be 0 (ChebIMRI has spin)")
    return schwarzschild_flux(approximant, order)
