"""SCIP and HiGHS write to the C library's stdout whatever their options say."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
_saved: list[int] = []  # the real stdout, once for each solve that is under way


@contextmanager
def stdout_discarded() -> Iterator[None]:
    with _lock:
        _saved.append(_saved[0] if _saved else os.dup(1))
        if len(_saved) == 1:
            sys.stdout.flush()
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        with _lock:
            real = _saved.pop()
            if not _saved:
                ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
                os.dup2(real, 1)
                os.close(real)


def restore_stdout() -> None:
    """For when Ctrl-C leaves a backend running, and the caller has yet to print."""
    with _lock:
        if _saved:
            os.dup2(_saved[0], 1)
