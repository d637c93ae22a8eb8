"""Run jobs on PyCBC's pools: this process, several, or the ranks of mpiexec."""

import atexit
import multiprocessing
import signal
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from typing import Any

from pycbc.pool import BroadcastPool, choose_pool
from tqdm import tqdm

Job = tuple[int, Callable[[], Any]]
Receiver = Callable[[tuple[int, Any]], None]
Runner = Callable[[list[Job], Receiver], None]


@contextmanager
def open_pool(processes: int, use_mpi: bool) -> Iterator[Runner]:
    """Under MPI only rank 0 gets past this, so call it before anything is read or written."""
    if use_mpi:
        if not (find_spec("mpi4py") and find_spec("schwimmbad")):
            raise ValueError("--use-mpi needs mpi4py and schwimmbad: install this package's `mpi` extra")
        try:
            pool = choose_pool(1, mpi=True)
        except RuntimeError as error:
            raise ValueError(f"--use-mpi found no MPI library: {error}") from None
        if pool.size < 2:
            raise ValueError("--use-mpi needs two ranks or more: start it with mpiexec -n N")
        # The pool closes itself at exit. PyCBC closes it again, and that message to ranks that have left can make
        # mpiexec kill this one and lose its exit status.
        atexit.unregister(pool.close)
        # This pool takes its jobs from the end.
        yield lambda jobs, receive: pool.map(_run, jobs[::-1], callback=receive)
    elif processes == 1:
        yield _run_here
    else:
        # choose_pool would start MPI here too, which is unsafe before a fork.
        with BroadcastPool(None if processes == -1 else processes, _restore_termination) as pool:
            yield partial(_run_forked, pool, multiprocessing.active_children())


def run_with_progress(
    runner: Runner, jobs: Mapping[int, Callable[[], Any]], finished: Callable[[int, Any], None], unit: str
) -> None:
    """Call `finished` in this process as each job ends, in any order."""
    with tqdm(total=len(jobs), unit=unit, leave=False, disable=len(jobs) < 2, mininterval=0.5) as progress:

        def receive(result: tuple[int, Any]) -> None:
            finished(*result)
            progress.update()

        runner(list(jobs.items()), receive)


def run_in_order(runner: Runner, calls: Sequence[Callable[[], Any]], unit: str) -> list[Any]:
    results: dict[int, Any] = {}
    run_with_progress(runner, dict(enumerate(calls)), results.__setitem__, unit)
    return [results[index] for index in range(len(calls))]


def _run(job: Job) -> tuple[int, Any]:
    return job[0], job[1]()


def _run_here(jobs: list[Job], receive: Receiver) -> None:
    for job in jobs:
        receive(_run(job))


def _run_forked(pool: Any, workers: list[Any], jobs: list[Job], receive: Receiver) -> None:
    results, remaining = pool.imap_unordered(_run, jobs), len(jobs)
    while remaining:
        try:
            receive(results.next(timeout=1))
            remaining -= 1
        except multiprocessing.TimeoutError:
            # The pool would wait for ever for the job of a worker that died.
            if not all(worker.is_alive() for worker in workers):
                raise ValueError("a worker process died, perhaps for lack of memory") from None


def _restore_termination() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
