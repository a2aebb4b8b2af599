"""All minimal separators and all potential maximal cliques (PMCs) of a connected graph."""

from ..runtime.errors import TooLarge
from .bitsets import members
from .blocks import Blocks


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


def connected_order(graph: Blocks) -> list[int]:
    """The vertices in an order of which every prefix is connected."""
    order = [next(members(graph.within))]
    seen = graph.within & -graph.within
    for vertex in order:
        order += members(graph.around[vertex] & graph.within & ~seen)
        seen |= graph.around[vertex]
    return order


def all_potential_maximal_cliques(graph: Blocks, separators: set[int]) -> list[int]:
    """Add one vertex at a time, as Bouchitte and Todinca (2002) do."""
    order = connected_order(graph)
    # Each minimal separator of G - a is S - a for one of G, so one pass down gives those of every prefix.
    prefixes = [(graph, separators)]
    for vertex in order[:0:-1]:
        larger, known = prefixes[-1]
        smaller = larger.restricted(larger.within ^ 1 << vertex)
        candidates = {separator & smaller.within for separator in known}
        prefixes.append(
            (smaller, {s for s, around in smaller.of(candidates) if sum(border == s for _, border in around) >= 2})
        )
    cliques = [1 << order[0]]
    (_, earlier) = prefixes.pop()
    for vertex in order[1:]:
        prefix, present = prefixes.pop()
        candidates = {*cliques, *(known | 1 << vertex for known in (*cliques, *present))}
        found = set(prefix.potential_maximal_cliques(candidates))
        for separator, blocks in prefix.of(s for s in present - earlier if not s >> vertex & 1):
            prefix.spend(40 * len(present))
            parts = {other & side for side, border in blocks if border == separator for other in present}
            found.update(prefix.potential_maximal_cliques(separator | part for part in parts))
        cliques = sorted(found)
        earlier = present
    return cliques
