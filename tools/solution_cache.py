"""Solve many cases in parallel, keeping each on disk so that a stopped run resumes."""

import argparse
import os
import pickle
from collections.abc import Callable, Sequence
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
Case = tuple[float, ...]


def parse_options(description: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--cache", type=Path, default=ROOT / ".teukolsky-cache")
    parser.add_argument("--output-dir", type=Path, default=ROOT / "pycbc_chebyshev" / "data")
    parser.add_argument("--nprocesses", type=int, default=os.cpu_count())
    return parser.parse_args()


def solve_all(solver: Callable[..., Any], cases: Sequence[Case], options: argparse.Namespace) -> list[Any]:
    """Return solver(*case) for each case."""
    folder = options.cache / solver.__name__
    folder.mkdir(parents=True, exist_ok=True)
    jobs = [(solver, case, folder / ("_".join(f"{value:+.12e}" for value in case) + ".pickle")) for case in cases]
    missing = [job for job in jobs if not job[2].exists()]
    with Pool(options.nprocesses) as pool:
        for done, _ in enumerate(pool.imap_unordered(_solve_and_store, missing), start=1):
            print(f"\r{solver.__name__}: {done} of {len(missing)}", end="\n" * (done == len(missing)), flush=True)
    return [pickle.loads(path.read_bytes()) for _, _, path in jobs]


def save_table(path: Path, provenance: str, **arrays: Any) -> None:
    partial = path.with_suffix(".partial.npz")
    np.savez_compressed(partial, provenance=provenance, **arrays)
    partial.replace(path)
    print(f"wrote {path.name}, {path.stat().st_size / 1e6:.2f} MB")


def _solve_and_store(job: tuple[Callable[..., Any], Case, Path]) -> None:
    solver, case, path = job
    partial = path.with_suffix(".partial")
    partial.write_bytes(pickle.dumps(solver(*case)))
    partial.replace(path)
