"""Orders in which to eliminate the vertices of a graph."""

import math
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from itertools import chain

import numpy as np

from ..runtime.budget import unclocked
from ..runtime.jit import Ints, helper, kernel, leaf, prefetch, stopped
from .graph import Graph, adjacent

_MOST_FILL = 2**25
# A vertex's record, of which one cache line serves all fields. The first two link it into a bucket.
_AFTER, _BEFORE, _BUCKET, _FIRST_FILL = range(4)
_OTHER_END, _NEXT_FILL = range(2)  # a fill edge, in the list of one of its ends


@cache
def has_goatd() -> bool:
    """It has wheels for three platforms only, and is not installed on the others."""
    with unclocked():
        return find_spec("goatd") is not None


def goatd_order(graph: Graph, method: str, seed: int, seconds: float = math.inf) -> Ints:
    """Min-fill ends within about ``seconds``; FlowCutter takes a fixed number of steps."""
    with unclocked():
        import goatd

    # Graph and bags cross as PACE text: as lists they set off the garbage collector, which stops every thread.
    text = f"p tw {graph.n} {graph.m}\n" + "%d %d\n" * graph.m % tuple((graph.edges() + 1).ravel().tolist())
    settings: dict = {"steps": 100} if method == "flowcutter" else {"seed": seed}
    if method != "flowcutter" and math.isfinite(seconds):
        settings["budget_ms"] = int(min(seconds, 1e6) * 500) + 1  # it may take twice this
    lines = goatd.decompose(goatd.Graph.from_gr(text), order=method, **settings).to_td().partition("\n")[2]
    numbers = np.fromstring(lines.replace("b", "0"), np.int64, sep=" ") - 1
    heads = np.flatnonzero(numbers < 0)  # a bag's line is -1, its number and its vertices; links follow
    end = len(numbers) - 2 * (lines.count("\n") - len(heads))
    starts = np.append(heads, end) - 2 * np.arange(len(heads) + 1)
    members = np.delete(numbers[:end], np.append(heads, heads + 1))
    return _deepest_first(graph.n, starts, members, Graph.of(len(heads), numbers[end:].reshape(-1, 2)))


def order_of_bags(n: int, bags: Sequence[Sequence[int]], links: Sequence[tuple[int, int]]) -> Ints:
    """An elimination order that is no wider than the tree decomposition."""
    starts = np.append(0, np.cumsum(np.fromiter(map(len, bags), np.int64, len(bags))))
    members = np.fromiter(chain.from_iterable(bags), np.int64, starts[-1])
    return _deepest_first(n, starts, members, Graph.of(len(bags), np.array(links, np.int64).reshape(-1, 2)))


@kernel
def _deepest_first(n: int, starts: Ints, members: Ints, links: Graph) -> Ints:
    """The vertices as a depth-first search of the bags meets them, reversed. Those in no bag come first."""
    offsets, neighbours = links
    order = np.empty(n, np.int64)
    listed = np.zeros(n, np.bool_)
    left = n
    stack = np.empty(len(neighbours) + 1, np.int64)
    seen = np.zeros(len(starts), np.bool_)
    for root in range(len(starts) - 1):
        stack[0] = root
        size = 1
        while size:
            bag = stack[size - 1]
            size = size - 1
            if seen[bag]:
                continue
            seen[bag] = True
            for slot in range(starts[bag], starts[bag + 1]):
                if not listed[members[slot]]:
                    left -= 1
                    order[left] = members[slot]
                    listed[members[slot]] = True
            for slot in range(offsets[bag], offsets[bag + 1]):
                stack[size] = neighbours[slot]
                size += 1
    for vertex in range(n):
        if not listed[vertex]:
            left -= 1
            order[left] = vertex
    return order


@leaf
def _link(heads: Ints, after: np.ndarray, before: np.ndarray, vertex: int, bucket: int) -> None:
    """Put a vertex at the front of a bucket's doubly linked list."""
    after[vertex], before[vertex] = heads[bucket], -1
    if heads[bucket] >= 0:
        before[heads[bucket]] = vertex
    heads[bucket] = vertex


@leaf
def _unlink(heads: Ints, after: np.ndarray, before: np.ndarray, vertex: int, bucket: int) -> None:
    """Take a vertex out of its bucket."""
    if before[vertex] >= 0:
        after[before[vertex]] = after[vertex]
    else:
        heads[bucket] = after[vertex]
    if after[vertex] >= 0:
        before[after[vertex]] = before[vertex]


@kernel
def cardinality_order(graph: Graph) -> Ints:
    """Maximum cardinality search, reversed: it adds no fill edge exactly if the graph is chordal."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    heads = np.full(n + 1, -1)
    order = np.empty(n, np.int64)
    records = np.zeros((n, 4), np.int32)
    after = records[:, _AFTER]
    before = records[:, _BEFORE]
    seen = records[:, _BUCKET]
    for vertex in range(n - 1, -1, -1):
        _link(heads, after, before, vertex, 0)
    top = 0
    for step in range(n - 1, -1, -1):
        while heads[top] < 0:
            top -= 1
        vertex = order[step] = heads[top]
        _unlink(heads, after, before, vertex, top)
        seen[vertex] = -1
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            other = neighbours[slot]
            if seen[other] >= 0:
                prefetch(neighbours, offsets[other])  # one of these comes next
                _unlink(heads, after, before, other, seen[other])
                seen[other] += 1
                _link(heads, after, before, other, seen[other])
        top += 1
    return order


@leaf
def _add_key(keys: Ints, key: int) -> bool:
    """Add a positive key to an open-addressed set. Return whether it was new."""
    slot = np.int64((np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(24)) & (len(keys) - 1)
    while keys[slot] and keys[slot] != key:
        slot = (slot + 1) & (len(keys) - 1)
    new = keys[slot] == 0
    keys[slot] = key
    return new


@helper
def _regrown(keys: Ints, count: int) -> Ints:
    """A set with the same keys, and room for ``count`` of them."""
    size = 16
    while size < 3 * count:
        size *= 2
    grown = np.zeros(size, np.int64)
    for key in keys:
        if key:
            _add_key(grown, key)
    return grown


@kernel
def least_degree_order(graph: Graph, work: int, flag: Ints) -> Ints:
    """Always remove a vertex of least degree. Returns a shorter order if the work runs out."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    heads = np.full(n + 1, -1)
    order = np.empty(n, np.int64)
    bag = np.empty(n, np.int64)
    records = np.empty((n, 4), np.int32)
    after = records[:, _AFTER]
    before = records[:, _BEFORE]
    degree = records[:, _BUCKET]
    fill = records[:, _FIRST_FILL]
    fills, filled = np.empty((n + 16, 2), np.int32), 0  # each vertex's fill edges
    keys = _regrown(offsets[:0], 0)  # the same edges, as a set
    for vertex in range(n):
        degree[vertex], fill[vertex] = offsets[vertex + 1] - offsets[vertex], -1
        _link(heads, after, before, vertex, degree[vertex])
    least = 0
    for step in range(n):
        while heads[least] < 0:
            least += 1
        vertex = order[step] = heads[least]
        _unlink(heads, after, before, vertex, least)
        degree[vertex], size, link = -1, 0, fill[vertex]
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            bag[size] = neighbours[slot]
            size += degree[bag[size]] >= 0
        while link >= 0:
            bag[size], link = fills[link, _OTHER_END], fills[link, _NEXT_FILL]
            size += degree[bag[size]] >= 0
        for i in range(size):
            prefetch(neighbours, offsets[bag[i]])
        work -= size * size
        if work < 0 or filled + size * size > _MOST_FILL or stopped(flag):
            return order[:step]
        while filled + size * size > len(fills):
            fills = np.concatenate((fills, fills))
        if 3 * (filled + size * size) > 4 * len(keys):
            keys = _regrown(keys, (filled + size * size) // 2)
        for i in range(size):
            _unlink(heads, after, before, bag[i], degree[bag[i]])
            for j in range(i):
                low = min(bag[i], bag[j])
                high = max(bag[i], bag[j])
                if not adjacent(graph, low, high) and _add_key(keys, low * n + high):
                    for one, two in ((bag[i], bag[j]), (bag[j], bag[i])):
                        fills[filled, _OTHER_END], fills[filled, _NEXT_FILL], fill[one] = two, fill[one], filled
                        degree[one] += 1
                        filled += 1
        for i in range(size):
            degree[bag[i]] -= 1
            _link(heads, after, before, bag[i], degree[bag[i]])
        least = max(least - 1, 0)
    return order
