"""Questions about G - X, answered by compiled code for many vertex sets X at once."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from itertools import compress, islice

import numpy as np

from ..runtime.budget import Budget
from ..runtime.errors import TooLarge
from ..runtime.jit import BitRows, Bits, Ints, Mask, kernel, leaf
from .bitsets import bit, bit_rows, distinct, next_member, to_rows, to_sets
from .graph import Graph

LARGEST_GRAPH = 30_000


class Blocks:
    """A graph with vertex sets as integers, seen through the vertices ``within``.

    A *block* of a set X is a component of G - X, with its neighbourhood. ``work`` limits the word
    operations of all questions together.
    """

    def __init__(self, graph: Graph, budget: Budget, work: float = float("inf")) -> None:
        if graph.n > LARGEST_GRAPH:
            raise TooLarge(f"{graph.n:,} vertices are more than the {LARGEST_GRAPH:,} that its bit matrix allows")
        self.rows = bit_rows(graph)
        self.budget = budget
        self.around = to_sets(self.rows)
        self.within = (1 << graph.n) - 1
        self._work = [work]

    def restricted(self, within: int) -> Blocks:
        view = copy.copy(self)
        view.within = within
        return view

    def spend(self, work: float) -> None:
        self.budget.check()
        self._work[0] -= work
        if self._work[0] < 0:
            raise TooLarge("listing its potential maximal cliques takes more steps than the limit")

    def _batches(self, sets: Iterable[int]) -> Iterator[tuple[list[int], BitRows, Bits]]:
        words = self.rows.shape[1]
        source = iter(sets)
        cost = (self.within.bit_count() + 20) * (words + 2)
        while batch := list(islice(source, max(2 * 10**6 // cost, 1))):
            self.spend(cost * len(batch))
            yield batch, to_rows(batch, words), to_rows([self.within], words)[0]

    def of(self, sets: Iterable[int]) -> Iterator[tuple[int, list[tuple[int, int]]]]:
        """Each set with its blocks."""
        for batch, rows, within in self._batches(sets):
            ends, components, borders = _all_blocks(self.rows, within, rows)
            blocks = list(zip(to_sets(components), to_sets(borders), strict=True))
            yield from ((removed, blocks[ends[i] : ends[i + 1]]) for i, removed in enumerate(batch))

    def as_rows(self, sets: Iterable[int]) -> tuple[Ints, BitRows, BitRows]:
        """Where the blocks of each set start, and their components and neighbourhoods."""
        parts = [_all_blocks(self.rows, within, rows) for _, rows, within in self._batches(sets)]
        counts, components, borders = zip(*((np.diff(ends), *rest) for ends, *rest in parts), strict=True)
        return np.append(0, np.cumsum(np.concatenate(counts))), np.concatenate(components), np.concatenate(borders)

    def borders(self, sets: Iterable[int]) -> set[int]:
        """The neighbourhoods of all their blocks."""
        found: set[int] = set()
        for _, rows, within in self._batches(sets):
            found.update(to_sets(distinct(_all_blocks(self.rows, within, rows)[2])))
        return found

    def potential_maximal_cliques(self, sets: Iterable[int]) -> list[int]:
        """The sets with no block that borders all of them, and a block for each of their non-edges."""
        found: list[int] = []
        for batch, rows, within in self._batches(sets):
            found += compress(batch, _are_potential(self.rows, within, rows))
        return found


@leaf
def flood(rows: BitRows, rest: Bits, component: Bits, reached: Bits, frontier: Bits) -> bool:
    """Move one component out of ``rest``, and put its neighbourhood in ``reached``. False if none is left."""
    vertex = next_member(rest, 0)
    if vertex < 0:
        return False
    for word in range(len(rest)):
        component[word] = reached[word] = frontier[word] = 0
    component[vertex >> 6] = bit(vertex)
    rest[vertex >> 6] ^= bit(vertex)
    while vertex >= 0:
        for word in range(len(rest)):
            new = rows[vertex, word] & rest[word]
            reached[word] |= rows[vertex, word]
            frontier[word] |= new
            component[word] |= new
            rest[word] ^= new
        vertex = next_member(frontier, 0)
        if vertex >= 0:
            frontier[vertex >> 6] ^= bit(vertex)
    for word in range(len(rest)):
        reached[word] &= ~component[word]
    return True


@kernel
def _all_blocks(rows: BitRows, within: Bits, sets: BitRows) -> tuple[Ints, BitRows, BitRows]:
    """Each set's components and their neighbourhoods. Those of set i are the rows ``ends[i]`` to ``ends[i + 1]``."""
    words = len(within)
    room = len(sets) * len(rows) + 1
    components = np.empty((room, words), np.uint64)
    borders = np.empty((room, words), np.uint64)
    ends = np.zeros(len(sets) + 1, np.int64)
    rest = np.empty(words, np.uint64)
    frontier = np.empty(words, np.uint64)
    size = 0
    for i in range(len(sets)):
        for word in range(words):
            rest[word] = within[word] & ~sets[i, word]
        while flood(rows, rest, components[size], borders[size], frontier):
            for word in range(words):
                borders[size, word] &= within[word]
            size += 1
        ends[i + 1] = size
    return ends, components[:size], borders[:size]


@kernel
def _are_potential(rows: BitRows, within: Bits, sets: BitRows) -> Mask:
    """Which of the sets are potential maximal cliques."""
    words = len(within)
    answers = np.zeros(len(sets), np.bool_)
    scratch = np.empty((4, words), np.uint64)
    borders = np.empty((len(rows) + 1, words), np.uint64)
    for i in range(len(sets)):
        answers[i] = is_potential(rows, within, sets[i], borders, scratch)
    return answers


@leaf
def is_potential(rows: BitRows, within: Bits, clique: Bits, borders: BitRows, scratch: BitRows) -> bool:
    """No component may border the whole set, and each of its non-edges must lie on the border of one."""
    words = len(within)
    count = 0
    rest = scratch[0]
    unseen = scratch[1]
    component = scratch[2]
    frontier = scratch[3]
    for word in range(words):
        rest[word] = within[word] & ~clique[word]
    while flood(rows, rest, component, borders[count], frontier):
        missed = np.uint64(0)
        for word in range(words):
            missed |= clique[word] & ~borders[count, word]
        if not missed:
            return False
        count += 1
    vertex = next_member(clique, 0)
    while vertex >= 0:
        for word in range(words):
            unseen[word] = clique[word] & ~rows[vertex, word]
        unseen[vertex >> 6] ^= bit(vertex)
        for block in range(count):
            if borders[block, vertex >> 6] & bit(vertex):
                for word in range(words):
                    unseen[word] &= ~borders[block, word]
        if next_member(unseen, 0) >= 0:
            return False
        vertex = next_member(clique, vertex + 1)
    return True
