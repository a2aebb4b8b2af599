"""AND/OR circuits, and how compilers build them.

A circuit spans a family of sets of leaves. Gate 0 spans the empty set alone, gate i + 1 spans {leaf i},
an OR gate spans the sets of either input, and an AND gate the unions of one set from each. Inputs come
before their gate. Compilers must keep the inputs of an AND disjoint: no set gets a leaf twice.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from ...runtime.errors import TooLarge
from ...runtime.jit import Ints, SmallTable, kernel, leaf, wide

NOTHING = -1  # spans no set at all; folded away, so only a root can be this
EMPTY = 0
AND = 0
OR = 1
KIND, LEFT, RIGHT = range(3)  # the columns of a table of gates
KEEP_LEFT = 1
KEEP_RIGHT = 2

# The engine's arrays take about this much for each gate, beside its lists of pairs.
BYTES_PER_GATE = 120


class Circuit(NamedTuple):
    """A row for each gate. The rows before ``first`` stand for the empty set and the leaves."""

    gates: SmallTable
    first: int
    root: int

    @property
    def size(self) -> int:
        return len(self.gates) - self.first

    def cut(self, keep: Ints) -> Circuit:
        """Drop the inputs of OR gates that lack their ``KEEP_`` bit."""
        return self._rebuilt(np.arange(self.first), keep)

    def without(self, leaves: Ints) -> Circuit:
        """The sets that hold none of these leaves."""
        if not len(leaves):
            return self
        images = np.arange(self.first)
        images[leaves + 1] = NOTHING
        return self._rebuilt(images, np.empty(0, np.int64))

    def holding(self, leaves: Ints) -> Circuit:
        """The sets that hold all of these leaves, which must be distinct."""
        if not len(leaves) or self.root == NOTHING:
            return self
        counts, keep = np.zeros((2, len(self.gates)), np.int64)
        counts[leaves + 1] = 1
        _keep_fullest(self, counts, keep)
        return self.cut(keep) if counts[self.root] == len(leaves) else Builder(self.first - 1, 0).finish(NOTHING)

    def _rebuilt(self, images: Ints, keep: Ints) -> Circuit:
        builder = Builder(self.first - 1, self.size)
        return builder.finish(_copy(self, images, keep, builder.store)).trimmed()

    def trimmed(self) -> Circuit:
        """Without the gates that the root does not reach."""
        if self.root < self.first:
            return self
        gates = _trim(self)
        return Circuit(gates, self.first, len(gates) - 1)


class GateStore(NamedTuple):
    """The gates made so far. Equal ones are shared through ``memo``, which forgets on collision to stay small."""

    gates: SmallTable
    used: Ints  # one number: the rows that are taken
    memo: Ints


class Builder:
    """Room for gates. Compiled code passes ``store`` to ``both`` and ``either``; Python calls the methods."""

    def __init__(self, leaves: int, room: int) -> None:
        self.first = leaves + 1
        self.gates = np.empty((self.first + room + 1, 3), np.int32)  # untouched pages cost no memory
        memo = np.zeros(2 ** min(max(room.bit_length() - 3, 4), 14), np.int64)
        self.store = GateStore(self.gates, np.array([self.first]), memo)

    @classmethod
    def within(cls, leaves: int, memory: int, needed: int | None = None) -> Builder:
        """A builder for ``needed`` gates at most, that holds no more than the engine can evaluate."""
        limit = gate_limit(memory)
        return cls(leaves, limit if needed is None else min(needed, limit))

    def both(self, left: int, right: int) -> int:
        return _gate(self.store, AND, left, right)

    def either(self, left: int, right: int) -> int:
        return _gate(self.store, OR, left, right)

    def all_of(self, gates: Iterable[int]) -> int:
        return reduce(self.both, gates, EMPTY)

    def any_of(self, gates: Iterable[int]) -> int:
        return reduce(self.either, gates, NOTHING)

    def embed(self, circuit: Circuit, leaves: Iterable[int]) -> int:
        """Copy a circuit in, with the given gates in place of its leaves."""
        images = np.array([EMPTY, *leaves], np.int64)
        return _copy(circuit, images, np.empty(0, np.int64), self.store)

    @property
    def full(self) -> bool:
        return self.store.used[0] == len(self.gates)

    def check(self) -> None:
        if self.full:
            room = len(self.gates) - self.first - 1
            raise TooLarge(f"the circuit needs more than the {room:,} gates that fit the memory limit")

    def finish(self, root: int) -> Circuit:
        self.check()
        return Circuit(self.gates[: max(root + 1, self.first)], self.first, root)


def growing(first: int, limit: int) -> Iterator[int]:
    """Sizes to try in turn, so that a build of unknown size does not reserve all that the limit allows."""
    while first < limit:
        yield first
        first *= 16
    yield limit


def gate_limit(memory: int) -> int:
    return min(memory // BYTES_PER_GATE, 2**30)


@leaf
def is_full(store: GateStore) -> bool:
    """Whether no gate can be added. A compiler then has a wrong circuit, and must give up."""
    return store.used[0] == len(store.gates)


@leaf
def _append(store: GateStore, kind: int, left: int, right: int) -> int:
    """The number of this gate, made now unless the memo knows it. NOTHING if the store is full."""
    gates, used, memo = store
    slot = ((wide(left) * 40503 + right) * 2654435761 + kind * 12345) >> 11 & (len(memo) - 1)
    known = memo[slot]
    if known and gates[known, KIND] == kind and gates[known, LEFT] == left and gates[known, RIGHT] == right:
        return known
    if is_full(store):
        return NOTHING
    gate = used[0]
    gates[gate, KIND] = kind
    gates[gate, LEFT] = left
    gates[gate, RIGHT] = right
    memo[slot], used[0] = gate, gate + 1
    return gate


@leaf
def both(store: GateStore, left: int, right: int) -> int:
    """The AND of two gates."""
    if left == NOTHING or right == NOTHING:
        return NOTHING
    if left == EMPTY or right == EMPTY:
        return left + right
    return _append(store, AND, left, right)


@leaf
def either(store: GateStore, left: int, right: int) -> int:
    """The OR of two gates."""
    if left == NOTHING or right == NOTHING or left == right:
        return max(left, right)
    return _append(store, OR, left, right)


@kernel
def _gate(store: GateStore, kind: int, left: int, right: int) -> int:
    """``both`` or ``either``, for Python."""
    return both(store, left, right) if kind == AND else either(store, left, right)


@kernel
def _copy(circuit: Circuit, images: Ints, keep: Ints, store: GateStore) -> int:
    """Add a circuit to the store with ``images`` for its first gates, and return its root. See ``Circuit.cut``."""
    source, first, root = circuit
    image = np.empty(len(source), np.int64)
    for gate in range(first):
        image[gate] = images[gate]
    for gate in range(first, len(source)):
        left = image[source[gate, LEFT]]
        right = image[source[gate, RIGHT]]
        if source[gate, KIND] == AND:
            image[gate] = both(store, left, right)
            continue
        if len(keep):
            left = left if keep[gate] & KEEP_LEFT else NOTHING
            right = right if keep[gate] & KEEP_RIGHT else NOTHING
        image[gate] = either(store, left, right)
    return NOTHING if root == NOTHING else image[root]


@kernel
def _keep_fullest(circuit: Circuit, counts: Ints, keep: Ints) -> None:
    """Give each gate the most counted leaves that one of its sets holds, and mark the inputs that reach that many."""
    gates, first, _ = circuit
    for gate in range(first, len(gates)):
        left = counts[gates[gate, LEFT]]
        right = counts[gates[gate, RIGHT]]
        counts[gate] = left + right if gates[gate, KIND] == AND else max(left, right)
        keep[gate] = KEEP_LEFT * (left >= right) + KEEP_RIGHT * (right >= left)


@kernel
def _trim(circuit: Circuit) -> SmallTable:
    """The gates that the root reaches, renumbered in their order."""
    gates, first, root = circuit
    image = np.zeros(root + 1, np.int32)
    image[root] = 1
    size = first
    for gate in range(root, first - 1, -1):
        if image[gate]:
            image[gates[gate, LEFT]] = image[gates[gate, RIGHT]] = 1
            size += 1
    kept = np.empty((size, 3), np.int32)
    for gate in range(first):
        image[gate] = gate
    size = first
    for gate in range(first, root + 1):
        if image[gate]:
            kept[size, KIND] = gates[gate, KIND]
            kept[size, LEFT], kept[size, RIGHT] = image[gates[gate, LEFT]], image[gates[gate, RIGHT]]
            image[gate] = size
            size += 1
    return kept
