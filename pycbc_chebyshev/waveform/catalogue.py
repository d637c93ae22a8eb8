"""Models by approximant name, each built on first use."""

from functools import cache

from pycbc_chebyshev.flux.families import SCHWARZSCHILD_FAMILIES
from pycbc_chebyshev.flux.multipoles import MODES
from pycbc_chebyshev.waveform.kerr import KerrModel
from pycbc_chebyshev.waveform.model import QUADRUPOLE, Model
from pycbc_chebyshev.waveform.restricted import RestrictedModel

_KERR_MODES = {
    "ChebIMRI": QUADRUPOLE,
    "ChebIMRIHM": frozenset((ell, sign * m) for ell, m in MODES for sign in (1, -1)),
}


@cache
def get_model(approximant: str, order: int) -> Model:
    """Return the model for an order that `resolve_order` gave, which bounds this cache."""
    if approximant in SCHWARZSCHILD_FAMILIES:
        return RestrictedModel(approximant, order)
    return KerrModel(_KERR_MODES[approximant])
