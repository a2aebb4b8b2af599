"""Upper bounds from cliques, on bitsets: an independent set takes at most one vertex of each.

Weight is priced out at ``price / scale``, which leaves each vertex the *gain* ``scale * profit - price * weight``.
Any price gives a valid bound, so floats choose it and integers use it. A *cover* gives cliques *shares*, such that
those of each vertex add up to its gain. No independent set then gains more than all the shares.

Sets are ``len(span)`` words, and a table of sets is flat. Where ``span`` is a tuple, the compiler knows that length.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...runtime.jit import Bits, Ints, helper, kernel, leaf, lowest_bit, popcount
from ...structure.bitsets import bit

_MOST_FAILURES = 2  # the later vertices are richer, and seldom absorbed then
_SECTIONS = 16
_GOLDEN = 0.382
_PRICE_STEP = 0.6
_MOST_STRETCH = 3.0


class Subgraph(NamedTuple):
    rows: Bits  # the neighbours of each vertex
    profits: Ints
    weights: Ints


class CoverSpace(NamedTuple):
    """Room for one cover."""

    gains: Ints
    needs: Ints  # what the cover still lacks of each gain
    gaining: Bits  # the vertices with a gain
    pool: Bits  # those of them that are not covered
    free: Bits
    members: Ints
    cliques: Bits
    shares: Ints
    survivors: Bits  # of the cliques that a vertex leaves two members at most
    owners: Ints  # those cliques
    units: Ints  # the places among them of those with one member at most
    saved: Ints  # their shares


@helper
def cover_space(n: int, words: int) -> CoverSpace:
    """For up to n vertices."""
    ints = np.empty((7, n + 1), np.int64)
    sets = np.empty((3, words), np.uint64)
    tables = np.empty((2, (n + 1) * words), np.uint64)
    return CoverSpace(
        ints[0], ints[1], sets[0], sets[1], sets[2], ints[2], tables[0], ints[3], tables[1], ints[4], ints[5], ints[6]
    )


@leaf
def at(index: int) -> Any:
    """An index that is known not to be negative, which spares a test."""
    return np.uint64(index)


@leaf
def price_out(span: Any, graph: Subgraph, mine: Bits, room: int, scale: int, price: int, space: CoverSpace) -> int:
    """Drop the vertices of ``mine`` that do not fit, and put those with a gain in the pool. Count the rest."""
    count = 0
    gains = space.gains
    needs = space.needs
    for word in range(len(span)):
        rest = mine[word]
        fitting = np.uint64(0)
        gaining = np.uint64(0)
        while rest:
            vertex = at(64 * word + lowest_bit(rest))
            others = rest & (rest - np.uint64(1))
            gain = gains[vertex] = needs[vertex] = scale * graph.profits[vertex] - price * graph.weights[vertex]
            fitting |= (rest ^ others) * np.uint64(graph.weights[vertex] <= room)
            gaining |= (rest ^ others) * np.uint64(gain > 0)
            rest = others
        mine[word], count = fitting, count + popcount(fitting)
        space.gaining[word] = space.pool[word] = gaining & fitting
    return count


@leaf
def cover(span: Any, rows: Bits, allowed: int, space: CoverSpace) -> tuple[int, int]:
    """Cover the pool, lowest vertices first, with shares of ``allowed`` at most. What is not covered stays in it.

    Each clique is maximal, and its share is what its poorest vertex needs. Returns their number and the total.
    """
    words = len(span)
    pool = space.pool
    free = space.free
    members = space.members
    needs = space.needs
    total = count = 0
    for first in range(words):
        while pool[first] and total < allowed:
            size = 0
            share = allowed - total
            for word in range(words):
                free[word] = pool[word]
            for word in range(words):
                rest = free[word]
                own = np.uint64(0)
                while rest:
                    vertex = 64 * word + lowest_bit(rest)
                    own |= rest & ~(rest - np.uint64(1))
                    members[at(size)], size, share = vertex, size + 1, min(share, needs[at(vertex)])
                    rest &= rows[at(vertex * words + word)]
                    for later in range(word + 1, words):
                        free[at(later)] &= rows[at(vertex * words + later)]
                space.cliques[at(count * words + word)] = own
            for i in range(size):
                vertex = members[at(i)]
                needs[at(vertex)] -= share
                pool[at(vertex >> 6) if words > 1 else at(0)] ^= bit(vertex) * np.uint64(needs[at(vertex)] == 0)
            space.shares[at(count)], count, total = share, count + 1, total + share
    return count, total


@leaf
def absorb(span: Any, rows: Bits, count: int, space: CoverSpace) -> None:
    """Take vertices out of the pool without raising the cover's total, as MaxSAT solvers reason.

    If no independent set meets all of a vertex and two cliques, a part of their shares can cover the vertex too. That
    part then no longer covers the others in the pool.
    """
    failures = 0
    for word in range(len(span)):
        rest = space.pool[word]
        while rest and failures < _MOST_FAILURES:
            vertex = 64 * word + lowest_bit(rest)
            rest = rest & (rest - np.uint64(1))
            if _is_absorbed(span, rows, count, vertex, space):
                space.pool[word] ^= bit(vertex)
            else:
                failures += 1


@leaf
def _is_absorbed(span: Any, rows: Bits, count: int, vertex: int, space: CoverSpace) -> bool:
    """Whether the cliques have enough to spare for it. If not, their shares stay as they were."""
    words = len(span)
    free = space.free
    shares = space.shares
    survivors = space.survivors
    owners = space.owners
    for word in range(words):
        free[word] = space.gaining[word] & ~space.pool[word] & ~rows[at(vertex * words + word)]
    need = space.gains[at(vertex)]
    small = 0
    units = 0
    for clique in range(count):
        size = 0
        share = shares[at(clique)]
        for word in range(words):
            left = survivors[at(small * words + word)] = space.cliques[at(clique * words + word)] & free[word]
            size += popcount(left)
        holds_it = space.cliques[at(clique * words + (vertex >> 6))] & bit(vertex) != 0
        usable = (share > 0) & (not holds_it)
        need = need - share * holds_it
        owners[at(small)], space.saved[at(small)], space.units[at(units)] = clique, share, small
        units = units + (usable & (size <= 1))
        small = small + (usable & (size <= 2))
    for unit in space.units[:units]:
        own = at(owners[at(unit)])
        forced = -1
        for word in range(words):
            left = survivors[at(unit * words + word)]
            forced = 64 * word + lowest_bit(left) if left else forced
        for other in range(small if forced >= 0 else 0):
            left = np.uint64(0)
            for word in range(words):
                left |= survivors[at(other * words + word)] & ~rows[at(forced * words + word)]
            if not left:
                part = min(need, shares[own], shares[at(owners[at(other)])])
                shares[own] -= part
                shares[at(owners[at(other)])] -= part
                need -= part
        if forced < 0:
            part = min(need, shares[own])
            shares[own], need = shares[own] - part, need - part
        if need == 0:
            return True
    for i in range(small):
        shares[at(owners[at(i)])] = space.saved[at(i)]
    return False


@leaf
def better_price(span: Any, graph: Subgraph, room: int, price: int, allowed: int, space: CoverSpace) -> float:
    """A step towards the price at which a set of the allowed gain would just fill the room.

    Its weight is estimated from the vertices with a gain, of which the rich are likelier. That is steadier than the
    slope of a cover, which on a large set also promises far more weight than any independent set has.
    """
    weight = gain = 1e-30
    for word in range(len(span)):
        rest = space.gaining[word]
        while rest:
            vertex = at(64 * word + lowest_bit(rest))
            rest = rest & (rest - np.uint64(1))
            likelihood = math.sqrt(space.gains[vertex])
            weight = weight + likelihood * graph.weights[vertex]
            gain = gain + likelihood * space.gains[vertex]
    stretch = min(max(room * gain / (weight * (allowed + 1)), 1 / _MOST_STRETCH), _MOST_STRETCH)
    return max(price + _PRICE_STEP * (1 - stretch) * (allowed + 1) / max(room, 1), 0.0)


@kernel
def cover_bound(graph: Subgraph, among: Bits, capacity: int, scale: int, highest_price: int) -> int:
    """The least bound of a whole cover, by golden sections over the prices up to ``highest_price``."""
    space = cover_space(len(graph.profits), len(among))
    low = 0.0
    high = float(highest_price)
    best = 0.0
    least = 2**62
    for step in range(_SECTIONS):
        side = high if high - best > best - low else low
        price = best + _GOLDEN * (side - best) * (step > 0)
        price_out(among, graph, among, capacity, scale, int(price), space)
        bound = cover(among, graph.rows, 2**62, space)[1] + int(price) * capacity
        worse = best if bound < least else price
        if bound < least:
            best = price
            least = bound
        low, high = (worse, high) if worse < best else (low, worse) if worse > best else (low, high)
    return least // scale
