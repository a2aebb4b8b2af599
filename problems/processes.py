"""Spread work that holds the interpreter's lock over several cores."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")
_MOST_PROCESSES = 8  # past this, the longest compilation or figure sets the time
_inherited: list[Any] = []


def usable_cores() -> int:
    return min(os.cpu_count() or 1, _MOST_PROCESSES)


def in_processes(work: Callable[[Job], Outcome], jobs: Sequence[Job], processes: int) -> list[Outcome]:
    """``work`` on each job, in forked children, so that only the outcomes are pickled."""
    if processes == 1:
        return [work(job) for job in jobs]
    with multiprocessing.get_context("fork").Pool(processes, _start, (work, jobs)) as pool:
        return pool.map(_run, range(len(jobs)), chunksize=1)


def _start(*inherited: Any) -> None:
    _inherited[:] = inherited
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends the pool


def _run(index: int) -> Any:
    work, jobs = _inherited
    return work(jobs[index])
