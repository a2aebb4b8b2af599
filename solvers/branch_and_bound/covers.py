"""Upper bounds from cliques, on bitsets: an independent set takes at most one vertex of each.

Weight is priced out at ``price / scale``, which leaves each vertex the *gain* ``scale * profit - price *
weight``. Any price gives a valid bound, so floats choose it and integers use it.
"""

import numpy as np

from ...runtime.jit import BitRows, Bits, Ints, Table, leaf, lowest_bit
from ...structure.bitsets import bit
from ..common.columns import PROFIT, WEIGHT

VERTEX, GAIN = 0, 1  # a branch: a vertex, and the most gain of a set whose last vertex it is
_PRICE_STEPS = 6


@leaf
def _take_clique(rows: BitRows, pool: Bits, first: int, free: Bits, out: Ints, size: int) -> int:
    """Append a maximal clique of ``pool``, lowest vertices first. The words before ``first`` are empty."""
    words = len(pool)
    for word in range(first, words):
        free[np.uint64(word)] = pool[np.uint64(word)]
    for word in range(first, words):
        rest = free[np.uint64(word)]
        while rest:
            vertex = np.uint64(64 * word + lowest_bit(rest))
            out[np.uint64(size)] = vertex
            size += 1
            rest &= rows[vertex, np.uint64(word)]
            for later in range(word + 1, words):
                free[np.uint64(later)] &= rows[vertex, np.uint64(later)]
    return size


@leaf
def partition(rows: BitRows, pool: Bits, free: Bits, members: Ints, ends: Ints) -> int:
    """Empty ``pool`` into cliques, the ith of which ends at ``members[ends[i]]``. Return their number."""
    count = size = 0
    for word in range(len(pool)):
        while pool[word]:
            start, size = size, _take_clique(rows, pool, word, free, members, size)
            for i in range(start, size):
                vertex = members[np.uint64(i)]
                pool[np.uint64(vertex >> 6)] ^= bit(vertex)
            ends[count] = size
            count += 1
    return count


@leaf
def best_of_each(items: Table, members: Ints, ends: Ints, scale: int, price: int) -> tuple[int, int]:
    """The profit and weight of each clique's vertex with the most gain, if that is positive."""
    profit = weight = start = 0
    for end in ends:
        best = best_profit = best_weight = 0
        for i in range(start, end):
            vertex = np.uint64(members[np.uint64(i)])
            p, w = items[vertex, PROFIT], items[vertex, WEIGHT]
            better = scale * p - price * w > best
            best = max(best, scale * p - price * w)
            best_profit, best_weight = p if better else best_profit, w if better else best_weight
        profit, weight, start = profit + best_profit, weight + best_weight, end
    return profit, weight


@leaf
def best_price(
    items: Table, members: Ints, ends: Ints, room: int, scale: int, guess: int, dearest: int
) -> tuple[int, int]:
    """Solve the partition's multiple-choice relaxation by intersecting lines. Return a price and the gains' sum."""
    light_profit = light_weight = heavy_profit = 0
    heavy_weight, price, best, best_gain, least = -1, guess, 0, 0, 2**62
    for _ in range(_PRICE_STEPS):
        profit, weight = best_of_each(items, members, ends, scale, price)
        gain = scale * profit - price * weight
        if gain + price * room < least:
            best, best_gain, least = price, gain, gain + price * room
        if weight <= room:
            light_profit, light_weight = profit, weight
        else:
            heavy_profit, heavy_weight = profit, weight
        slope = (heavy_profit - light_profit) / (heavy_weight - light_weight) if heavy_weight >= 0 else 0.0
        following = int(min(max(slope * scale + 0.5, 0.0), float(dearest)))
        if following == price:
            break
        price = following
    return best, best_gain


@leaf
def split_cover(
    rows: BitRows, pool: Bits, gains: Ints, allowed: int, free: Bits, clique: Ints, out: Table
) -> tuple[int, int]:
    """Cover the gains of ``pool`` with weighted cliques, each as heavy as its poorest vertex still needs.

    Write a branch for each vertex that is not covered within ``allowed``: only those
    need branching. Return their number and the whole cover's weight.
    """
    total = count = 0
    for word in range(len(pool)):
        while pool[word]:
            size = _take_clique(rows, pool, word, free, clique, 0)
            least = gains[np.uint64(clique[0])]
            for i in range(1, size):
                least = min(least, gains[np.uint64(clique[np.uint64(i)])])
            total += least
            for i in range(size):
                vertex = np.uint64(clique[np.uint64(i)])
                gains[vertex] -= least
                covered = gains[vertex] == 0
                pool[vertex >> np.uint64(6)] ^= np.uint64(covered) << (vertex & np.uint64(63))
                out[np.uint64(count), VERTEX], out[np.uint64(count), GAIN] = vertex, total
                count += covered & (total > allowed)
    return count, total
