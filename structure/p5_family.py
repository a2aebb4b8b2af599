"""The polynomial family of potential maximal cliques (PMCs) that suffices on a connected P5-free graph.

It follows Lokshtanov, Vatshelle and Villanger (SODA 2014); docs/solvers.md says how far it is verified.
"""

from itertools import compress

import numpy as np

from ..runtime.jit import BitRows, Bits, Ints, helper, kernel, leaf, popcount, stopped
from .bitsets import bit, covers, distinct, holds, next_member, numbering, to_rows, to_sets, with_room
from .blocks import Blocks, flood
from .prefixes import (
    Prefixes,
    beside,
    first_clique,
    gather,
    grown,
    in_batches,
    merge,
    prefixes_of,
    with_last_vertex,
    write_dated,
)

_TINY = 9  # with up to so many vertices, testing every set takes less time than the two steps take to start


def p5_free_family(graph: Blocks) -> list[int]:
    if graph.within < 1 << _TINY and graph.within.bit_length() == graph.within.bit_count():
        return graph.potential_maximal_cliques(range(1, graph.within + 1))
    return sorted(pair_cliques(graph) | set(cliques_within(graph, separator_family(graph))))


def _vertices(graph: Blocks) -> tuple[Bits, Ints]:
    within = to_rows([graph.within], graph.rows.shape[1])[0]
    return within, np.flatnonzero(np.unpackbits(within.view(np.uint8), bitorder="little"))


def pair_cliques(graph: Blocks) -> set[int]:
    """For each non-edge, the maximal cliques of a minimal triangulation with no fill edge at its ends.

    One triangulation serves all the non-edges at whose ends it has none.
    """
    within, vertices = _vertices(graph)
    wanted = within & ~graph.rows
    bags = {graph.within}
    for batch in in_batches(graph, vertices, 4 * len(vertices) ** 2 * len(within)):
        bags.update(to_sets(distinct(_pair_bags(graph.rows, within, wanted, batch, graph.budget.flag))))
        graph.budget.check()
    return set(graph.potential_maximal_cliques(bags))


def separator_family(graph: Blocks) -> set[int]:
    """N(U), for each non-edge uv, component W of G - N[u] - N[v], and component U of G - N[W] that holds u."""
    within, vertices = _vertices(graph)
    found: set[int] = set()
    for batch in in_batches(graph, vertices, len(vertices) ** 2 * len(within)):
        found.update(to_sets(distinct(_pair_separators(graph.rows, within, batch))))
        graph.budget.check()
    return found


def cliques_within(graph: Blocks, separators: set[int]) -> list[int]:
    """The PMCs whose components are all components of G - S for some of these separators S.

    In a prefix, such a PMC's components are pieces of those. It is born as the border S of a piece with the new vertex,
    or else the new vertex is in that piece, which alone joins some x and y of S. Then no other component is next to one
    of them, say y, or there would be an induced P5 through the piece. So the PMC is S and y's neighbours on one side.
    """
    sides = distinct(graph.as_rows(separators or {graph.within})[1])
    prefixes = prefixes_of(graph)
    cliques = grown(graph, prefixes, first_clique(prefixes))
    for batch in in_batches(graph, sides, 20 * prefixes.within.size):
        apart, widened = map(distinct, _piece_borders(prefixes, batch))
        candidates = with_last_vertex(prefixes, apart), beside(prefixes, widened, graph.rows, True)
        cliques |= grown(graph, prefixes, np.concatenate(candidates))
    starts, components, _ = graph.as_rows(listed := sorted(cliques))
    strangers = np.append(0, np.cumsum(numbering(np.concatenate((sides, components)))[len(sides) :] >= len(sides)))
    return list(compress(listed, np.diff(strangers[starts]) == 0))


@kernel
def _piece_borders(prefixes: Prefixes, sides: BitRows) -> tuple[BitRows, BitRows]:
    """The dated borders of the sides' pieces: where the new vertex is apart from one, and where it widens one."""
    rows, order, withins = prefixes
    words = rows.shape[1]
    reaches = np.empty((len(order) + 1, words), np.uint64)
    outside = np.empty(words, np.uint64)
    apart = np.empty((16, words + 1), np.uint64)
    widened = np.empty((16, words + 1), np.uint64)
    apart_size = widened_size = 0
    for side in sides:
        widened = with_room(widened, widened_size + len(order))
        count = 0
        for place, vertex in enumerate(order):
            for word in range(words):
                outside[word] = withins[place, word] & ~side[word]
            if holds(side, vertex):
                gather(rows, reaches, count, vertex)
                is_new = True
                for piece in range(count):
                    if holds(reaches[piece], vertex) and covers(reaches[piece], reaches[count], outside):
                        is_new = False
                write_dated(widened[widened_size], reaches[count], outside, place)
                widened_size += is_new
                count = merge(reaches, count, vertex)
                continue
            if apart_size + count > len(apart):
                apart = with_room(apart, apart_size + count)
            for piece in range(count):
                write_dated(apart[apart_size], reaches[piece], outside, place)
                apart_size += not holds(reaches[piece], vertex)
    return apart[:apart_size], widened[:widened_size]


@kernel
def _pair_separators(rows: BitRows, within: Bits, vertices: Ints) -> BitRows:
    """``separator_family`` for these vertices as u."""
    words = len(within)
    rest, far, far_border, frontier, beyond, side = np.empty((6, words), np.uint64)
    fars = np.empty((len(rows), words), np.uint64)
    found = np.empty((16, words), np.uint64)
    size = 0
    for u in vertices:
        count = 0
        for v in range(len(rows)):
            if v == u or holds(rows[u], v) or not holds(within, v):
                continue
            for word in range(words):
                rest[word] = within[word] & ~rows[u, word] & ~rows[v, word]
            rest[u >> 6] &= ~bit(u)
            rest[v >> 6] &= ~bit(v)
            while flood(rows, rest, far, far_border, frontier):
                for word in range(words):
                    beyond[word] = within[word] & ~far[word] & ~far_border[word]
                if _is_among(fars, count, beyond):
                    continue
                for word in range(words * (count < len(fars))):
                    fars[count, word] = beyond[word]
                count = min(count + 1, len(fars))
                if size == len(found):
                    found = with_room(found, size + 1)
                while flood(rows, beyond, side, found[size], frontier) and not holds(side, u):
                    pass
                for word in range(words):
                    found[size, word] &= within[word]
                size += 1
    return found[:size]


@leaf
def _is_among(sets: BitRows, count: int, wanted: Bits) -> bool:
    """Whether it is one of the first ``count`` rows."""
    for row in range(count):
        differing = np.uint64(0)
        for word in range(len(wanted)):
            differing |= sets[row, word] ^ wanted[word]
        if not differing:
            return True
    return False


@kernel
def _pair_bags(rows: BitRows, within: Bits, wanted: BitRows, vertices: Ints, flag: Ints) -> BitRows:
    """The bags of triangulations for the non-edges at these vertices that are still ``wanted``, which it updates."""
    words = len(within)
    filled = np.empty_like(rows)
    scratch = np.empty((4, words), np.uint64)
    unfilled = np.empty(words, np.uint64)
    bags = np.empty((16, words), np.uint64)
    size = 0
    for u in vertices:
        wanted[u, u >> 6] &= ~bit(u)
        while next_member(wanted[u], 0) >= 0 and not stopped(flag):
            _triangulate(rows, within, wanted, u, filled, scratch)
            bags = with_room(bags, size + len(rows))
            size += _bags(filled, within, u, bags[size:])
            unfilled[:] = 0
            for vertex in range(len(rows)):
                if holds(within, vertex) and _has_no_fill(rows, filled, within, vertex):
                    unfilled[vertex >> 6] |= bit(vertex)
            for vertex in range(len(rows)):
                for word in range(words * holds(unfilled, vertex)):
                    wanted[vertex, word] &= ~unfilled[word]
    return bags[:size]


@leaf
def _has_no_fill(rows: BitRows, filled: BitRows, within: Bits, vertex: int) -> bool:
    """A filled row may hold its own vertex."""
    added = 0
    for word in range(len(within)):
        added += popcount(filled[vertex, word] & ~rows[vertex, word] & within[word])
    return added == holds(filled[vertex], vertex)


@helper
def _triangulate(rows: BitRows, within: Bits, wanted: BitRows, u: int, filled: BitRows, scratch: BitRows) -> None:
    """By LB-Triang, which adds no edge at a vertex after its turn.

    An independent set goes first, and so gets no fill: u, and then each time the vertex with the most wanted pairs.
    """
    words = len(within)
    free = within.copy()
    first = np.zeros(words, np.uint64)
    for vertex in range(len(rows)):
        for word in range(words):
            filled[vertex, word] = rows[vertex, word]
    vertex = u
    while vertex >= 0:
        _saturate(filled, within, vertex, scratch)
        first[vertex >> 6] |= bit(vertex)
        free[vertex >> 6] &= ~bit(vertex)
        for word in range(words):
            free[word] &= ~rows[vertex, word]
        vertex = most = -1
        other = next_member(free, 0)
        while other >= 0:
            pairs = 0
            for word in range(words):
                pairs += len(rows) * popcount(wanted[other, word] & first[word]) + popcount(
                    wanted[other, word] & free[word]
                )
            if pairs > most:
                vertex = other
                most = pairs
            other = next_member(free, other + 1)
    for vertex in range(len(rows)):
        if holds(within, vertex) and not holds(first, vertex):
            _saturate(filled, within, vertex, scratch)


@leaf
def _saturate(filled: BitRows, within: Bits, vertex: int, scratch: BitRows) -> None:
    """Make a clique of the border of each component beyond the vertex's neighbours."""
    rest = scratch[0]
    border = scratch[1]
    for word in range(len(within)):
        rest[word] = within[word] & ~filled[vertex, word]
    rest[vertex >> 6] &= ~bit(vertex)
    while flood(filled, rest, scratch[2], border, scratch[3]):
        member = next_member(border, 0)
        while member >= 0:
            for word in range(len(within)):
                filled[member, word] |= border[word]
            member = next_member(border, member + 1)


@helper
def _bags(filled: BitRows, within: Bits, start: int, bags: BitRows) -> int:
    """Write the maximal cliques of a chordal graph, and return their number.

    In a maximum cardinality search, each vertex with its earlier neighbours is a clique.
    """
    seen = np.zeros(len(filled), np.int64)
    rest = within.copy()
    size = 0
    vertex = start
    while vertex >= 0:
        rest[vertex >> 6] ^= bit(vertex)
        for word in range(len(within)):
            bags[size, word] = filled[vertex, word] & within[word] & ~rest[word]
        bags[size, vertex >> 6] |= bit(vertex)
        best = -1
        other = next_member(rest, 0)
        while other >= 0:
            seen[other] += holds(filled[vertex], other)
            best = other if best < 0 or seen[other] > seen[best] else best
            other = next_member(rest, other + 1)
        size += best < 0 or seen[best] <= seen[vertex]  # otherwise the next bag holds this one
        vertex = best
    return size
