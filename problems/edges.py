"""Edges and arcs are tables with a row for each."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

TAIL, HEAD = 0, 1  # the columns


def tidy_edges(pairs: Any, n: int) -> NDArray[np.int64]:
    """Pairs of vertices in the form of ``Instance.edges``, without self-loops."""
    ends = np.asarray(pairs, np.int64).reshape(-1, 2)
    low = ends.min(axis=1)
    high = ends.max(axis=1)
    keys = np.sort((low * n + high)[low != high])
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return np.column_stack(np.divmod(keys, max(n, 1)))


def other_names(index: Mapping[Any, int]) -> dict[Hashable, int]:
    """Where the items are edges, (u, v) also goes by (v, u), and by the text "u,v" or "v,u" if no other edge does."""
    names: dict[Hashable, int] = {}
    unclear = set()
    for (u, v, *repeat), item in index.items():
        names[v, u, *repeat] = item
        for ends in ((u, v), (v, u)):
            if names.setdefault(text := ",".join(map(str, (*ends, *repeat))), item) != item:
                unclear.add(text)
    return {name: item for name, item in names.items() if name not in unclear}
