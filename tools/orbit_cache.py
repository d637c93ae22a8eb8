"""Solve many orbits in parallel, keeping each on disk so that a stopped run resumes."""

import json
from multiprocessing import Pool
from pathlib import Path

from teukolsky_orbit import Orbit, solve_orbit


def solve_orbits(orbits: list[tuple[float, float]], cache: Path, processes: int) -> list[Orbit]:
    """Return the solution of each (spin, radius)."""
    cache.mkdir(parents=True, exist_ok=True)
    jobs = [(spin, radius, cache / f"a{spin:+.15e}_r{radius:.15e}.json") for spin, radius in orbits]
    missing = [job for job in jobs if not job[2].exists()]
    with Pool(processes) as pool:
        for done, _ in enumerate(pool.imap_unordered(_solve_and_store, missing), start=1):
            print(f"\rsolved {done} of {len(missing)} orbits", end="\n" if done == len(missing) else "", flush=True)
    return [_load(path) for _, _, path in jobs]


def _solve_and_store(job: tuple[float, float, Path]) -> None:
    spin, radius, path = job
    orbit = solve_orbit(spin, radius)
    modes = [[ell, m, h.real, h.imag] for (ell, m), h in orbit.modes.items()]
    partial = path.with_suffix(".partial")
    partial.write_text(json.dumps([orbit.infinity_flux, orbit.horizon_flux, modes]))
    partial.replace(path)


def _load(path: Path) -> Orbit:
    infinity, horizon, modes = json.loads(path.read_text())
    return Orbit(infinity, horizon, {(ell, m): complex(real, imag) for ell, m, real, imag in modes})
