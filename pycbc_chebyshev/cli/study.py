"""`pycbc_chebyshev study`."""

import io
from argparse import Namespace
from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure
from pycbc.waveform import get_waveform_end_frequency

from pycbc_chebyshev.cli.main import report
from pycbc_chebyshev.cli.noise_options import checked_noise
from pycbc_chebyshev.cli.output import as_csv, check_writable, write_whole
from pycbc_chebyshev.cli.pool import open_pool, run_in_order
from pycbc_chebyshev.study import flux_figures, tables
from pycbc_chebyshev.study.cells import Results, System, all_cells, is_singular
from pycbc_chebyshev.study.fit_figures import fits_by_order


def run(options: Namespace) -> int:
    with open_pool(options.nprocesses, options.use_mpi) as runner:
        noise, f_lower = checked_noise(options)
        systems = _systems(options, f_lower)
        results: Results = {}
        outputs = _outputs(results, systems)
        cells = all_cells(systems, sorted(set(options.phase_order)))
        jobs = [cell.comparison(noise, f_lower, options.delta_f).run for cell in cells]
        options.output_dir.mkdir(parents=True, exist_ok=True)
        for name in outputs:
            check_writable(options.output_dir / name, options.force, (options.psd_file, options.asd_file))

        outcomes = run_in_order(runner, jobs, "fit")
    results.update(zip(cells, outcomes, strict=True))
    for cell, outcome in results.items():
        if outcome.error and not is_singular(outcome):
            raise ValueError(f"{cell.approximant} {cell.order} for {cell.mass1:g} + {cell.mass2:g}: {outcome.error}")

    # Everything is made before anything is written, so a failure cannot leave two runs mixed.
    for name, content in {name: make() for name, make in outputs.items()}.items():
        write_whole(options.output_dir / name, content)
    for warning in dict.fromkeys(warning for outcome in results.values() for warning in outcome.warnings):
        report("warning", warning)
    print(tables.as_text(results))
    print(f"Wrote {len(outputs)} tables and figures to {options.output_dir}")
    return 0


def _systems(options: Namespace, f_lower: float) -> list[System]:
    first, second = options.mass1, options.mass2
    count = max(len(first), len(second))
    if {len(first), len(second)} - {1, count}:
        raise ValueError(f"--mass1 has {len(first)} values and --mass2 {len(second)}: give as many of each, or one")
    systems = list(dict.fromkeys((first[i % len(first)], second[i % len(second)]) for i in range(count)))
    for mass1, mass2 in systems:
        f_end = get_waveform_end_frequency(approximant="TestMassExact", mass1=mass1, mass2=mass2)
        if f_end <= f_lower:
            raise ValueError(
                f"{mass1:g} + {mass2:g} solar masses ends at {f_end:.4g} Hz, below the cut-off of {f_lower:g} Hz"
            )
    return systems


def _outputs(results: Results, systems: list[System]) -> dict[str, Callable[[], bytes]]:
    """Return each file's name and maker. The makers read `results` when they are called."""
    figures: dict[str, Callable[[], Figure]] = {
        "chebyshev_polynomials": flux_figures.chebyshev_polynomials,
        "noise_curves": flux_figures.noise_curves,
        "flux_error_2_to_3.5pn": partial(flux_figures.flux_errors, range(4, 8)),
        "flux_error_4_to_5.5pn": partial(flux_figures.flux_errors, range(8, 12)),
        "flux_error_at_lso": flux_figures.error_at_last_stable_orbit,
        **{f"fits_{m1:.15g}_{m2:.15g}": partial(fits_by_order, results, (m1, m2)) for m1, m2 in systems},
    }
    return {
        "fitting_factors.csv": lambda: as_csv(tables.fitting_factors(results)),
        "comparison_with_paper.csv": lambda: as_csv(tables.beside_published(results)),
        "truncation_errors.csv": lambda: as_csv(tables.truncation_errors()),
        "chebyshev_coefficients.csv": lambda: as_csv(tables.coefficients()),
        **{
            f"figure{number}_{name}.png": partial(_as_png, draw)
            for number, (name, draw) in enumerate(figures.items(), 1)
        },
    }


def _as_png(draw: Callable[[], Figure]) -> bytes:
    image = io.BytesIO()
    draw().savefig(image, format="png", metadata={"Software": None})
    return image.getvalue()
