"""Dual ascent for the connected set of the greatest gain (Wong 1984; Leitner, Ljubic, Luipersbeck and Sinnl 2018).

A connected set is an arborescence from a root. An arc costs what its head loses, and a vertex that gains has that as
its prize. The *cut* of a vertex has the arcs into the set of all that reach it at no cost. Raising a cut lowers the
*slack* of its arcs and the vertex's prize alike, since a solution either pays for one of the arcs or forgoes the prize.
Everything is in whole numbers, and the bound holds wherever the ascent stops.
"""

import heapq
from typing import NamedTuple

import numpy as np

from ...runtime.jit import HUGE, Ints, Mask, helper, kernel, leaf, stopped
from ...structure.distances import FAR, distances
from ...structure.graph import Graph
from ...structure.steiner import find_set

_UNLIMITED = HUGE // 4  # the prize of a forced vertex
_NOBODY = -1
_PATIENCE = 1.25  # a cut is raised on until it is so many times as large as the next smallest
_WORK_EACH = 400  # arcs looked at, for each arc of the graph; an ascent needs a tenth of that as a rule


class Ascent(NamedTuple):
    """No connected set with all the forced vertices gains more than ``bound``."""

    bound: int
    slacks: Ints  # of the arc from each vertex to each of its ``neighbours``
    entries: Ints  # by how much a set falls short of the bound if this vertex is its root; FAR if it cannot be
    rooted: Mask  # the vertices that the root reaches by arcs without slack

    def losses(self, graph: Graph) -> Ints:
        """For each vertex, by how much a set that holds it falls short of the bound, at least."""
        return distances(graph, self.slacks, self.entries)[0]


class _Duals(NamedTuple):
    slacks: Ints  # of the arc into each vertex from each of its ``neighbours``
    twins: Ints  # the slot of each arc's reverse
    prizes: Ints  # what is left; one vertex holds those of all that reach it and that it reaches
    loads: Ints  # the total raised on the sets that hold each vertex
    rooted: Mask


class _Waiting(NamedTuple):
    """A vertex whose set holds another with a prize waits until that has run out, as its cut is the smaller."""

    on: Ints
    first: Ints  # of those that wait on each vertex
    next: Ints


class _RaisedSet(NamedTuple):
    """The set of the vertex whose cut is being raised."""

    members: Ints
    seen: Ints  # the turn in which a vertex was last a member
    joined_at: Ints  # the total that this turn had raised by then
    cut: Ints  # slots


def ascend(graph: Graph, gains: Ints, forced: Mask, flag: Ints) -> Ascent:
    """The magnitudes of the ``gains`` must total less than 2**60. Without forced vertices, the empty set counts."""
    prizes = _pooled_prizes(graph, gains, forced)
    costs = np.where(forced, 0, np.maximum(-gains, 0))
    root = int(prizes.argmax())
    twins = _twins(graph)
    duals = _Duals(costs[graph.tails()], twins, prizes, np.zeros(graph.n, np.int64), np.zeros(graph.n, np.bool_))
    left = int(np.where(forced, gains, np.maximum(gains, 0)).sum()) - _raise_cuts(graph, duals, root, flag)
    if forced.any():
        entries = np.full(graph.n, FAR)
        entries[root] = 0
        return Ascent(left, duals.slacks[twins], entries, duals.rooted)
    as_root = left + duals.loads - costs
    order = np.argsort(-as_root, kind="stable")
    apart, within = _best_split(graph, np.maximum(gains, 0), as_root, order)
    as_root[order[:apart]] = within
    bound = max(int(as_root.max()), 0)
    return Ascent(bound, duals.slacks[twins], bound - as_root, duals.rooted)


@kernel
def _twins(graph: Graph) -> Ints:
    """For each slot of ``neighbours``, that of the reverse arc. Neighbours must ascend."""
    offsets, neighbours = graph
    filled = offsets[:-1].copy()
    twins = np.empty(len(neighbours), np.int64)
    for slot in range(len(neighbours)):
        twins[slot] = filled[neighbours[slot]]
        filled[neighbours[slot]] += 1
    return twins


@kernel
def _pooled_prizes(graph: Graph, gains: Ints, forced: Mask) -> Ints:
    """Adjacent vertices that lose nothing reach each other from the start, so one of them holds all their prizes."""
    offsets, neighbours = graph
    free = (gains >= 0) | forced
    leaders = np.arange(len(gains))
    for vertex in range(len(gains)):
        for other in neighbours[offsets[vertex] : offsets[vertex + 1]]:
            if free[vertex] and free[other]:
                leaders[find_set(leaders, other)] = find_set(leaders, vertex)
    prizes = np.zeros(len(gains), np.int64)
    for vertex in range(len(gains)):
        if free[vertex]:
            leader = find_set(leaders, vertex)
            prizes[leader] = min(prizes[leader] + (_UNLIMITED if forced[vertex] else gains[vertex]), 2 * _UNLIMITED)
    return prizes


@helper
def _mark_rooted(graph: Graph, duals: _Duals, start: int, stack: Ints) -> None:
    """The start, and all that it reaches by arcs without slack."""
    offsets, neighbours = graph
    slacks, twins, _, _, rooted = duals
    rooted[start] = True
    stack[0] = start
    size = 1
    while size:
        size -= 1
        vertex = stack[size]
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            if slacks[twins[slot]] == 0 and not rooted[neighbours[slot]]:
                rooted[neighbours[slot]] = True
                stack[size] = neighbours[slot]
                size += 1


@leaf
def _takes_prize_or_waits(prizes: Ints, waiting: _Waiting, owner: int, other: int) -> bool:
    """The owner's set has met another vertex with a prize. Returns whether the owner can go on."""
    last = other
    while waiting.on[last] != _NOBODY:
        last = waiting.on[last]
    if last == owner:
        prizes[owner] = min(prizes[owner] + prizes[other], 2 * _UNLIMITED)
        prizes[other] = 0
        return True
    waiting.on[owner] = other
    waiting.next[owner] = waiting.first[other]
    waiting.first[other] = owner
    return False


@helper
def _take_turn(
    graph: Graph,
    duals: _Duals,
    waiting: _Waiting,
    growth: _RaisedSet,
    owner: int,
    turn: int,
    largest: float,
    stack: Ints,
) -> tuple[int, int, int]:
    """Raise the owner's cut while it has at most ``largest`` arcs.

    Returns the total raised, the arcs looked at, and the size of the cut if that is why it ended, or else 0.
    """
    offsets, neighbours = graph
    slacks, twins, prizes, loads, rooted = duals
    members, seen, joined_at, cut = growth
    members[0] = owner
    seen[owner] = turn
    joined_at[owner] = 0
    size = 1
    scanned = arcs = raised = work = outgrown = 0
    going = True
    while going and prizes[owner] > 0 and not rooted[owner]:
        if scanned < size:
            vertex = members[scanned]
            scanned += 1
            if vertex != owner and prizes[vertex] > 0:
                going = _takes_prize_or_waits(prizes, waiting, owner, vertex)
            work += offsets[vertex + 1] - offsets[vertex]
            for slot in range(offsets[vertex], offsets[vertex + 1]):
                other = neighbours[slot]
                if seen[other] != turn and slacks[slot] > 0:
                    cut[arcs] = slot
                    arcs += 1
                elif seen[other] != turn:
                    seen[other] = turn
                    joined_at[other] = raised
                    members[size] = other
                    size += 1
            continue
        step = prizes[owner]
        kept = 0
        for slot in cut[:arcs]:
            if seen[neighbours[slot]] != turn:
                step = min(step, slacks[slot])
                cut[kept] = slot
                kept += 1
        work += arcs
        arcs = kept
        if arcs > largest or (arcs == 0 and step >= _UNLIMITED // 2):  # forced vertices that cannot meet
            outgrown = arcs
            break
        prizes[owner] -= step
        raised += step
        for slot in cut[:arcs]:
            slacks[slot] -= step
            other = neighbours[slot]
            if slacks[slot] == 0 and rooted[other]:
                _mark_rooted(graph, duals, neighbours[twins[slot]], stack)
            elif slacks[slot] == 0 and seen[other] != turn:
                seen[other] = turn
                joined_at[other] = raised
                members[size] = other
                size += 1
    for vertex in members[:size]:
        loads[vertex] += raised - joined_at[vertex]
    return raised, work, outgrown


@kernel
def _raise_cuts(graph: Graph, duals: _Duals, root: int, flag: Ints) -> int:
    """The smallest first, until each prize has run out or is reached from the root. Returns the total raised."""
    offsets, neighbours = graph
    prizes = duals.prizes
    n = len(prizes)
    waiting = _Waiting(np.full(n, _NOBODY), np.full(n, _NOBODY), np.full(n, _NOBODY))
    cut = np.empty(len(neighbours), np.int64)
    growth = _RaisedSet(np.empty(n, np.int64), np.zeros(n, np.int64), np.empty(n, np.int64), cut)
    stack = np.empty(n, np.int64)
    _mark_rooted(graph, duals, root, stack)
    queue = [(0, 0)][:0]
    for vertex in range(n):
        if prizes[vertex] > 0:
            heapq.heappush(queue, (offsets[vertex + 1] - offsets[vertex], vertex))
    total = turn = 0
    work_left = _WORK_EACH * (len(neighbours) + n)
    while queue and work_left > 0 and not stopped(flag):
        arcs, owner = heapq.heappop(queue)
        turn += 1
        largest = _PATIENCE * max(arcs, queue[0][0]) if queue else np.inf
        raised, work, outgrown = _take_turn(graph, duals, waiting, growth, owner, turn, largest, stack)
        total += raised
        work_left -= work
        if outgrown:
            heapq.heappush(queue, (outgrown, owner))
        elif prizes[owner] == 0:
            while waiting.first[owner] != _NOBODY:
                waiter = waiting.first[owner]
                waiting.first[owner] = waiting.next[waiter]
                waiting.on[waiter] = _NOBODY
                heapq.heappush(queue, (arcs, waiter))
    return total


@kernel
def _best_split(graph: Graph, prizes: Ints, as_root: Ints, order: Ints) -> tuple[int, int]:
    """Any vertex of a set can be its root, so the first vertices of ``order``, which are the worst, can be set apart.

    A set without any other lies in one component of those, and gains at most its prizes. Returns how many are best set
    apart, and the most prizes in such a component.
    """
    offsets, neighbours = graph
    leaders = np.full(len(prizes), _NOBODY)
    totals = prizes.copy()
    within = 0
    for apart, vertex in enumerate(order):
        leaders[vertex] = vertex
        for other in neighbours[offsets[vertex] : offsets[vertex + 1]]:
            leader = vertex if leaders[other] == _NOBODY else find_set(leaders, other)
            if leader != vertex:
                leaders[leader] = vertex
                totals[vertex] += totals[leader]
        if totals[vertex] >= as_root[vertex]:
            return apart, within
        within = max(within, totals[vertex])
    return len(order), within
