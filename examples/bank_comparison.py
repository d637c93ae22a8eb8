"""Compare banks of Chebyshev, 2PN test-mass and TaylorF2 templates, in size and against exact test-mass signals."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from banks import MINIMAL_MATCH, Bank, draw_signals
from pycbc_programs import parse_options

options = parse_options(__doc__, "bank_comparison")
ranges, signal_count = {"mass1": (50, 80), "mass2": (1.4, 2.0)}, 200
if options.small:
    ranges, signal_count = {"mass1": (70, 80), "mass2": (1.9, 2.0)}, 60


def measure(bank: Bank) -> str:
    bank.place(ranges)
    matches = bank.fitting_factors("TestMassExact", sample_rate=256, seconds=32, tau0_window=1.5)
    return (
        f"{bank.approximant},{bank.phase_order},{len(bank.column('mass1'))},"
        f"{matches.min():.4f},{np.median(matches):.4f},{np.mean(matches >= MINIMAL_MATCH):.3f}"
    )


draw_signals(options.output_dir, ranges, signal_count)
banks = [Bank(options.output_dir, *model) for model in (("TestMassCheb", -1), ("TestMassPN", 4), ("TaylorF2", -1))]
with ThreadPoolExecutor(2) as pool:
    rows = ["approximant,phase_order,templates,worst,median,share_above_0.97", *pool.map(measure, banks)]
(options.output_dir / "banks.csv").write_text("\n".join(rows) + "\n")
print(*rows, sep="\n")
