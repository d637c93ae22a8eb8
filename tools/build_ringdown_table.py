"""Rebuild pycbc_chebyshev/data/ringdown.npz: the frequencies at which a tilted plunge rings."""

from build_plunge_tables import ringdown_series
from solution_cache import parse_options, save_table

PROVENANCE = (
    "M omega of the least damped modes (2,0) and (2,1), as series in the spin_coordinate of inspiral/self_force.py. A "
    "negative spin is a negative m. Fitted to pykerr's values by tools/build_ringdown_table.py."
)

if __name__ == "__main__":
    save_table(
        parse_options(__doc__).output_dir / "ringdown.npz", PROVENANCE, m0=ringdown_series(0), m1=ringdown_series(1)
    )
