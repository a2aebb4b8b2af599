"""Lists of undominated (weight, profit) pairs, ascending in both, and the two operations on them."""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import HUGE, Ints, Table, helper, leaf, stopped
from ..task.columns import PROFIT, WEIGHT

FULL = -1
_DENSE_SPAN = 2**23


class Sieve(NamedTuple):
    """A pair passes if it weighs at most ``room`` and scores at least ``floor`` at these rates."""

    profit_rate: int
    weight_rate: int
    floor: int
    room: int


@leaf
def merge(one: Table, two: Table, weight: int, profit: int, sieve: Sieve, out: Table) -> int:
    """Write the union of ``one`` and of ``two`` shifted by a pair. Return its size, or FULL."""
    if len(one) + len(two) >= len(out):
        return FULL
    profit_rate, weight_rate, floor, room = sieve
    i = j = size = 0
    best = -HUGE
    last = -HUGE
    while i < len(one) or j < len(two):
        if j == len(two) or (i < len(one) and one[i, WEIGHT] <= two[j, WEIGHT] + weight):
            w = one[i, WEIGHT]
            p = one[i, PROFIT]
            i += 1
        else:
            w = two[j, WEIGHT] + weight
            p = two[j, PROFIT] + profit
            j += 1
        if w > room:
            break
        if p > best and profit_rate * p - weight_rate * w >= floor:
            size -= w == last
            out[size, WEIGHT] = w
            out[size, PROFIT] = p
            size += 1
            best = p
            last = w
    return size


@helper
def product(
    small: Table, large: Table, sieve: Sieve, out: Table, spare: Table, work: int, flag: Ints
) -> tuple[int, int]:
    """Write the sums of a pair from each list. Return their number, or FULL, and the work that is left."""
    low = small[0, WEIGHT] + large[0, WEIGHT]
    span = min(small[-1, WEIGHT] + large[-1, WEIGHT], sieve.room) - low + 1
    sums = len(small) * len(large)
    if len(small) > 2 and 0 < span <= min(_DENSE_SPAN, 4 * sums, len(spare)):
        work -= (sums + span) // 4
        return (_dense_product(small, large, sieve, out, low, span, flag) if work >= 0 else FULL), work
    size = 0
    for i in range(len(small)):
        # The buffers alternate so that the last merge lands in ``out``.
        source, target = (spare, out) if (len(small) - i) % 2 else (out, spare)
        work -= size + len(large)
        if work < 0 or stopped(flag):
            return FULL, work
        size = merge(source[:size], large, small[i, WEIGHT], small[i, PROFIT], sieve, target)
        if size == FULL:
            break
    return size, work


@helper
def _dense_product(small: Table, large: Table, sieve: Sieve, out: Table, low: int, span: int, flag: Ints) -> int:
    """``product`` through an array with a slot for each of ``span`` weights from ``low``."""
    profit_rate, weight_rate, floor, _ = sieve
    best = np.full(span, -HUGE)
    end = len(large)
    for i in range(len(small)):
        if stopped(flag):
            return FULL
        shift = small[i, WEIGHT] - low
        profit = small[i, PROFIT]
        while end and large[end - 1, WEIGHT] + shift >= span:
            end -= 1
        for j in range(end):
            slot = np.uint64(large[j, WEIGHT] + shift)
            best[slot] = max(best[slot], large[j, PROFIT] + profit)
    size = 0
    top = -HUGE
    for slot_number in range(span):
        if best[slot_number] > top:
            top = best[slot_number]
            if profit_rate * top - weight_rate * (low + slot_number) >= floor:
                if size == len(out):
                    return FULL
                out[size, WEIGHT] = low + slot_number
                out[size, PROFIT] = top
                size += 1
    return size


@leaf
def best_sum(one: Table, two: Table, room: int) -> tuple[int, int, int]:
    """The highest profit of a pair from each list within ``room``, and their places."""
    best = -HUGE
    at_one = 0
    at_two = 0
    j = len(two) - 1
    for i in range(len(one)):
        while j >= 0 and one[i, WEIGHT] + two[j, WEIGHT] > room:
            j -= 1
        if j < 0:
            break
        if one[i, PROFIT] + two[j, PROFIT] > best:
            best = one[i, PROFIT] + two[j, PROFIT]
            at_one = i
            at_two = j
    return best, at_one, at_two


@leaf
def thin(pairs: Table, size: int, sieve: Sieve, out: Table) -> int:
    """Write the best-scoring pair of each of ``size`` equal runs. ``out`` may be ``pairs`` itself."""
    for run in range(size):
        pick = 0
        best = -HUGE
        for i in range(run * len(pairs) // size, (run + 1) * len(pairs) // size):
            score = sieve.profit_rate * pairs[i, PROFIT] - sieve.weight_rate * pairs[i, WEIGHT]
            if score > best:
                pick = i
                best = score
        out[run, WEIGHT], out[run, PROFIT] = pairs[pick, WEIGHT], pairs[pick, PROFIT]
    return size


@leaf
def _clusters(pairs: Table, width: int) -> int:
    """The number of runs, if each takes the pairs within ``width`` of its first one's weight."""
    count = 0
    end = -HUGE
    for i in range(len(pairs)):
        if pairs[i, WEIGHT] > end:
            count = count + 1
            end = pairs[i, WEIGHT] + width
    return count


@leaf
def thin_by_weight(pairs: Table, size: int, sieve: Sieve) -> int:
    """Keep at most ``size`` pairs in place: of each run of close weights the first, the best-scoring and the last.

    So every cluster of weights survives, however many pairs the others hold. ``size`` must be at least 3.
    """
    width = (pairs[-1, WEIGHT] - pairs[0, WEIGHT]) // (size // 3)
    while width and 3 * _clusters(pairs, width // 4) <= size:
        width //= 4
    kept = first = 0
    while first < len(pairs):
        last = first
        pick = first
        best = -HUGE
        while last < len(pairs) and pairs[last, WEIGHT] <= pairs[first, WEIGHT] + width:
            score = sieve.profit_rate * pairs[last, PROFIT] - sieve.weight_rate * pairs[last, WEIGHT]
            pick = last if score > best else pick
            best = max(score, best)
            last = last + 1
        written = -1
        for i in (first, pick, last - 1):
            if i > written:
                pairs[kept, WEIGHT], pairs[kept, PROFIT] = pairs[i, WEIGHT], pairs[i, PROFIT]
                kept = kept + 1
                written = i
        first = last
    return kept


@leaf
def lighter_than(pairs: Table, weight: int) -> int:
    """How many pairs of a list weigh less than ``weight``."""
    low = 0
    high = len(pairs)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if pairs[middle, WEIGHT] < weight else (low, middle)
    return low


@leaf
def holds(pairs: Table, weight: int, profit: int) -> bool:
    """Whether the list has exactly this pair."""
    place = lighter_than(pairs, weight)
    return place < len(pairs) and pairs[place, WEIGHT] == weight and pairs[place, PROFIT] == profit
