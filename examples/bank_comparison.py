"""Compare banks of Chebyshev, 2PN test-mass and TaylorF2 templates, in size and against exact test-mass signals."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from banks import MINIMAL_MATCH, Bank, draw_signals, problem_size
from pycbc_programs import parse_options

options = parse_options(__doc__, "bank_comparison")
ranges, tolerance, signal_count = problem_size(options.small)


def measure(bank: Bank) -> str:
    seconds = bank.build(ranges, tolerance)
    matches = bank.fitting_factors()
    return (
        f"{bank.approximant},{bank.phase_order},{len(bank.masses()[0])},{seconds:.1f},"
        f"{matches.min():.4f},{np.median(matches):.4f},{np.mean(matches >= MINIMAL_MATCH):.3f}"
    )


draw_signals(options.output_dir, ranges, signal_count)
banks = [Bank(options.output_dir, *model) for model in (("TestMassCheb", -1), ("TestMassPN", 4), ("TaylorF2", -1))]
with ThreadPoolExecutor(2) as pool:
    rows = ["approximant,phase_order,templates,seconds,worst,median,share_above_0.97", *pool.map(measure, banks)]
(options.output_dir / "banks.csv").write_text("\n".join(rows) + "\n")
print(*rows, sep="\n")
