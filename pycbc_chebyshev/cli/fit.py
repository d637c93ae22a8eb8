"""`pycbc_chebyshev fit`: run the comparisons that the options describe, resumably."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

from pycbc_chebyshev.cli import fit_results
from pycbc_chebyshev.cli.fit_jobs import REVISION, Jobs, build_jobs
from pycbc_chebyshev.cli.journal import Journal
from pycbc_chebyshev.cli.main import report
from pycbc_chebyshev.cli.output import as_csv, check_writable, printable, write_whole
from pycbc_chebyshev.cli.pool import Runner, open_pool, run_with_progress
from pycbc_chebyshev.fitting.comparison import Comparison

Row = dict[str, Any]
_OUTDATED = "computed by another release, whose results differ"


def run(options: Namespace) -> int:
    with open_pool(options.nprocesses, options.use_mpi) as runner:
        if options.output_file:
            inputs = (options.injection_file, options.psd_file, options.asd_file)
            check_writable(options.output_file, options.force, inputs)
        jobs = build_jobs(options)
        if options.output_file:
            rows = _run_resumably(runner, jobs, options)
        else:
            rows = []
            _run(runner, dict(enumerate(jobs.comparisons)), rows.append)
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


def _run_resumably(runner: Runner, jobs: Jobs, options: Namespace) -> list[Row]:
    with Journal(options.output_file, jobs.fingerprint, options.force) as journal:
        if journal.rows:
            report("resuming", f"{len(journal.rows)} of {len(jobs.comparisons)} rows are in {journal.path}")
        _mark_outdated(journal, jobs)
        missing = {index: job for index, job in enumerate(jobs.comparisons) if index not in journal.rows}
        _run(runner, missing, lambda row: journal.add(row | {"revision": REVISION}))
        rows = [journal.rows[index] for index in range(len(jobs.comparisons))]
        # One binary that failed leaves nothing worth a file, which would only block the corrected command.
        if options.injection_file or not rows[0]["error"]:
            cells = ([row.get(column) for column in fit_results.COLUMNS] for row in rows)
            write_whole(options.output_file, as_csv([fit_results.COLUMNS, *cells]))
        journal.discard()
    return rows


def _mark_outdated(journal: Journal, jobs: Jobs) -> None:
    """Rows are kept, but not passed off as this release's."""
    outdated = [
        row
        for index, row in journal.rows.items()
        if row.get("revision", 1) not in range(REVISION if row["error"] else jobs.last_changes[index], REVISION + 1)
    ]
    for row in outdated:
        row["warnings"] = "; ".join(filter(None, (row["warnings"], _OUTDATED)))
    if outdated:
        report(
            "warning",
            f"{len(outdated)} of those rows are from another release, whose results differ, and are marked so: "
            f"delete {journal.path} to redo them",
        )


def _run(runner: Runner, jobs: dict[int, Comparison], keep: Callable[[Row], None]) -> None:
    # Many fits have one bar that counts them. A fit that runs alone shows its own progress.
    calls = {index: partial(job.run, progress=len(jobs) == 1) for index, job in jobs.items()}
    run_with_progress(
        runner, calls, lambda index, outcome: keep(fit_results.as_row(index, jobs[index], outcome)), "fit"
    )
