"""What a run has found so far, kept where the worker can read it after killing the run."""

import mmap
from collections.abc import Sequence

import numpy as np

from ...solvers.task.trace import Improvement

_MOST_IMPROVEMENTS = 100_000
_ENTRY = np.dtype([("seconds", np.float64), ("value", np.int64), ("size", np.int64)])


class Salvage:
    """Memory that a forked child shares. Solutions alternate between two places, and a counter is raised last,
    so that a kill at any moment leaves a whole one.
    """

    def __init__(self, n: int) -> None:
        self._count = _shared(np.int64, 1)
        self._log = _shared(_ENTRY, _MOST_IMPROVEMENTS)
        self._items = _shared(np.int64, 2 * n).reshape(2, n)

    def keep(self, improvement: Improvement, items: Sequence[int] | np.ndarray) -> None:
        count = int(self._count[0])
        if len(items) <= self._items.shape[1]:
            self._items[count % 2, : len(items)] = items
            self._log[count % len(self._log)] = (*improvement, len(items))
            self._count[0] = count + 1

    def recover(self) -> tuple[list[int] | None, list[Improvement]]:
        """The last solution, and the improvements up to it; of very many, the latest."""
        count = int(self._count[0])
        if not count:
            return None, []
        entries = self._log[np.arange(max(count - len(self._log) + 1, 0), count) % len(self._log)]
        items = self._items[(count - 1) % 2, : entries["size"][-1]].tolist()
        return items, [Improvement(seconds, value) for seconds, value, _ in entries.tolist()]


def _shared(kind: type | np.dtype, count: int) -> np.ndarray:
    return np.frombuffer(mmap.mmap(-1, max(count * np.dtype(kind).itemsize, 1)), kind, count)
