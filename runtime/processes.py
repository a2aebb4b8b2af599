"""Spread work that holds the interpreter's lock over several cores."""

import os
import signal
import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from .errors import InputError

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")
_MOST_PROCESSES = 8  # past this, the longest compilation or figure sets the time
HASH_SEED = "0"
_inherited: list[Any] = []


def usable_cores() -> int:
    """Those that this process may run on, which under a scheduler or in a container are fewer than the machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_fork() -> bool:
    return hasattr(os, "fork")


def require_fork(what: str) -> None:
    if not can_fork():
        raise InputError(f"{what} needs fork, which this system lacks; on Windows, use WSL")


def fix_hash_seed() -> None:
    """Start this command again with the hash seed of a study's runs, which Python reads only as it starts."""
    if os.environ.get("PYTHONHASHSEED") != HASH_SEED and can_fork():
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], os.environ | {"PYTHONHASHSEED": HASH_SEED})


def in_processes(work: Callable[[Job], Outcome], jobs: Sequence[Job], processes: int) -> list[Outcome]:
    """``work`` on each job, in forked children, so that only the outcomes are pickled."""
    if processes == 1 or not can_fork():
        return [work(job) for job in jobs]
    import multiprocessing  # not at the top, since every command loads this module

    with multiprocessing.get_context("fork").Pool(min(processes, _MOST_PROCESSES), _start, (work, jobs)) as pool:
        return pool.map(_run, range(len(jobs)), chunksize=1)


def _start(*inherited: Any) -> None:
    _inherited[:] = inherited
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends the pool


def _run(index: int) -> Any:
    work, jobs = _inherited
    return work(jobs[index])
