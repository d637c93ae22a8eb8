"""Time and memory against the number of bins, and what loading and first use cost."""

import statistics
import subprocess
import sys
import time
import tracemalloc
from functools import partial

from timing import median_seconds, print_header, print_row, print_setting

# isort: split
from pycbc.types import FrequencySeries
from pycbc.waveform import get_fd_waveform

PAIRS = (("TestMassCheb", "TaylorF2"), ("IMRChebHM", "IMRPhenomXHM"), ("IMRChebPHM", "IMRPhenomXPHM"))
FIRST_CALL = """
import time, pycbc.waveform
start = time.perf_counter()
pycbc.waveform.get_fd_waveform(approximant={!r}, mass1=50, mass2=1.4, f_lower=20, delta_f=1)
print(time.perf_counter() - start)
"""


def generate(approximant: str, bins: int, x: float) -> tuple[FrequencySeries, FrequencySeries]:
    # Keep delta_f a power of two: on other grids IMRPhenomXHM has corrupted the heap (lalsuite 8.0.2).
    grid = {"f_lower": 5, "f_final": 1024, "delta_f": 1024 / bins}
    spin = {"spin1x": 0.4} if approximant.endswith("PHM") else {}
    return get_fd_waveform(approximant=approximant, mass1=20 + x / 10, mass2=1.4, inclination=1, **grid, **spin)


def peak_over_output(approximant: str, bins: int) -> float:
    tracemalloc.start()
    pair = generate(approximant, bins, 0.0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / sum(h.nbytes for h in pair)


def python(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)


def import_seconds() -> tuple[float, float]:
    """Return the plugin's share of `import pycbc.waveform`, and the whole."""
    code = """
import time, importlib.metadata as metadata
load, spent = metadata.EntryPoint.load, []
def timed(entry):
    start = time.perf_counter()
    try:
        return load(entry)
    finally:
        spent.append((time.perf_counter() - start) * entry.value.startswith("pycbc_chebyshev"))
metadata.EntryPoint.load = timed
start = time.perf_counter()
import pycbc.waveform
print(sum(spent), time.perf_counter() - start)
"""
    plugin, whole = map(float, python("-c", code).stdout.split())
    return plugin, whole


if __name__ == "__main__":
    print_setting()
    print_header("Approximant", "Bins", "ns a bin", "Peer", "ns a bin", "Peak memory / output")
    for ours, peer in PAIRS:
        for bins in (2**16, 2**19, 2**22):
            seconds = median_seconds([partial(generate, name, bins) for name in (ours, peer)], rounds=3)
            our_time, peer_time = (f"{1e9 * t / bins:.1f}" for t in seconds)
            print_row((ours, f"{bins:,}", our_time, peer, peer_time, f"{peak_over_output(ours, bins):.2f}"))

    print_header("Once in a process", "ms")
    plugin, whole = map(statistics.median, zip(*(import_seconds() for _ in range(5)), strict=True))
    print_row((f"Loading the plugin, of {1e3 * whole:.0f} ms for `import pycbc.waveform`", f"{1e3 * plugin:.1f}"))
    for name in ("IMRCheb", "IMRChebHM", "IMRChebPHM", "TestMassCheb"):
        print_row((f"First call of {name}", f"{1e3 * float(python('-c', FIRST_CALL.format(name)).stdout):.0f}"))
    start = time.perf_counter()
    python("-m", "pycbc_chebyshev", "--help")
    print_row(("`pycbc_chebyshev --help`", f"{1e3 * (time.perf_counter() - start):.0f}"))
