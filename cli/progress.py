"""Progress on stderr: a live line on a terminal, and otherwise a line now and then."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_LOG_SECONDS = 10


@contextmanager
def progress(title: str, total: int | None = None) -> Iterator[Callable[[int, str], None]]:
    """Yield a function that takes the number of steps done and a new title. Work under a second shows nothing."""
    done = 0
    finished = threading.Event()
    start = time.monotonic()

    def update(count: int, stage: str) -> None:
        nonlocal done, title
        done = count
        title = stage

    def log() -> None:
        while not finished.wait(_LOG_SECONDS):
            steps = f"{done:,} of {total:,}, " if total else ""
            print(f"{title}: {steps}{time.monotonic() - start:.0f} s", file=sys.stderr)

    def animate() -> None:
        if finished.wait(1):
            return
        from rich import progress as bars
        from rich.console import Console

        columns = [bars.SpinnerColumn(), bars.TextColumn("{task.description}"), bars.TimeElapsedColumn()]
        columns += [bars.BarColumn(), bars.MofNCompleteColumn()] if total else []
        with bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as display:
            task = display.add_task(title, total=total)
            while not finished.wait(0.2):
                display.update(task, completed=done, description=title)

    thread = threading.Thread(target=animate if sys.stderr.isatty() else log, daemon=True)
    thread.start()
    try:
        yield update
    finally:
        finished.set()
        thread.join()
