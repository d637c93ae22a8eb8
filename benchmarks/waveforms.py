"""The time of one waveform beside its peer's, with new masses (and spin) on every call."""

from typing import Any, NamedTuple

from timing import Call, median_seconds, print_header, print_row, print_setting

# isort: split
import numpy as np
from pycbc import DYN_RANGE_FAC
from pycbc.scheme import CPUScheme
from pycbc.types import Array, zeros
from pycbc.waveform import get_fd_waveform, get_fd_waveform_sequence, get_waveform_end_frequency, get_waveform_filter
from pycbc.waveform.waveform import default_args, filter_wav

FIVE_MODES = [(ell, sign * m) for ell, m in ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4)) for sign in (1, -1)]


class Case(NamedTuple):
    label: str
    function: Any
    ours: str
    peer: str
    target: float | None
    mass1: float
    keywords: dict[str, Any]
    spin: float = 0.0

    def call(self, approximant: str) -> Call:
        function, mass1, spin, keywords = self.function, self.mass1, self.spin, self.keywords
        return lambda x: function(
            approximant=approximant, mass1=mass1 + x / 10, mass2=1.4 + x / 1000, spin1z=spin + spin * x / 10, **keywords
        )

    def fill(self) -> Call:
        """Return a call that only writes arrays like the output: the floor."""
        output = self.call(self.ours)(0.0)
        if "out" in self.keywords:
            array = output.numpy()
            return lambda _: array.fill(1)
        length = len(output[0])
        return lambda _: (np.ones(length, complex), np.ones(length, complex))


def grid_case(mass1: float, f_lower: float, seconds: int, target: float) -> Case:
    label, grid = f"{mass1} + 1.4, {f_lower} Hz, 1/{seconds}", {"f_lower": f_lower, "delta_f": 1 / seconds}
    return Case(label, get_fd_waveform, "TestMassCheb", "TaylorF2", target, mass1, grid)


def filter_case(f_lower: float, seconds: int) -> Case:
    """The buffer is that of a search at 512 samples a second, the lowest rate that holds this template."""
    case = grid_case(20, f_lower, seconds, 4)
    keywords = {**case.keywords, "out": zeros(256 * seconds + 1, np.complex64), "distance": 1 / DYN_RANGE_FAC}
    return case._replace(function=get_waveform_filter, peer="SPAtmplt", keywords=keywords)


def generator_alone(approximant: str, **keywords: Any) -> Any:
    """What `get_waveform_filter` calls, without the time that PyCBC spends on keywords around it."""
    return filter_wav[CPUScheme][approximant](**{**default_args, **keywords})


def sequence_case(count: int) -> Case:
    f_end = get_waveform_end_frequency(approximant="TestMassCheb", mass1=20.2, mass2=1.4)
    points = {"sample_points": Array(np.geomspace(10, f_end, count))}
    return Case(f"20 + 1.4, {count} points", get_fd_waveform_sequence, "TestMassCheb", "TaylorF2", 1, 20, points)


def kerr_case(bins: int, ours: str, peer: str, target: float | None, **keywords: Any) -> Case:
    grid = {"f_lower": 8, "f_final": 190, "delta_f": 190 / bins, "inclination": 1.0, **keywords}
    return Case(f"30 + 1.4, spin 0.4, {bins} bins", get_fd_waveform, ours, peer, target, 30, grid, spin=0.4)


CASES = [
    grid_case(20, 10, 128, 10),
    grid_case(20, 5, 1024, 10),
    grid_case(100, 10, 16, 1.5),
    filter_case(10, 128),
    filter_case(10, 128)._replace(function=generator_alone, target=None),
    filter_case(5, 1024),
    sequence_case(500),
    sequence_case(50_000),
    kerr_case(190 * 512, "ChebIMRI", "IMRPhenomXAS", 8),
    kerr_case(1000, "ChebIMRI", "IMRPhenomXAS", 1),
    kerr_case(190 * 512, "ChebIMRIHM", "IMRPhenomXHM", 2, mode_array=FIVE_MODES),
    kerr_case(1000, "ChebIMRIHM", "IMRPhenomXHM", None, mode_array=FIVE_MODES),
]

if __name__ == "__main__":
    print_setting()
    print_header("Call", "Case", "Ours", "µs", "Peer", "µs", "Speed-up", "Target", "Floor, µs")
    for case in CASES:
        ours, peer, floor = (1e6 * t for t in median_seconds([case.call(case.ours), case.call(case.peer), case.fill()]))
        times = (case.ours, f"{ours:.0f}", case.peer, f"{peer:.0f}", f"{peer / ours:.1f}×")
        target = f"{case.target}×" if case.target else ""
        print_row((f"`{case.function.__name__}`", case.label, *times, target, f"{floor:.0f}"))
