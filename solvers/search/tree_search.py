"""The depth-first search of branch and bound."""

import numpy as np

from ...structure.bitsets import bit
from ...structure.jit import (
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
from .covers import PROFIT, WEIGHT, best_of_each, best_price, partition, split_cover

# The columns of a level of the search.
VALUE, ROOM, PRICE, START, CURSOR, TAKEN, WORDS, USED_PRICE = range(8)
_SLACK = 1.5
# The numbers that describe an instance.
CAPACITY, SCALE, DEAREST, FIRST_PRICE, LEAST_BONUS, MOST_BONUS, COLUMN_SHIFT, STEP = range(8)


@leaf
def _allowed(numbers: Ints, need: int, room: int, price: int) -> int:
    """The most gain that a set can have without adding more than ``need`` profit within ``room``.

    If each profit is its weight plus a bonus, such a set also needs a whole number of items. That raises
    the threshold by up to one bonus, which decides strongly correlated instances.
    """
    scale = numbers[SCALE]
    gain = scale * (need + numbers[STEP]) - price * room
    if numbers[LEAST_BONUS] > 0 and price >= scale and need >= room:
        count = (need + numbers[STEP] - room + numbers[MOST_BONUS] - 1) // numbers[MOST_BONUS]
        gain = max(gain, scale * numbers[LEAST_BONUS] * count - (price - scale) * room)
    return gain - 1


@leaf
def _branching_set(
    rows: BitRows, items: Table, mine: Bits, scale: int, price: int, allowed: int,
    scratch: tuple[Bits, Bits, Ints, Ints], out: Table,
) -> tuple[int, int]:  # fmt: skip
    """Write rows (vertex, the most gain of a set whose last vertex it is). Return their number and the cover."""
    pool, free, members, gains = scratch
    count = 0
    for word in range(len(mine)):
        rest, pool[word] = mine[word], 0
        while rest:
            vertex = np.uint64(64 * word + lowest_bit(rest))
            gain = gains[vertex] = scale * items[vertex, PROFIT] - price * items[vertex, WEIGHT]
            pool[word] |= (rest & ~(rest - np.uint64(1))) * np.uint64(gain > 0)
            rest &= rest - np.uint64(1)
            if allowed < 0 and allowed < gain <= 0:
                out[count, 0], out[count, 1] = vertex, gain
                count += 1
    added, total = split_cover(rows, pool[: len(mine)], gains, allowed, free, members, out[count:])
    return count + added, total


@kernel
def search(
    rows: BitRows, items: Table, numbers: Ints, lighter: BitRows, sorted_weights: Ints, table: Table,
    known: int, records: Ints, thread: int, tickets: Ints, work: int, branches: Table, best: Ints, flag: Ints,
) -> tuple[int, int, int, int]:  # fmt: skip
    """Look for more profit than ``known``. Threads share ``records``, and draw the root's branches as tickets.

    ``lighter[i]`` is the set of the i lightest items, and ``table[i]`` the knapsack bounds of the items up
    to i. Returns the size of the set in ``best`` (-1 if none), a bound on what is left unsearched (-1 if
    nothing), the number of nodes and the work left.
    """
    n, words = len(rows), rows.shape[1]
    scratch = (np.empty(words, np.uint64), np.empty(words, np.uint64), np.empty(n + 1, np.int64), np.empty(n, np.int64))
    stack = (np.zeros((n + 2, 8), np.int64), np.empty((n + 2, words), np.uint64), branches, np.empty(n + 1, np.int64))
    return _search(
        rows, items, numbers, lighter, sorted_weights, table, known, records, thread, tickets, work, stack, scratch,
        best, flag,
    )  # fmt: skip


@leaf
def _search(
    rows: BitRows, items: Table, numbers: Ints, lighter: BitRows, sorted_weights: Ints, table: Table,
    known: int, records: Ints, thread: int, tickets: Ints, work: int, stack: tuple[Table, BitRows, Table, Ints],
    scratch: tuple[Bits, Bits, Ints, Ints], best: Ints, flag: Ints,
) -> tuple[int, int, int, int]:  # fmt: skip
    """Apart from ``search``, which allocates, so that its views of arrays cost no reference counts."""
    n, words, scale, root_branches = len(rows), rows.shape[1], numbers[SCALE], 0
    (levels, candidates, branches, ends), (pool, free, members, gains) = stack, scratch
    levels[0, ROOM], levels[0, PRICE], levels[0, WORDS] = numbers[CAPACITY], numbers[FIRST_PRICE], words
    for word in range(words):
        candidates[0, word] = lighter[n, word]
    depth, size, nodes, record, ticket, unsearched, entering = 0, -1, 0, known, -1, -1, True
    while depth >= 0:
        level, mine = levels[depth], candidates[depth, : levels[depth, WORDS]]
        room, price = level[ROOM], level[PRICE if entering else USED_PRICE]
        if entering:
            entering, nodes, start = False, nodes + 1, level[START]
            level[CURSOR] = start
            if depth and (work < 0 or stopped(flag) or start + n >= len(branches)):
                return size, unsearched, nodes, work
            need, count, total = record - level[VALUE], 0, 0
            # Once the capacity has no price, it seldom gets one further down.
            if price or depth == 0:
                for word in range(len(mine)):
                    pool[word] = mine[word]
                cliques = partition(rows, pool[: len(mine)], free, members, ends)
                price, total = best_price(items, members, ends[:cliques], room, scale, price, numbers[DEAREST])
            allowed, level[PRICE] = _allowed(numbers, need, room, price), price
            # The cover is well below the partition's bound, so it may fit the room where that does not.
            if price and total > allowed and best_of_each(items, members, ends[:cliques], scale, 0)[1] < _SLACK * room:
                price, allowed = 0, _allowed(numbers, need, room, 0)
            if price == 0 or total > allowed:
                count, total = _branching_set(rows, items, mine, scale, price, allowed, scratch, branches[start:])
            level[CURSOR], level[USED_PRICE] = start + count, price
            for word in range(len(mine)):
                work -= 7 * popcount(mine[word])
                rest = mine[word] if price and count else np.uint64(0)
                while rest:  # an item whose loss the whole cover cannot make up for is out
                    vertex = 64 * word + lowest_bit(rest)
                    rest &= rest - np.uint64(1)
                    mine[word] ^= bit(vertex) * np.uint64(gains[vertex] + total <= allowed)
        if level[CURSOR] == level[START]:
            depth -= 1
            continue
        level[CURSOR] -= 1
        vertex, gain = branches[level[CURSOR], 0], branches[level[CURSOR], 1]
        mine[vertex >> 6] &= ~bit(vertex)
        if depth == 0:
            ticket = next_ticket(tickets) if ticket < 0 else ticket
            root_branches += 1
            if root_branches <= ticket:
                continue
            ticket, unsearched = -1, (max(gain, 0) + price * room) // scale
        for other in records:
            record = max(record, other)
        if gain <= _allowed(numbers, record - level[VALUE], room, price):
            continue
        value, room, level[TAKEN] = level[VALUE] + items[vertex, PROFIT], room - items[vertex, WEIGHT], vertex
        if value > record:
            record = records[thread] = value
            size = depth + 1
            for i in range(size):
                best[i] = levels[i, TAKEN]
        fitting = n if room >= sorted_weights[n - 1] else np.searchsorted(sorted_weights, room + 1)
        last = -1
        for word in range(len(mine)):
            candidates[depth + 1, word] = mine[word] & ~rows[vertex, word] & lighter[fitting, word]
            last = word if candidates[depth + 1, word] else last
        if last < 0:
            continue
        if len(table):
            highest = 64 * last + highest_bit(candidates[depth + 1, last])
            if value + table[highest, room >> numbers[COLUMN_SHIFT]] <= record:
                continue
        below = levels[depth + 1]
        below[VALUE], below[ROOM], below[PRICE], below[START] = value, room, level[PRICE], level[CURSOR]
        below[WORDS], depth, entering = last + 1, depth + 1, True
    return size, -1, nodes, work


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
