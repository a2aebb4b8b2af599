"""The depth-first search of branch and bound."""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import (
    BitRows,
    Bits,
    Ints,
    Table,
    highest_bit,
    kernel,
    leaf,
    lowest_bit,
    next_ticket,
    popcount,
    stopped,
)
from ...structure.bitsets import bit
from ..common.columns import PROFIT, WEIGHT
from .covers import GAIN, VERTEX, best_of_each, best_price, partition, split_cover

# The columns of a level of the search.
VALUE = 0  # the profit of the vertices taken above it
ROOM = 1  # the capacity that they leave
PRICE = 2  # the best price of weight here, and the first guess below
USED_PRICE = 3  # the price at which its branches' gains were computed
START, CURSOR = 4, 5  # its branches that are still to search
TAKEN = 6  # the vertex of the branch that is being searched
WORDS = 7  # the words of its candidates that are not all zero
_SLACK = 1.5
_WORK_PER_CANDIDATE = 7


class Items(NamedTuple):
    """The vertices that may be chosen, in the order of the search."""

    rows: BitRows  # their neighbours
    numbers: Table
    lighter: BitRows  # row i is the set of the i lightest
    sorted_weights: Ints
    table: Table  # row i has the knapsack bounds of the items up to i; it may have no rows


class Terms(NamedTuple):
    """The numbers that hold for a whole search."""

    capacity: int
    scale: int  # the denominator of every price
    dearest: int  # the highest price that cannot overflow
    first_price: int
    least_bonus: int  # a bonus is an item's profit less its weight
    most_bonus: int
    table_shift: int  # a room shifted by this is its column of the table
    step: int  # divides every profit


class Team(NamedTuple):
    """What threads share: the best profit of each, and a counter from which they draw the root's branches."""

    records: Ints
    tickets: Ints
    thread: int


class _Stack(NamedTuple):
    levels: Table
    candidates: BitRows  # for each level, the vertices that can still be added
    branches: Table


class _Scratch(NamedTuple):
    pool: Bits
    free: Bits
    members: Ints
    ends: Ints
    gains: Ints


@kernel
def search(
    items: Items, terms: Terms, team: Team, known: int, work: int, branches: Table, best: Ints, flag: Ints
) -> tuple[int, int, int]:
    """Look for more profit than ``known``, within ``work`` steps and the rows of ``branches``.

    Returns the size of the set in ``best`` (-1 if none), a bound on what is left unsearched (-1 if nothing),
    and the number of nodes.
    """
    n, words = items.rows.shape
    pool, free = np.empty(words, np.uint64), np.empty(words, np.uint64)
    scratch = _Scratch(pool, free, np.empty(n + 1, np.int64), np.empty(n + 1, np.int64), np.empty(n, np.int64))
    stack = _Stack(np.zeros((n + 2, WORDS + 1), np.int64), np.empty((n + 2, words), np.uint64), branches)
    return _search(items, terms, team, (known, work), stack, scratch, best, flag)


@leaf
def _search(
    items: Items, terms: Terms, team: Team, start: tuple[int, int], stack: _Stack, scratch: _Scratch,
    best: Ints, flag: Ints,
) -> tuple[int, int, int]:  # fmt: skip
    """Apart from ``search``, which allocates, so that its views of arrays cost no reference counts."""
    (n, words), (levels, candidates, branches), (record, work) = items.rows.shape, stack, start
    levels[0, ROOM], levels[0, PRICE], levels[0, WORDS] = terms.capacity, terms.first_price, words
    for word in range(words):
        candidates[0, word] = items.lighter[n, word]
    depth, size, nodes, root_branches, ticket, unsearched, entering = 0, -1, 0, 0, -1, -1, True
    while depth >= 0:
        level, mine = levels[depth], candidates[depth, : levels[depth, WORDS]]
        if entering:
            entering, nodes = False, nodes + 1
            if depth and (work < 0 or stopped(flag) or level[START] + n >= len(branches)):
                return size, unsearched, nodes
            work -= _open(items, terms, level, mine, record - level[VALUE], depth == 0, branches, scratch)
        if level[CURSOR] == level[START]:
            depth -= 1
            continue
        level[CURSOR] -= 1
        vertex, gain = branches[level[CURSOR], VERTEX], branches[level[CURSOR], GAIN]
        mine[vertex >> 6] &= ~bit(vertex)
        if depth == 0:
            ticket = next_ticket(team.tickets) if ticket < 0 else ticket
            root_branches += 1
            if root_branches <= ticket:
                continue
            ticket, unsearched = -1, (max(gain, 0) + level[USED_PRICE] * level[ROOM]) // terms.scale
        for other in team.records:
            record = max(record, other)
        if gain <= _allowed(terms, record - level[VALUE], level[ROOM], level[USED_PRICE]):
            continue
        value, room = level[VALUE] + items.numbers[vertex, PROFIT], level[ROOM] - items.numbers[vertex, WEIGHT]
        level[TAKEN] = vertex
        if value > record:
            record = team.records[team.thread] = value
            size = depth + 1
            for i in range(size):
                best[i] = levels[i, TAKEN]
        used_words = _narrow(items, terms, mine, vertex, room, record - value, candidates[depth + 1])
        if used_words:
            below = levels[depth + 1]
            below[VALUE], below[ROOM], below[PRICE], below[START] = value, room, level[PRICE], level[CURSOR]
            below[WORDS], depth, entering = used_words, depth + 1, True
    return size, -1, nodes


@leaf
def _open(
    items: Items, terms: Terms, level: Ints, mine: Bits, need: int, at_root: bool, branches: Table, scratch: _Scratch
) -> int:
    """Price a new level, write the branches that could add more than ``need`` profit, and drop the candidates
    that cannot. Return the work done."""
    (pool, free, members, ends, gains), numbers = scratch, items.numbers
    room, price, count, total = level[ROOM], level[PRICE], 0, 0
    # Once the capacity has no price, it seldom gets one further down.
    if price or at_root:
        for word in range(len(mine)):
            pool[word] = mine[word]
        cliques = partition(items.rows, pool[: len(mine)], free, members, ends)
        price, total = best_price(numbers, members, ends[:cliques], room, terms.scale, price, terms.dearest)
    allowed, level[PRICE] = _allowed(terms, need, room, price), price
    # The cover is well below the partition's bound, so it may fit the room where that does not.
    if price and total > allowed:
        _, unpriced_weight = best_of_each(numbers, members, ends[:cliques], terms.scale, 0)
        if unpriced_weight < _SLACK * room:
            price, allowed = 0, _allowed(terms, need, room, 0)
    if price == 0 or total > allowed:
        count, total = _branching_set(items, mine, terms.scale, price, allowed, scratch, branches[level[START] :])
    level[CURSOR], level[USED_PRICE], work = level[START] + count, price, 0
    for word in range(len(mine)):
        work += _WORK_PER_CANDIDATE * popcount(mine[word])
        rest = mine[word] if price and count else np.uint64(0)
        while rest:  # an item whose loss the whole cover cannot make up for is out
            vertex = 64 * word + lowest_bit(rest)
            rest &= rest - np.uint64(1)
            mine[word] ^= bit(vertex) * np.uint64(gains[vertex] + total <= allowed)
    return work


@leaf
def _narrow(items: Items, terms: Terms, mine: Bits, vertex: int, room: int, need: int, out: Bits) -> int:
    """Write the candidates that go with a vertex and fit. Return the words that they take, or 0 if they cannot
    add more than ``need`` profit."""
    rows, _, lighter, sorted_weights, table = items
    fitting = len(rows) if room >= sorted_weights[len(rows) - 1] else np.searchsorted(sorted_weights, room + 1)
    last = -1
    for word in range(len(mine)):
        out[word] = mine[word] & ~rows[vertex, word] & lighter[fitting, word]
        last = word if out[word] else last
    if last >= 0 and len(table) and table[64 * last + highest_bit(out[last]), room >> terms.table_shift] <= need:
        return 0
    return last + 1


@leaf
def _allowed(terms: Terms, need: int, room: int, price: int) -> int:
    """The most gain that a set can have without adding more than ``need`` profit within ``room``.

    If each profit is its weight plus a bonus, such a set also needs a whole number of items. That raises
    the threshold by up to one bonus, which decides strongly correlated instances.
    """
    scale = terms.scale
    gain = scale * (need + terms.step) - price * room
    if terms.least_bonus > 0 and price >= scale and need >= room:
        count = (need + terms.step - room + terms.most_bonus - 1) // terms.most_bonus
        gain = max(gain, scale * terms.least_bonus * count - (price - scale) * room)
    return gain - 1


@leaf
def _branching_set(
    items: Items, mine: Bits, scale: int, price: int, allowed: int, scratch: _Scratch, out: Table
) -> tuple[int, int]:
    """Write the branches whose gain can exceed ``allowed``. Return their number and the whole cover's weight."""
    (pool, free, members, _, gains), numbers = scratch, items.numbers
    count = 0
    for word in range(len(mine)):
        rest, pool[word] = mine[word], 0
        while rest:
            vertex = np.uint64(64 * word + lowest_bit(rest))
            gain = gains[vertex] = scale * numbers[vertex, PROFIT] - price * numbers[vertex, WEIGHT]
            pool[word] |= (rest & ~(rest - np.uint64(1))) * np.uint64(gain > 0)
            rest &= rest - np.uint64(1)
            if allowed < 0 and allowed < gain <= 0:
                out[count, VERTEX], out[count, GAIN] = vertex, gain
                count += 1
    added, total = split_cover(items.rows, pool[: len(mine)], gains, allowed, free, members, out[count:])
    return count + added, total


@kernel
def knapsack_table(items: Table, capacity: int, shift: int) -> Table:
    """The best profit of the items up to i within each room, with weights rounded down to ``2 ** shift``."""
    table = np.zeros((len(items), (capacity >> shift) + 1), np.int64)
    for i in range(len(items)):
        weight, before, row = items[i, WEIGHT] >> shift, table[max(i - 1, 0)], table[i]
        for room in range(len(row) - 1, -1, -1):
            row[room] = max(before[room], before[room - weight] + items[i, PROFIT]) if room >= weight else before[room]
    return table


@kernel
def root_bound(
    rows: BitRows, items: Table, everything: Bits, capacity: int, scale: int, dearest: int
) -> tuple[int, int]:
    """A price for the whole instance, and the partition's bound at that price."""
    members, ends = np.empty(len(rows) + 1, np.int64), np.empty(len(rows) + 1, np.int64)
    cliques = partition(rows, everything.copy(), everything.copy(), members, ends)
    price = gain = 0 * scale
    for _ in range(4):
        price, gain = best_price(items, members, ends[:cliques], capacity, scale, price, dearest)
    return price, (gain + price * capacity) // scale
