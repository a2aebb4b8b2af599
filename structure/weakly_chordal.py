"""Recognition of weakly chordal graphs, by the test of Berry, Bordat and Heggernes (2000)."""

from .bitsets import components
from .blocks import Blocks


def is_weakly_chordal(graph: Blocks, edges: list[list[int]]) -> bool:
    """In each minimal separator next to an edge, one end of the edge must see all of each co-component."""
    around = graph.around
    apart = [graph.within & ~neighbours for neighbours in around]
    for (u, v), (_, blocks) in zip(edges, graph.of(around[u] | around[v] for u, v in edges), strict=True):
        for border in {border for _, border in blocks if border & apart[u] and border & apart[v]}:
            if any(part & apart[u] and part & apart[v] for part, _ in components(apart, border)):
                return False
    return True
