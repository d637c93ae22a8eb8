"""`pycbc_chebyshev bank` beside pycbc_brute_bank, on one core each, both judged by pycbc_banksim; and its scaling."""

import contextlib
import resource
import sys
import tempfile
from pathlib import Path

from timing import print_header, print_row, print_setting

sys.path.append(str(Path(__file__).resolve().parents[1] / "examples"))

import numpy as np
from banks import MINIMAL_MATCH, Bank, draw_signals
from pycbc_programs import run

REGION = {"mass1": (50, 200), "mass2": (1.4, 5), "spin1z": (-0.5, 0.5)}
WIDER_REGION = {"mass1": (20, 200), "mass2": (1.2, 5), "spin1z": (-0.9, 0.9)}
SETTING = {"noise": "aLIGOZeroDetHighPower", "f_lower": 20}
BRUTE_OPTIONS = """--tolerance 0.01 --buffer-length 4 --sample-rate 1024
    --tau0-threshold 0.5 --tau0-start 2 --tau0-end 26 --tau0-crawl 4"""
SIGNALS = 400
# A heavy signal's best template can have twice its chirp time. A short buffer only folds the lags.
JUDGE = {"sample_rate": 1024, "seconds": 4, "tau0_window": 3.5}


def quietly() -> contextlib.AbstractContextManager[None]:
    return contextlib.redirect_stdout(None)


def compare(folder: Path) -> None:
    print_header("Placement", "s", "Templates", "At 0.97 or more", "Worst")
    ours, brute = (Bank(folder, "IMRPhenomXAS", label=label, **SETTING) for label in ("ours", "brute"))
    with quietly():
        draw_signals(folder, REGION, SIGNALS)
    brute_command = f"pycbc_brute_bank {brute.write_region(REGION)} {BRUTE_OPTIONS}"
    for name, bank, place in (
        ("pycbc_chebyshev bank", ours, lambda: ours.place(REGION)),
        (
            "pycbc_brute_bank",
            brute,
            lambda: run(folder, brute_command),
        ),
    ):
        with quietly():
            seconds = place()
            matches = bank.fitting_factors("IMRPhenomXAS", **JUDGE)
        share = f"{100 * np.mean(matches >= MINIMAL_MATCH):.1f} %"
        print_row((f"`{name}`", f"{seconds:.0f}", f"{len(bank.column('mass1')):,}", share, f"{matches.min():.3f}"))


def scale(folder: Path) -> None:
    print_header("`IMRCheb` templates", "s", "ms each", "Peak memory, MB")
    for region in (REGION, WIDER_REGION):
        bank = Bank(folder, "IMRCheb", **SETTING)
        with quietly():
            seconds = bank.place(region)
        count, memory = len(bank.column("mass1")), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3
        print_row((f"{count:,}", f"{seconds:.0f}", f"{1e3 * seconds / count:.1f}", f"{memory:.0f}"))


if __name__ == "__main__":
    print_setting()
    with tempfile.TemporaryDirectory() as name:
        # First, since the peak memory is the largest of all the programs run so far.
        scale(Path(name))
        compare(Path(name))
