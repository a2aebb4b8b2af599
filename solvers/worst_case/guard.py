"""Judge a user's solver in a child process, so that one which dies or hangs is a finding like any other."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection

from ...problems.instance import Instance
from ...problems.result import Result
from ...runtime.processes import can_fork
from .judge import Judge, Verdict

Judging = Callable[[Instance, Result, range], Verdict | None]
_PATIENCE_SECONDS = 10  # and one more for each seed


@contextmanager
def guarded(judge: Judge) -> Iterator[Judging]:
    """Yields a stand-in for ``judge.verdict``."""
    if judge.solver.built_in or not can_fork():
        yield judge.verdict
        return
    child = _Child(judge)
    try:
        yield child.verdict
    finally:
        child.stop()


class _Child:
    """It starts at the first question, and again after it has died."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.pid: int | None = None
        self.pipe: Connection

    def verdict(self, instance: Instance, optimum: Result, seeds: range) -> Verdict | None:
        if self.pid is None:
            self._start()
        try:
            self.pipe.send((instance, optimum, seeds))
            if self.pipe.poll(_PATIENCE_SECONDS + len(seeds)):
                return self.pipe.recv()
            self.stop()
            cause = f"it gave no answer within {_PATIENCE_SECONDS} s"
        except (EOFError, ConnectionError):
            code = self.stop()
            cause = f"its process died: {signal.strsignal(-code)}" if code < 0 else f"it exited with code {code}"
        except KeyboardInterrupt:
            self.stop()
            raise
        return Verdict(0.0, optimum, finding="crash", cause=cause)

    def _start(self) -> None:
        self.pipe, other_end = multiprocessing.Pipe()
        if (pid := os.fork()) == 0:
            try:
                signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends it
                self.pipe.close()
                while True:
                    other_end.send(self.judge.verdict(*other_end.recv()))
            finally:
                os._exit(1)
        self.pid = pid
        other_end.close()

    def stop(self) -> int:
        """Returns its exit code."""
        if (pid := self.pid) is None:
            return 0
        self.pid = None
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
        self.pipe.close()
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
