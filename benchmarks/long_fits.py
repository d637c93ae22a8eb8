"""Fits to a long signal with higher modes, beside the same search on every bin."""

import time
from unittest import mock

from timing import print_header, print_row, print_setting

# isort: split
from pycbc_chebyshev.fitting import fitting_factor
from pycbc_chebyshev.fitting.comparison import Comparison
from pycbc_chebyshev.noise.models import NoiseModel

VIEW = {"spin1z": 0.4, "inclination": 1.0}


def timed_fit(signal: str, template: str, mass1: float, f_lower: float) -> tuple[float, float]:
    binary = {"approximant": signal, "mass1": mass1, "mass2": 1.4, **VIEW}
    comparison = Comparison(binary, {"approximant": template, **VIEW}, NoiseModel("EURO"), f_lower, "own", True)
    start = time.perf_counter()
    return comparison.run().fit.value, time.perf_counter() - start


if __name__ == "__main__":
    print_setting()
    print_header("Signal", "Templates", "From, Hz", "Fit", "s", "On every bin", "s", "Speed-up")
    for case in [
        ("ChebIMRIHM", "ChebIMRI", 50, 10),
        ("ChebIMRIHM", "ChebIMRI", 50, 7),
        ("IMRChebHM", "IMRCheb", 50, 10),
    ]:
        value, seconds = timed_fit(*case)
        with mock.patch.object(fitting_factor, "thinned", return_value=None):
            whole_value, whole_seconds = timed_fit(*case)
        results = (f"{value:.5f}", f"{seconds:.1f}", f"{whole_value:.5f}", f"{whole_seconds:.0f}")
        print_row((f"{case[0]}, {case[2]} + 1.4", case[1], case[3], *results, f"{whole_seconds / seconds:.1f}×"))
    value, seconds = timed_fit("ChebIMRIHM", "ChebIMRI", 50, 4)
    print_row(("ChebIMRIHM, 50 + 1.4", "ChebIMRI", 4, f"{value:.5f}", f"{seconds:.1f}", "not run", "", ""))
