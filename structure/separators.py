"""All minimal separators and all potential maximal cliques (PMCs) of a connected graph."""

import numpy as np

from ..runtime.errors import TooLarge
from ..runtime.jit import BitRows, kernel
from .bitsets import covers, distinct, holds, members, to_rows, with_room
from .blocks import Blocks
from .prefixes import (
    Prefixes,
    beside,
    first_clique,
    gather,
    grown,
    in_batches,
    merge,
    prefixes_of,
    with_last_vertex,
    write_dated,
)


def minimal_separators(graph: Blocks, limit: int) -> set[int]:
    """Close the neighbourhoods under S -> S + N(x), as Berry, Bordat and Cogis (2000) do."""
    found: set[int] = set()
    fresh = [graph.around[vertex] | 1 << vertex for vertex in members(graph.within)]
    queue: list[int] = []
    while fresh:
        queue += (new := graph.borders(fresh) - found)
        found |= new
        if len(found) > limit:
            raise TooLarge(f"the graph has more than {limit:,} minimal separators, which is the limit")
        fresh = list({separator | graph.around[x] for separator in queue[-100:] for x in members(separator)})
        del queue[-100:]
    return found


def all_potential_maximal_cliques(graph: Blocks, separators: set[int]) -> list[int]:
    """Each is born as a separator with the new vertex, or as a new separator with a part of one that crosses it.

    Each minimal separator of a prefix is what the prefix has of one of the whole graph.
    """
    prefixes = prefixes_of(graph)
    rows = to_rows(separators, graph.rows.shape[1])
    cliques = grown(graph, prefixes, first_clique(prefixes))
    new = []
    for batch in in_batches(graph, rows, 4 * prefixes.within.size):
        filled, first_filled = _newly_full(prefixes, batch)
        cliques |= grown(graph, prefixes, with_last_vertex(prefixes, filled))
        new.append(first_filled)
    for batch in (
        in_batches(graph, distinct(np.concatenate(new)), 4 * (rows.size + prefixes.within.size)) if new else ()
    ):
        graph.budget.check()
        cliques |= grown(graph, prefixes, beside(prefixes, batch, rows, False))
    return sorted(cliques)


@kernel
def _newly_full(prefixes: Prefixes, separators: BitRows) -> tuple[BitRows, BitRows]:
    """The separators, dated wherever the new vertex makes a further component full, and where that is the second."""
    rows, order, withins = prefixes
    words = rows.shape[1]
    reaches = np.empty((len(order) + 1, words), np.uint64)
    further = np.empty((16, words + 1), np.uint64)
    second = np.empty((16, words + 1), np.uint64)
    size = seconds = 0
    for separator in separators:
        further = with_room(further, size + len(order))
        second = with_room(second, seconds + len(order))
        count = 0
        for place, vertex in enumerate(order):
            if holds(separator, vertex):
                continue
            within = withins[place]
            gather(rows, reaches, count, vertex)
            is_new = covers(reaches[count], separator, within)
            full = 0
            for component in range(count * is_new):
                if covers(reaches[component], separator, within):
                    full += 1
                    is_new = is_new and not holds(reaches[component], vertex)
            if is_new and full:
                write_dated(further[size], separator, within, place)
                write_dated(second[seconds], separator, within, place)
                size += 1
                seconds += full == 1
            count = merge(reaches, count, vertex)
    return further[:size], second[:seconds]
