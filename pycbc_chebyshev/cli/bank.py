"""`pycbc_chebyshev bank`."""

from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import Any

from pycbc.waveform.waveform import default_args

from pycbc_chebyshev.bank.approximant import check_approximant
from pycbc_chebyshev.bank.bank_file import as_hdf
from pycbc_chebyshev.bank.parameters import check_numbers
from pycbc_chebyshev.bank.placement import SHARE_COVERED, Bank, Placement
from pycbc_chebyshev.bank.read_back import read_back
from pycbc_chebyshev.bank.region import Region
from pycbc_chebyshev.bank.waveforms import Waveforms
from pycbc_chebyshev.cli.main import report
from pycbc_chebyshev.cli.noise_options import DEFAULT_CUTOFF_HZ, checked_noise
from pycbc_chebyshev.cli.options import RANGES
from pycbc_chebyshev.cli.output import check_writable, write_whole
from pycbc_chebyshev.cli.pool import open_pool, run_in_order
from pycbc_chebyshev.common.checks import positive

_DEFAULT_TOP_HZ = 4096.0
_PLOT_FORMATS = (".png", ".pdf", ".svg")
# The estimate is usually within a factor 2.
_MOST_SIZE_RATIO, _SIZE_SLACK = 4, 10
_SET_BY_THE_SEARCH = {"delta_f", "delta_t", "distance", "f_final_func", "return_hc"}


def run(options: Namespace) -> int:
    with open_pool(options.nprocesses, options.use_mpi) as runner:
        plot = _checked_outputs(options)
        if options.approximant:
            check_approximant(options.approximant)
        region = _region(options)
        waveforms = _waveforms(options, region)
        placement = Placement(region, waveforms, options.minimal_match, options.seed, partial(run_in_order, runner))
        print(f"The region needs about {float(f'{placement.estimated_size:.2g}'):,.0f} templates", flush=True)
        bank = placement.place()

    # Everything is made before anything is written.
    contents = {options.output_file: as_hdf(bank, waveforms.keywords, options.minimal_match)}
    read_back(contents[options.output_file], waveforms, bank)
    if plot:
        from pycbc_chebyshev.bank.figure import draw

        contents[plot] = draw(bank, options.minimal_match, plot.suffix[1:].lower())
    for path, content in contents.items():
        write_whole(path, content)
    print(f"Wrote {len(bank.durations):,} {waveforms.keywords['approximant']} templates to {options.output_file}")
    _report_check(bank, options.minimal_match)
    _report_size(len(bank.durations), placement.estimated_size)
    return 0


def _checked_outputs(options: Namespace) -> Path | None:
    """Return where the plot goes."""
    if not options.output_file.name.endswith(("hdf", ".h5", ".hdf5")):
        raise ValueError(f"{options.output_file}: PyCBC reads a bank only if its name ends in .hdf, .h5 or .hdf5")
    plot: Path | None = options.output_file.with_suffix(".png") if options.plot is True else options.plot
    if plot and plot.suffix.lower() not in _PLOT_FORMATS:
        raise ValueError(f"--plot {plot} is not allowed: its name must end in {', '.join(_PLOT_FORMATS)}")
    for path in filter(None, (options.output_file, plot)):
        check_writable(path, options.force, (options.input_config, options.psd_file, options.asd_file))
    return plot


def _region(options: Namespace) -> Region:
    given = {name: values for name in RANGES if (values := getattr(options, name))}
    if options.input_config and given:
        raise ValueError(f"--{next(iter(given))} cannot be combined with --input-config")
    if options.input_config:
        return Region.from_file(options.input_config)
    if not {"mass1", "mass2"} <= given.keys():
        raise ValueError("give --mass1 and --mass2, or --input-config")
    for name, values in given.items():
        if len(values) > 2 or values[0] > values[-1]:
            raise ValueError(f"--{name} is an empty or unclear range: give the least value and then the most")
        if name.startswith("spin") and max(map(abs, values)) > 1:
            raise ValueError(f"--{name} is out of range: a spin must be -1 to 1")
    return Region.from_ranges({name: (values[0], values[-1]) for name, values in given.items()})


def _waveforms(options: Namespace, region: Region) -> Waveforms:
    keywords: dict[str, Any] = {
        name: value for name, value in region.static.items() if name in default_args and name not in _SET_BY_THE_SEARCH
    }
    check_numbers(keywords)
    keywords["approximant"] = str(options.approximant or keywords.get("approximant", "IMRCheb"))
    check_approximant(keywords["approximant"])
    start = positive("f_lower", keywords["f_lower"]) if "f_lower" in keywords else None
    noise, cutoff = checked_noise(options, start or DEFAULT_CUTOFF_HZ)
    keywords["f_lower"] = start or cutoff
    low = max(cutoff, keywords["f_lower"])
    high = min(options.high_frequency_cutoff or _DEFAULT_TOP_HZ, keywords.get("f_final") or float("inf"))
    if high < 1.1 * low:
        raise ValueError(f"the band from {low:g} to {high:g} Hz is empty, or nearly: check the cut-offs")
    return Waveforms(keywords, noise, low, high)


def _report_check(bank: Bank, minimal_match: float) -> None:
    if not len(bank.matches):
        report("warning", "no random signal of the region had a waveform in the band, so the bank is unchecked")
        return
    share = (bank.matches >= minimal_match).mean()
    print(
        f"Of {len(bank.matches):,} fresh random signals, {100 * share:.1f} % match at {minimal_match:g} or more; "
        f"the worst is {bank.matches.min():.4f}"
    )
    if share < SHARE_COVERED:
        report("warning", "under 99 % of the signals reach the minimal match: ask for a higher one to close the gaps")


def _report_size(size: int, estimate: int) -> None:
    if max(size, estimate) > _MOST_SIZE_RATIO * min(size, estimate) + _SIZE_SLACK:
        report(
            "warning",
            f"the bank has {size:,} templates, far from the estimate of {estimate:,}: the waveforms may not be smooth "
            "over this region, so check it with pycbc_banksim",
        )
