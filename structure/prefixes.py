"""Potential maximal cliques (PMCs) of a graph that grows one vertex at a time, as in Bouchitte and Todinca (2002).

A PMC of one prefix of the vertices gives exactly one of the next: itself, or itself with the new vertex. So it is
enough to find each at the prefix where it is *born*, and to carry it to the whole graph. A *dated* set is a row of bits
with one more word, the place of its prefix's last vertex.

A set's components are kept as their *reaches*, which are their neighbourhoods in the whole graph.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.jit import BitRows, Bits, Ints, kernel, leaf
from .bitsets import bit, covers, distinct, holds, members, next_member, to_sets, with_room
from .blocks import Blocks, flood, is_potential

_WORK_AT_A_TIME = 10**7  # between two looks at the budget


class Prefixes(NamedTuple):
    rows: BitRows
    order: Ints  # each prefix of it is connected
    within: BitRows  # the vertices up to each place


def prefixes_of(graph: Blocks) -> Prefixes:
    order = [next(members(graph.within))]
    seen = graph.within & -graph.within
    for vertex in order:
        if fresh := graph.around[vertex] & graph.within & ~seen:
            order += members(fresh)
            seen |= fresh
    vertices = np.array(order, np.int64)
    singles = np.zeros((len(order), graph.rows.shape[1]), np.uint64)
    singles[np.arange(len(order)), vertices >> 6] = np.uint64(1) << (vertices & 63).astype(np.uint64)
    return Prefixes(graph.rows, vertices, np.bitwise_or.accumulate(singles))


def in_batches(graph: Blocks, sets: np.ndarray, work_each: int) -> list[np.ndarray]:
    """The work is spent at once, so that a limit on it comes before any is done."""
    graph.spend(work_each * len(sets))
    size = max(_WORK_AT_A_TIME // work_each, 1)
    return [sets[first : first + size] for first in range(0, len(sets), size)]


def grown(graph: Blocks, prefixes: Prefixes, candidates: BitRows) -> set[int]:
    """The PMCs of the whole graph that come from those of the dated candidates that are PMCs of their prefixes."""
    found: set[int] = set()
    for batch in in_batches(graph, distinct(candidates), 2 * prefixes.within.size + 20):
        graph.budget.check()
        found.update(to_sets(_grown(prefixes, batch)))
    return found


def first_clique(prefixes: Prefixes) -> BitRows:
    """The dated PMC of the first vertex alone."""
    return np.append(prefixes.within[0], np.uint64(0))[None, :]


@leaf
def gather(rows: BitRows, reaches: BitRows, count: int, vertex: int) -> None:
    """Put after the ``count`` reaches that of the component which the vertex would join them into."""
    for word in range(rows.shape[1]):
        reaches[count, word] = rows[vertex, word]
    for component in range(count):
        if holds(reaches[component], vertex):
            for word in range(rows.shape[1]):
                reaches[count, word] |= reaches[component, word]


@leaf
def merge(reaches: BitRows, count: int, vertex: int) -> int:
    """After ``gather``, replace the components next to the vertex by the joined one. Returns the new count."""
    kept = 0
    for component in range(count + 1):
        if component == count or not holds(reaches[component], vertex):
            for word in range(reaches.shape[1] * (kept < component)):
                reaches[kept, word] = reaches[component, word]
            kept += 1
    return kept


@leaf
def write_dated(dated: Bits, vertices: Bits, within: Bits, place: int) -> None:
    """The vertices within a prefix."""
    for word in range(len(within)):
        dated[word] = vertices[word] & within[word]
    dated[len(within)] = place


def with_last_vertex(prefixes: Prefixes, dated: BitRows) -> BitRows:
    """Each dated set with the last vertex of its prefix."""
    vertices = prefixes.order[dated[:, -1]]
    larger = dated.copy()
    larger[np.arange(len(dated)), vertices >> 6] |= np.uint64(1) << (vertices & 63).astype(np.uint64)
    return larger


@kernel
def beside(prefixes: Prefixes, separators: BitRows, others: BitRows, by_member: bool) -> BitRows:
    """For each dated separator, it and the part of another set in a full component that lacks the last vertex.

    The others must meet the last vertex's component too. With ``by_member`` they are neighbourhoods, by vertex, and
    only those of the separator's members count.
    """
    rows, order, withins = prefixes
    words = rows.shape[1]
    rest, side, border, frontier, own_side = np.empty((5, words), np.uint64)
    found = np.empty((16, words + 1), np.uint64)
    size = 0
    for separator in separators:
        place = np.int64(separator[words])
        within = withins[place]
        for turn in range(2):  # the first finds the last vertex's component
            for word in range(words):
                rest[word] = within[word] & ~separator[word]
            while flood(rows, rest, side, border, frontier):
                is_own = holds(side, order[place])
                for word in range(words * is_own):
                    own_side[word] = side[word]
                if turn == 0 or is_own or not covers(border, separator, within):
                    continue
                found = with_room(found, size + len(others))
                other = next_member(separator[:words], 0) if by_member else 0
                while 0 <= other < len(others):
                    here = there = np.uint64(0)
                    for word in range(words):
                        here |= others[other, word] & side[word]
                        there |= others[other, word] & own_side[word]
                        found[size, word] = separator[word] | others[other, word] & side[word]
                    found[size, words] = place
                    size += here != 0 and there != 0
                    other = next_member(separator[:words], other + 1) if by_member else other + 1
    return found[:size]


@kernel
def _grown(prefixes: Prefixes, candidates: BitRows) -> BitRows:
    """A PMC takes in each later vertex that would give it a full component."""
    rows, order, withins = prefixes
    words = rows.shape[1]
    scratch = np.empty((4, words), np.uint64)
    reaches = np.empty((len(order) + 1, words), np.uint64)
    found = np.empty((len(candidates), words), np.uint64)
    size = 0
    for candidate in candidates:
        born = np.int64(candidate[words])
        clique = found[size]
        for word in range(words):
            clique[word] = candidate[word]
        if not is_potential(rows, withins[born], clique, reaches, scratch):
            continue
        size += 1
        count = 0
        for place, vertex in enumerate(order):
            if not holds(clique, vertex):
                gather(rows, reaches, count, vertex)
                if place > born and covers(reaches[count], clique, withins[place]):
                    clique[vertex >> 6] |= bit(vertex)
                else:
                    count = merge(reaches, count, vertex)
    return found[:size]
