"""Vertex sets as Python integers, and adjacency as rows of machine words."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..runtime.jit import BitRows, Bits, Ints, helper, kernel, leaf, lowest_bit, scramble, wide
from .graph import Graph


def bit_rows(graph: Graph, order: Ints | None = None) -> BitRows:
    """With ``order``, of the subgraph on those vertices, renumbered in that order."""
    return _bit_rows(graph, np.arange(graph.n) if order is None else order)


def to_sets(rows: BitRows) -> list[int]:
    if rows.shape[1] == 1:
        return rows.ravel().tolist()
    data = rows.tobytes()
    size = max(8 * rows.shape[1], 1)
    return [int.from_bytes(data[start : start + size], "little") for start in range(0, len(data), size)]


def to_rows(sets: Iterable[int], words: int) -> BitRows:
    if words == 1:
        return np.fromiter(sets, np.uint64).reshape(-1, 1)
    packed = bytearray(b"".join(bits.to_bytes(8 * words, "little") for bits in sets))
    return np.frombuffer(packed, np.uint64).reshape(-1, words)


def neighbour_sets(graph: Graph) -> list[int]:
    return to_sets(bit_rows(graph))


def members(bits: int) -> Iterator[int]:
    while bits:
        low = bits & -bits
        yield low.bit_length() - 1
        bits ^= low


def components(around: list[int], within: int) -> Iterator[tuple[int, int]]:
    """Each component of the graph on ``within``, with its neighbourhood in the whole graph."""
    while within:
        component = frontier = within & -within
        reached = 0
        while frontier:
            low = frontier & -frontier
            reached |= around[low.bit_length() - 1]
            frontier ^= low
            if not frontier:
                frontier = reached & within & ~component
                component |= frontier
        within ^= component
        yield component, reached & ~component


@leaf
def bit(vertex: int) -> np.uint64:
    """The vertex's bit within its word."""
    return np.uint64(1) << np.uint64(vertex & 63)


@kernel
def _bit_rows(graph: Graph, order: Ints) -> BitRows:
    """Row i has a bit for each place in ``order`` of a neighbour of ``order[i]``."""
    offsets, neighbours = graph
    rows = np.zeros((len(order), (len(order) + 63) // 64), np.uint64)
    place = np.full(len(offsets) - 1, -1)
    for i in range(len(order)):
        place[order[i]] = i
    for i in range(len(order)):
        row = rows[i]
        for other in neighbours[offsets[order[i]] : offsets[order[i] + 1]]:
            j = place[np.uint64(other)]
            row[np.uint64(max(j, 0) >> 6)] |= bit(j) * np.uint64(j >= 0)
    return rows


@leaf
def next_member(bits: Bits, start: int) -> int:
    """The first member from ``start`` on, or -1."""
    word = start >> 6
    if word >= len(bits):
        return -1
    rest = bits[word] & ~(bit(start) - np.uint64(1))
    while not rest:
        word += 1
        if word == len(bits):
            return -1
        rest = bits[word]
    return 64 * word + lowest_bit(rest)


@leaf
def holds(bits: Bits, vertex: int) -> bool:
    """Whether the vertex is a member."""
    return bits[vertex >> 6] & bit(vertex) != 0


@leaf
def covers(reach: Bits, vertices: Bits, within: Bits) -> bool:
    """Whether ``reach`` has all that are among both the ``vertices`` and those ``within``."""
    missed = np.uint64(0)
    for word in range(len(within)):
        missed |= vertices[word] & within[word] & ~reach[word]
    return missed == 0


@helper
def with_room(sets: BitRows, needed: int) -> BitRows:
    """The same rows, in an array with at least so many."""
    if needed <= len(sets):
        return sets
    larger = np.empty((2 * needed, sets.shape[1]), np.uint64)
    for row in range(len(sets)):
        for word in range(sets.shape[1]):
            larger[row, word] = sets[row, word]
    return larger


@leaf
def _first_alike(parts: BitRows, count: int, slots: Ints) -> int:
    """The row in the hash table ``slots`` that equals row ``count``. If there is none, that is entered."""
    slot = 0
    for word in parts[count]:
        slot = scramble(slot ^ wide(word))
    while slots[slot % len(slots)] >= 0:
        same = True
        for word in range(parts.shape[1]):
            same &= parts[slots[slot % len(slots)], word] == parts[count, word]
        if same:
            return slots[slot % len(slots)]
        slot += 1
    slots[slot % len(slots)] = count
    return count


@kernel
def distinct(sets: BitRows) -> BitRows:
    """Each row once."""
    kept = np.empty_like(sets)
    slots = np.full(2 * len(sets) + 1, -1)
    count = 0
    for row in range(len(sets)):
        for word in range(sets.shape[1]):
            kept[count, word] = sets[row, word]
        count += _first_alike(kept, count, slots) == count
    return kept[:count]


@kernel
def numbering(sets: BitRows) -> Ints:
    """A number for each row, from 0 in the order in which the distinct ones first come."""
    slots = np.full(2 * len(sets) + 1, -1)
    numbers = np.empty(len(sets), np.int64)
    count = 0
    for row in range(len(sets)):
        first = _first_alike(sets, row, slots)
        numbers[row] = count if first == row else numbers[first]
        count += first == row
    return numbers
