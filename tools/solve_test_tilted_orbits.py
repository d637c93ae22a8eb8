"""Solve spherical orbits between the nodes of the table of tilted inspirals, for the tests to compare with."""

import json

from solution_cache import ROOT, parse_options, solve_all
from spherical_orbit import solve_spherical_orbit

# Spin, radius and cos I.
ORBITS = [
    (0.15, 7.0, 0.3),
    (0.4, 30.0, -0.6),
    (0.4, 5.4, 0.55),
    (0.6, 8.2, -0.93),
    (0.6, 5.9, 0.1),
    (0.77, 4.0, 0.7),
    (0.77, 12.0, -0.2),
    (0.85, 3.1, 0.85),
    (0.86, 4.9, 0.25),
    (0.9, 3.8, 0.5),
    (0.9, 2.55, 0.96),
    (0.9, 7.0, -0.35),
    (0.97, 3.0, 0.6),
]

if __name__ == "__main__":
    fluxes = solve_all(solve_spherical_orbit, ORBITS, parse_options(__doc__))
    rows = [json.dumps([*orbit, *pair]) for orbit, pair in zip(ORBITS, fluxes, strict=True)]
    about = '"about": "Spin, radius, cos I, and the fluxes of E and L_z, by tools/solve_test_tilted_orbits.py"'
    (ROOT / "tests" / "data" / "direct_tilted_orbits.json").write_text(
        f'{{{about}, "orbits": [\n' + ",\n".join(rows) + "\n]}\n"
    )
