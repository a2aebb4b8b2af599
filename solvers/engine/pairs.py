"""Lists of undominated (weight, profit) pairs, ascending in both, and the two operations on them.

A *sieve* is the tuple (profit rate, weight rate, least score, most weight) that a pair must pass.
"""

import numpy as np

from ...structure.jit import HUGE, Ints, Table, helper, leaf, stopped

Sieve = tuple[int, int, int, int]
FULL = -1
_DENSE_SPAN = 2**23


@leaf
def merge(one: Table, two: Table, weight: int, profit: int, sieve: Sieve, out: Table) -> int:
    """Write the union of ``one`` and of ``two`` shifted by a pair. Return its size, or FULL."""
    if len(one) + len(two) >= len(out):
        return FULL
    profit_rate, weight_rate, floor, room = sieve
    i = j = size = 0
    best, last = -HUGE, -HUGE
    while i < len(one) or j < len(two):
        if j == len(two) or (i < len(one) and one[i, 0] <= two[j, 0] + weight):
            w, p = one[i, 0], one[i, 1]
            i += 1
        else:
            w, p = two[j, 0] + weight, two[j, 1] + profit
            j += 1
        if w > room:
            break
        if p > best and profit_rate * p - weight_rate * w >= floor:
            size -= w == last
            out[size, 0], out[size, 1] = w, p
            size += 1
            best, last = p, w
    return size


@helper
def product(
    small: Table, large: Table, sieve: Sieve, out: Table, spare: Table, work: int, flag: Ints
) -> tuple[int, int]:
    """Write the sums of a pair from each list. Return their number, or FULL, and the work that is left."""
    low = small[0, 0] + large[0, 0]
    span = min(small[-1, 0] + large[-1, 0], sieve[3]) - low + 1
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
        size = merge(source[:size], large, small[i, 0], small[i, 1], sieve, target)
        if size == FULL:
            break
    return size, work


@helper
def _dense_product(small: Table, large: Table, sieve: Sieve, out: Table, low: int, span: int, flag: Ints) -> int:
    profit_rate, weight_rate, floor, _ = sieve
    best = np.full(span, -HUGE)
    end = len(large)
    for i in range(len(small)):
        if stopped(flag):
            return FULL
        shift, profit = small[i, 0] - low, small[i, 1]
        while end and large[end - 1, 0] + shift >= span:
            end -= 1
        for j in range(end):
            slot = np.uint64(large[j, 0] + shift)
            best[slot] = max(best[slot], large[j, 1] + profit)
    size, top = 0, -HUGE
    for slot_number in range(span):
        if best[slot_number] > top:
            top = best[slot_number]
            if profit_rate * top - weight_rate * (low + slot_number) >= floor:
                if size == len(out):
                    return FULL
                out[size, 0], out[size, 1] = low + slot_number, top
                size += 1
    return size


@leaf
def best_sum(one: Table, two: Table, room: int) -> tuple[int, int, int]:
    """The highest profit of a pair from each list within ``room``, and their places."""
    best, at_one, at_two = -HUGE, 0, 0
    j = len(two) - 1
    for i in range(len(one)):
        while j >= 0 and one[i, 0] + two[j, 0] > room:
            j -= 1
        if j < 0:
            break
        if one[i, 1] + two[j, 1] > best:
            best, at_one, at_two = one[i, 1] + two[j, 1], i, j
    return best, at_one, at_two


@leaf
def thin(pairs: Table, size: int, sieve: Sieve, out: Table) -> int:
    """Write the best-scoring pair of each of ``size`` equal runs. ``out`` may be ``pairs`` itself."""
    for run in range(size):
        pick, best = 0, -HUGE
        for i in range(run * len(pairs) // size, (run + 1) * len(pairs) // size):
            score = sieve[0] * pairs[i, 1] - sieve[1] * pairs[i, 0]
            if score > best:
                pick, best = i, score
        out[run, 0], out[run, 1] = pairs[pick, 0], pairs[pick, 1]
    return size


@leaf
def lighter_than(pairs: Table, weight: int) -> int:
    """How many pairs of a list weigh less than ``weight``."""
    low, high = 0, len(pairs)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if pairs[middle, 0] < weight else (low, middle)
    return low


@leaf
def holds(pairs: Table, weight: int, profit: int) -> bool:
    place = lighter_than(pairs, weight)
    return place < len(pairs) and pairs[place, 0] == weight and pairs[place, 1] == profit
