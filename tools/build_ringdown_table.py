"""Rebuild pycbc_chebyshev/data/ringdown.npz: the frequencies at which a tilted plunge rings."""

from build_plunge_tables import ringdown_series
from solution_cache import parse_options, save_table

PROVENANCE = (
    "M omega of the least damped modes (2,0) and (2,1), as series in the spin_coordinate of inspiral/self_force.py. A "
    "negative spin is m = -1. Made by tools/build_ringdown_table.py from pykerr's values."
)
# pykerr's (2,0) changes sign at no spin, and its splines ring up to here.
LOWEST_SPIN_OF_M0 = 0.01

if __name__ == "__main__":
    series = {"m0": ringdown_series(0, LOWEST_SPIN_OF_M0), "m1": ringdown_series(1)}
    save_table(parse_options(__doc__).output_dir / "ringdown.npz", PROVENANCE, **series)
