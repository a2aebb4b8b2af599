"""The walk of local search for small sets in dense graphs.

There most vertices are *crowded*, with three chosen neighbours or more, and a move at them is seldom made. So this
walk passes them over. It counts each vertex's chosen neighbours in binary, with a bitset for each digit, so a
move costs a few vector instructions instead of a step for each neighbour.
"""

import numpy as np

from ...runtime.jit import BitRows, Bits, Floats, Ints, Mask, Table, kernel, leaf, lowest_bit, scramble, stopped, wide
from ...structure.bitsets import bit
from ..task.columns import PROFIT, WEIGHT
from .priced_moves import next_random
from .threshold import Aim, accepts, first_pricing, next_pricing

_WORDS, _DIGITS = 64, 8  # fixed, so that the compiler can vectorise the counting
MOST_VERTICES = 64 * _WORDS
MOST_CHOSEN = 2**_DIGITS - 1
# Where the sets start in a state, after the digits.
_CROWDED, _CHOSEN = _DIGITS * _WORDS, (_DIGITS + 1) * _WORDS
_DRAWS = 128  # at a time, which spares a branch for each
_SWEEP, _CYCLE = 256, 512  # moves tried, and sweeps
_HOT = 0.24
_COLD = 0.16
_STIFFNESS = 0.4


@leaf
def _toggle(rows: BitRows, state: Bits, vertex: int) -> None:
    """Add or drop a vertex."""
    state[_CHOSEN + (vertex >> 6)] ^= bit(vertex)
    down = np.uint64(0) if state[_CHOSEN + (vertex >> 6)] & bit(vertex) else ~np.uint64(0)
    row = rows[vertex]
    for word in range(len(row)):
        carry = row[word]
        crowded = np.uint64(0)
        for digit in range(_DIGITS):
            old = state[np.uint64(digit * _WORDS + word)]
            state[np.uint64(digit * _WORDS + word)] = old ^ carry
            crowded |= old ^ carry if digit > 1 else np.uint64(0)
            carry &= old ^ down
        state[np.uint64(_CROWDED + word)] = crowded | state[np.uint64(word)] & state[np.uint64(_WORDS + word)]


@leaf
def _chosen_neighbours(rows: BitRows, state: Bits, vertex: int) -> tuple[int, int]:
    """Of a vertex with two at most; -1 for each that it lacks."""
    row = rows[vertex]
    words = np.uint64(0)
    for word in range(len(row)):
        words |= np.uint64(row[word] & state[np.uint64(_CHOSEN + word)] != 0) << np.uint64(word)
    if not words:
        return -1, -1
    word = lowest_bit(words)
    later = words & (words - np.uint64(1))
    found = row[np.uint64(word)] & state[np.uint64(_CHOSEN + word)]
    first = 64 * word + lowest_bit(found)
    last = lowest_bit(later) if later else word
    found = row[np.uint64(last)] & state[np.uint64(_CHOSEN + last)] & ~(bit(first) * np.uint64(last == word))
    return first, 64 * last + lowest_bit(found) if found else -1


@leaf
def _draw(state: Bits, n: int, seed: np.uint64, out: Ints) -> int:
    """Write those of ``len(out)`` random vertices that are not crowded, and return their number."""
    count = 0
    for _ in range(len(out)):
        seed = next_random(seed)
        vertex = out[np.uint64(count)] = wide((seed >> np.uint64(32)) * np.uint64(n) >> np.uint64(32))
        count += state[np.uint64(_CROWDED + (vertex >> 6))] & bit(vertex) == 0
    return count


@kernel
def swap_walk(
    rows: BitRows, items: Table, aim: Aim, quantiles: Floats, best: Mask, shown: Ints, flag: Ints
) -> tuple[int, int]:
    """Walk from the set in ``best``, and replace it by the best feasible one. Return its profit and the moves tried."""
    n = len(items)
    (capacity, record, bound, iterations, seed) = aim
    state = np.zeros(_CHOSEN + _WORDS, np.uint64)
    profit = 0
    weight = 0
    count = 0
    for vertex in range(n):
        if best[vertex]:
            _toggle(rows, state, vertex)
            profit = profit + items[vertex, PROFIT]
            weight = weight + items[vertex, WEIGHT]
            count = count + 1
    pricing = first_pricing(items, capacity, profit, weight, count)
    moves = 0
    random = np.uint64(scramble(seed))
    drawn = np.empty(_DRAWS, np.int64)
    waiting = 0
    while moves < iterations and record < bound and not stopped(flag):
        warmth = _HOT + (_COLD - _HOT) * (moves // _SWEEP % _CYCLE) / _CYCLE
        pricing = next_pricing(pricing, capacity, profit, weight, count, warmth, _STIFFNESS)
        for _ in range(min(_SWEEP, iterations - moves)):
            while not waiting:
                random = next_random(random)
                waiting = _draw(state, n, np.uint64(scramble(wide(random))), drawn)
            waiting, vertex, random = waiting - 1, drawn[np.uint64(waiting - 1)], next_random(random)
            if state[np.uint64(_CROWDED + (vertex >> 6))] & bit(vertex):
                continue
            sign = -1 if state[np.uint64(_CHOSEN + (vertex >> 6))] & bit(vertex) else 1
            gained = sign * items[np.uint64(vertex), PROFIT]
            added = sign * items[np.uint64(vertex), WEIGHT]
            ousted = _chosen_neighbours(rows, state, vertex) if sign > 0 else (-1, -1)
            for other in ousted:
                real = other >= 0
                place = np.uint64(max(other, 0))
                sign = sign - real
                gained = gained - items[place, PROFIT] * real
                added = added - items[place, WEIGHT] * real
            is_record = profit + gained > record and weight + added <= capacity
            wanted = is_record or accepts(pricing, weight - capacity, gained, added, quantiles, random)
            if count + sign > MOST_CHOSEN or not wanted:
                continue
            for other in ousted:
                if other >= 0:
                    _toggle(rows, state, other)
            _toggle(rows, state, vertex)
            profit = profit + gained
            weight = weight + added
            count = count + sign
            if is_record:
                record = profit
                for member in range(n):
                    best[member] = state[_CHOSEN + (member >> 6)] & bit(member) != 0
        moves = moves + min(_SWEEP, iterations - moves)
        shown[0] = record
    return record, moves
