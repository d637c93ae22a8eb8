"""`pycbc_chebyshev fit`: run the comparisons that the options describe, resumably."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

from pycbc_chebyshev.analysis.comparison import Comparison
from pycbc_chebyshev.cli import fit_results
from pycbc_chebyshev.cli.fit_jobs import build_comparisons, fingerprint
from pycbc_chebyshev.cli.journal import Journal
from pycbc_chebyshev.cli.main import report
from pycbc_chebyshev.cli.output import as_csv, check_writable, printable, write_whole
from pycbc_chebyshev.cli.pool import Runner, open_pool, run_with_progress

Row = dict[str, Any]


def run(options: Namespace) -> int:
    with open_pool(options.nprocesses, options.use_mpi) as runner:
        if options.output_file:
            inputs = (options.injection_file, options.psd_file, options.asd_file)
            check_writable(options.output_file, options.force, inputs)
        jobs = dict(enumerate(build_comparisons(options)))
        if options.output_file:
            rows = _run_resumably(runner, jobs, options)
        else:
            rows = []
            _run(runner, jobs, rows.append)
            rows.sort(key=lambda row: row["row"])

    failed = [row for row in rows if row["error"]]
    if len(failed) < len(rows) or options.injection_file:
        print(fit_results.as_text(rows))
    for warning in dict.fromkeys(row["warnings"] for row in rows if row["warnings"]):
        report("warning", warning)
    if failed:
        where = f"{len(failed)} of {len(rows)} rows failed; row {failed[0]['row']}: " if options.injection_file else ""
        raise ValueError(where + printable(failed[0]["error"]))
    return 0


def _run_resumably(runner: Runner, jobs: dict[int, Comparison], options: Namespace) -> list[Row]:
    with Journal(options.output_file, fingerprint(list(jobs.values())), options.force) as journal:
        if journal.rows:
            report("resuming", f"{len(journal.rows)} of {len(jobs)} rows are in {journal.path}")
        _run(runner, {index: job for index, job in jobs.items() if index not in journal.rows}, journal.add)
        rows = [journal.rows[index] for index in jobs]
        # One binary that failed leaves nothing worth a file, which would only block the corrected command.
        if options.injection_file or not rows[0]["error"]:
            cells = ([row.get(column) for column in fit_results.COLUMNS] for row in rows)
            write_whole(options.output_file, as_csv([fit_results.COLUMNS, *cells]))
        journal.discard()
    return rows


def _run(runner: Runner, jobs: dict[int, Comparison], keep: Callable[[Row], None]) -> None:
    run_with_progress(runner, jobs, lambda index, outcome: keep(fit_results.as_row(index, jobs[index], outcome)))
