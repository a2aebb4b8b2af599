"""Edges and arcs are tables with a row for each."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

TAIL, HEAD = 0, 1  # the columns


def tidy_edges(pairs: Any, n: int) -> NDArray[np.int64]:
    """Pairs of vertices in the form of ``Instance.edges``, without self-loops."""
    ends = np.asarray(pairs, np.int64).reshape(-1, 2)
    low, high = ends.min(axis=1), ends.max(axis=1)
    keys = np.sort((low * n + high)[low != high])
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return np.column_stack(np.divmod(keys, max(n, 1)))
