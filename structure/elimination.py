"""Tree decompositions in the form of an elimination order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..problems.budget import Budget, Stopped, unclocked
from .graph import Graph
from .jit import Ints, helper, kernel, leaf, stopped

_MOST_FILL = 2**25


class Elimination(NamedTuple):
    """Step i removes vertex ``order[i]``. Its *separator* is its neighbours at that time, fill edges
    included: the ascending steps ``members[starts[i]:starts[i + 1]]``. A step's bag is itself and its
    separator, and its parent is the first step of its separator. Children come just before their parent.
    """

    order: Ints
    starts: Ints
    members: Ints

    @classmethod
    def of(cls, graph: Graph, order: Ints, limit: int) -> Elimination | None:
        """None if the separators hold more than ``limit`` entries in all."""
        order = _postorder(*graph, order)
        starts, members = _separators(*graph, order, limit)
        return cls(order, starts, members) if len(starts) else None

    def sizes(self) -> Ints:
        return self.starts[1:] - self.starts[:-1]

    @property
    def width(self) -> int:
        return int(self.sizes().max(initial=0))

    def bags(self) -> tuple[list[list[int]], list[tuple[int, int]]]:
        """As bags of vertices and the links of one tree; the last bag of a component links to the next bag."""
        separators = [self.members[start:end].tolist() for start, end in pairwise(self.starts.tolist())]
        bags = [self.order[[step, *separator]].tolist() for step, separator in enumerate(separators)]
        return bags, [(step, min(separator, default=step + 1)) for step, separator in enumerate(separators[:-1])]

    def later_neighbours(self, graph: Graph) -> Graph:
        """For each step, the later steps that are its neighbours in the graph itself."""
        return Graph(*_later_neighbours(*graph, self.order))


def eliminations(graph: Graph, budget: Budget) -> Iterator[tuple[int, Elimination | None]]:
    """Decompositions from ever dearer methods, each repeatable, with the cost of the *next* method.

    That cost is a rough count of steps. A caller stops once using the best one so far costs less.
    """
    size = graph.n + graph.m
    limit = budget.memory // 64
    order = _least_degree_order(*graph, 200 * size + 10**6, budget.flag)
    yield 60 * size, Elimination.of(graph, order, limit) if len(order) == graph.n else None
    yield 150 * size, Elimination.of(graph, cardinality_order(*graph), min(limit, 20 * size))
    for method, seeds in (("minfill", 1), ("minfill", 8), ("flowcutter", 1)):
        for seed in range(seeds) if seeds == 1 else range(1, seeds):
            budget.check()
            yield 1000 * size * (seed + 1), Elimination.of(graph, _goatd_order(graph, method, seed), limit)


def narrowest(graph: Graph, budget: Budget) -> Elimination | None:
    """Of all the methods that the budget has time for."""
    best = None
    with suppress(Stopped):
        for _, found in eliminations(graph, budget):
            if found is not None and (best is None or found.width < best.width):
                best = found
            if best is not None and best.width <= 2:  # least degree is optimal up to here
                break
    return best


def _goatd_order(graph: Graph, method: str, seed: int) -> Ints:
    with unclocked():
        import goatd

    edges = list(zip(*graph.edges().T.tolist(), strict=True))
    settings: dict = {"steps": 100} if method == "flowcutter" else {"seed": seed}
    found = goatd.decompose(goatd.Graph(graph.n, edges), order=method, **settings)
    return order_of_bags(graph.n, found.bags, found.edges)


def order_of_bags(n: int, bags: Sequence[Sequence[int]], links: Sequence[tuple[int, int]]) -> Ints:
    """An elimination order that is no wider than the tree decomposition."""
    around: list[list[int]] = [[] for _ in bags]
    for one, two in links:
        around[one].append(two)
        around[two].append(one)
    seen, listed = [False] * len(bags), {}
    for root in range(len(bags)):
        stack = [root]
        while stack:
            bag = stack.pop()
            if not seen[bag]:
                seen[bag] = True
                listed.update(dict.fromkeys(bags[bag]))
                stack += around[bag]
    return np.array(list(listed | dict.fromkeys(range(n)))[::-1], np.int64)


@leaf
def _link(heads: Ints, after: np.ndarray, before: np.ndarray, vertex: int, bucket: int) -> None:
    after[vertex], before[vertex] = heads[bucket], -1
    if heads[bucket] >= 0:
        before[heads[bucket]] = vertex
    heads[bucket] = vertex


@leaf
def _unlink(heads: Ints, after: np.ndarray, before: np.ndarray, vertex: int, bucket: int) -> None:
    if before[vertex] >= 0:
        after[before[vertex]] = after[vertex]
    else:
        heads[bucket] = after[vertex]
    if after[vertex] >= 0:
        before[after[vertex]] = before[vertex]


@kernel
def cardinality_order(offsets: Ints, neighbours: Ints) -> Ints:
    """Maximum cardinality search, reversed: it adds no fill edge exactly if the graph is chordal."""
    n = len(offsets) - 1
    heads, order, records = np.full(n + 1, -1), np.empty(n, np.int64), np.zeros((n, 4), np.int32)
    after, before, seen = records[:, 0], records[:, 1], records[:, 2]  # one cache line serves all three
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
    size = 16
    while size < 3 * count:
        size *= 2
    grown = np.zeros(size, np.int64)
    for key in keys:
        if key:
            _add_key(grown, key)
    return grown


@kernel
def _least_degree_order(offsets: Ints, neighbours: Ints, work: int, flag: Ints) -> Ints:
    """Always remove a vertex of least degree. Returns a shorter order if the work runs out."""
    n = len(offsets) - 1
    heads, after, before = np.full(n + 1, -1), np.empty(n, np.int64), np.empty(n, np.int64)
    degree, order, bag = offsets[1:] - offsets[:-1], np.empty(n, np.int64), np.empty(n, np.int64)
    fill, fills = np.full(n, -1), np.empty((len(neighbours) + 16, 2), np.int64)  # lists of (vertex, next)
    filled, edges = 0, len(neighbours) // 2
    keys = _regrown(offsets[:0], edges)
    for vertex in range(n):
        _link(heads, after, before, vertex, degree[vertex])
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            if neighbours[slot] > vertex:
                _add_key(keys, vertex * n + neighbours[slot])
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
            bag[size], link = fills[link, 0], fills[link, 1]
            size += degree[bag[size]] >= 0
        work -= size * size
        if work < 0 or filled + size * size > _MOST_FILL or stopped(flag):
            return order[:step]
        while filled + size * size > len(fills):
            fills = np.concatenate((fills, fills))
        if 3 * (edges + size * size // 2) > 2 * len(keys):
            keys = _regrown(keys, edges + size * size // 2)
        for i in range(size):
            _unlink(heads, after, before, bag[i], degree[bag[i]])
            for j in range(i):
                if _add_key(keys, min(bag[i], bag[j]) * n + max(bag[i], bag[j])):
                    edges += 1
                    for one, two in ((bag[i], bag[j]), (bag[j], bag[i])):
                        fills[filled, 0], fills[filled, 1], fill[one] = two, fill[one], filled
                        degree[one] += 1
                        filled += 1
        for i in range(size):
            degree[bag[i]] -= 1
            _link(heads, after, before, bag[i], degree[bag[i]])
        least = max(least - 1, 0)
    return order


@kernel
def _postorder(offsets: Ints, neighbours: Ints, order: Ints) -> Ints:
    """The same elimination tree with each subtree in one run, so that a compiler needs only a stack."""
    n = len(order)
    steps, parent, top = np.empty(n, np.int32), np.full(n, n, np.int32), np.full(n, -1, np.int32)
    for step in range(n):
        steps[order[step]] = step
    sizes = np.ones(n + 1, np.int64)
    for step in range(n):
        for slot in range(offsets[order[step]], offsets[order[step] + 1]):
            below = steps[neighbours[slot]]
            while below < step:
                above, top[below] = top[below], step
                if above < 0:
                    parent[below] = step
                    sizes[step] += sizes[below]
                below = step if above < 0 else above
    ends, result = np.empty(n + 1, np.int64), np.empty(n, np.int64)
    ends[n] = n
    for step in range(n - 1, -1, -1):
        ends[step] = ends[parent[step]] - 1
        ends[parent[step]] -= sizes[step]
        result[ends[step]] = order[step]
    return result


@kernel
def _separators(offsets: Ints, neighbours: Ints, order: Ints, limit: int) -> tuple[Ints, Ints]:
    n = len(order)
    steps, mark, waiting = np.empty(n, np.int32), np.full(n, -1), np.empty(n, np.int64)
    starts, members = np.zeros(n + 1, np.int64), np.empty(len(neighbours) + 2 * n, np.int64)
    for step in range(n):
        steps[order[step]] = step
    size = depth = 0
    for step in range(n):
        if size > limit:
            return starts[:0], members[:0]
        if size + n > len(members):
            members = np.concatenate((members, members))
        mark[step] = step
        while depth and members[starts[waiting[depth - 1]]] == step:
            depth -= 1
            for slot in range(starts[waiting[depth]], starts[waiting[depth] + 1]):
                size = _insert(members, starts[step], size, members[slot], mark, step)
        for slot in range(offsets[order[step]], offsets[order[step] + 1]):
            if steps[neighbours[slot]] > step:
                size = _insert(members, starts[step], size, steps[neighbours[slot]], mark, step)
        starts[step + 1] = size
        if size > starts[step]:
            waiting[depth] = step
            depth += 1
    return starts, members[:size]


@leaf
def _insert(members: Ints, start: int, size: int, member: int, mark: Ints, step: int) -> int:
    if mark[member] == step:
        return size
    mark[member], place = step, size
    while place > start and members[place - 1] > member:
        members[place] = members[place - 1]
        place -= 1
    members[place] = member
    return size + 1


@kernel
def _later_neighbours(offsets: Ints, neighbours: Ints, order: Ints) -> tuple[Ints, Ints]:
    n = len(order)
    steps, starts, later = (
        np.empty(n, np.int64),
        np.zeros(n + 1, np.int64),
        np.empty(len(neighbours) // 2 + 1, np.int64),
    )
    for step in range(n):
        steps[order[step]] = step
    size = 0
    for step in range(n):
        for slot in range(offsets[order[step]], offsets[order[step] + 1]):
            later[size] = steps[neighbours[slot]]
            size += later[size] > step
        starts[step + 1] = size
    return starts, later[:size]
