"""The polynomial family of potential maximal cliques (PMCs) that suffices on a connected P5-free graph.

It follows Lokshtanov, Vatshelle and Villanger (SODA 2014); docs/solvers.md says how far it is verified.
"""

from collections.abc import Iterator

import numpy as np

from ..runtime.jit import BitRows, Bits, kernel
from .bitsets import bit, is_new, members, next_member, to_rows, to_sets
from .blocks import Blocks, flood, is_potential
from .separators import connected_order

_BORDERS_AT_A_TIME = 200  # between two looks at the budget


def p5_free_family(graph: Blocks) -> list[int]:
    return sorted(pair_cliques(graph) | set(cliques_within(graph, separator_family(graph))))


def _non_edges(graph: Blocks) -> list[tuple[int, int]]:
    return [(u, v) for u in members(graph.within) for v in members(graph.within & ~graph.around[u] & (1 << u) - 1)]


def pair_cliques(graph: Blocks) -> set[int]:
    """For each non-edge, the maximal cliques of a minimal triangulation with no fill edge at its ends."""
    within = to_rows([graph.within], graph.rows.shape[1])[0]
    bags = {graph.within}
    for u, v in _non_edges(graph):
        graph.spend(graph.within.bit_count() ** 2 * len(within))
        bags.update(to_sets(_triangulation_bags(graph.rows, within, u, v)))
    return set(graph.potential_maximal_cliques(bags))


def separator_family(graph: Blocks) -> set[int]:
    """N(U), for each non-edge uv, component W of G - N[u] - N[v], and component U of G - N[W] that holds u."""
    pairs = _non_edges(graph)
    ends: dict[int, int] = {}
    removed = (graph.around[u] | graph.around[v] | 1 << u | 1 << v for u, v in pairs)
    for (u, v), (_, blocks) in zip(pairs, graph.of(removed), strict=True):
        for component, border in blocks:
            ends[component | border] = 1 << u | 1 << v | ends.get(component | border, 0)
    return {border for closed, blocks in graph.of(ends) for side, border in blocks if side & ends[closed]}


def cliques_within(graph: Blocks, separators: set[int]) -> list[int]:
    """The PMCs whose components are all components of G - S for some of these separators S."""
    sides = {side for _, blocks in graph.of(separators) for side, _ in blocks}
    cliques: list[int] = []
    within = 0
    for vertex in connected_order(graph):
        within |= 1 << vertex
        prefix = graph.restricted(within)
        allowed = dict(block for _, blocks in prefix.of({within & ~side for side in sides}) for block in blocks)
        candidates = {*cliques, *(clique | 1 << vertex for clique in cliques)}
        candidates.update(graph.around[v] & within | 1 << v for v in members(within))
        candidates.update(_beside_borders(prefix, {0, *allowed.values()}))
        found = prefix.of(prefix.potential_maximal_cliques(candidates))
        cliques = [clique for clique, blocks in found if all(side in allowed for side, _ in blocks)]
    return cliques


def _beside_borders(graph: Blocks, borders: set[int]) -> Iterator[int]:
    """The PMCs that add to a border one vertex, or the part of another border or of a neighbourhood on one side."""
    words = graph.rows.shape[1]
    rows = to_rows(borders, words)
    within = to_rows([graph.within], words)[0]
    for first in range(0, len(rows), _BORDERS_AT_A_TIME):
        batch = rows[first : first + _BORDERS_AT_A_TIME]
        graph.spend(20 * len(batch) * (len(rows) + len(graph.rows)) * words)
        yield from to_sets(_extended(graph.rows, within, batch, rows))


@kernel
def _extended(rows: BitRows, within: Bits, batch: BitRows, borders: BitRows) -> BitRows:
    """``_beside_borders`` for a batch of them. Only a block that borders all of a separator can hold the rest."""
    n, words = rows.shape
    parts = np.empty((len(borders) + n + 1, words), np.uint64)
    slots = np.empty(2 * (len(borders) + n) + 1, np.int64)
    own = np.empty((4, words), np.uint64)
    scratch = np.empty((4, words), np.uint64)
    seen = np.empty_like(parts)
    rest = own[0]
    side = own[1]
    border = own[2]
    frontier = own[3]
    found = np.empty_like(parts)
    size = 0
    for separator in batch:
        for word in range(words):
            rest[word] = within[word] & ~separator[word]
        while flood(rows, rest, side, border, frontier):
            for word in range(words):
                border[word] = separator[word] & ~border[word]
            if next_member(border, 0) >= 0:
                continue
            slots[:] = -1
            count = 0
            if size + len(parts) > len(found):
                found = np.concatenate((found, found))
            for other in range(len(parts) - 1):
                inside = other < n and separator[other >> 6] & bit(other)
                for word in range(words):
                    single = bit(other) * np.uint64(word == other >> 6)
                    added = borders[other - n, word] if other >= n else rows[other, word] if inside else single
                    parts[count, word] = separator[word] | added & side[word]
                if is_new(parts, count, slots):
                    if is_potential(rows, within, parts[count], seen, scratch):
                        for word in range(words):
                            found[size, word] = parts[count, word]
                        size += 1
                    count += 1
    return found[:size]


@kernel
def _triangulation_bags(rows: BitRows, within: Bits, u: int, v: int) -> BitRows:
    """Triangulate by LB-Triang, which adds no edge at a vertex after its turn, with u and v first."""
    filled = rows.copy()
    words = len(within)
    scratch = np.empty((4, words), np.uint64)
    rest = scratch[0]
    side = scratch[1]
    border = scratch[2]
    frontier = scratch[3]
    for turn in range(-2, len(rows)):
        vertex = u if turn == -2 else v if turn == -1 else turn
        if not within[vertex >> 6] & bit(vertex):
            continue
        for word in range(words):
            rest[word] = within[word] & ~filled[vertex, word]
        rest[vertex >> 6] &= ~bit(vertex)
        while flood(filled, rest, side, border, frontier):
            member = next_member(border, 0)
            while member >= 0:
                for word in range(words):
                    filled[member, word] |= border[word]
                member = next_member(border, member + 1)
    # Maximum cardinality search: each vertex with its earlier neighbours is a clique.
    bags = np.zeros((len(rows), words), np.uint64)
    seen = np.zeros(len(rows), np.int64)
    size = 0
    for word in range(words):
        rest[word] = within[word]
    vertex = u
    while vertex >= 0:
        rest[vertex >> 6] ^= bit(vertex)
        for word in range(words):
            bags[size, word] = filled[vertex, word] & within[word] & ~rest[word]
        bags[size, vertex >> 6] |= bit(vertex)
        best = -1
        other = next_member(rest, 0)
        while other >= 0:
            seen[other] += (filled[vertex, other >> 6] & bit(other)) != 0
            best = other if best < 0 or seen[other] > seen[best] else best
            other = next_member(rest, other + 1)
        size += best < 0 or seen[best] <= seen[vertex]  # otherwise the next bag holds this one
        vertex = best
    return bags[:size]
