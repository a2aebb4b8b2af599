"""Whether a small graph belongs to a generator's class. A class without an entry has no recogniser."""

import inspect
from collections.abc import Callable
from itertools import combinations
from typing import Any

from ..problems.edges import HEAD, TAIL
from ..runtime.budget import Budget
from ..structure.blocks import Blocks
from ..structure.chordal import perfect_elimination
from ..structure.elimination import eliminations
from ..structure.forests import is_cycle, is_forest
from ..structure.graph import Graph, breadth_first
from ..structure.induced_paths import induced_p5
from ..structure.intervals import interval_model
from ..structure.planar import is_planar
from ..structure.weakly_chordal import is_weakly_chordal
from .generate import builder


def _is_forest(graph: Graph) -> bool:
    return is_forest(graph, breadth_first(graph))


def _is_chordal(graph: Graph) -> bool:
    return perfect_elimination(graph) is not None


def _is_bipartite(graph: Graph) -> bool:
    sides = breadth_first(graph).depth[graph.edges()] % 2
    return bool((sides[:, TAIL] != sides[:, HEAD]).all())


def _neighbours(graph: Graph) -> list[set[int]]:
    return [set(graph.around(vertex).tolist()) for vertex in range(graph.n)]


def _is_star_free(graph: Graph, d: int) -> bool:
    """No vertex has d + 1 independent neighbours."""
    around = _neighbours(graph)

    def has_independent(vertices: set[int], count: int) -> bool:
        later = ({other for other in vertices - around[vertex] if other > vertex} for vertex in vertices)
        return count == 0 or any(has_independent(rest, count - 1) for rest in later)

    return not any(has_independent(neighbours, d + 1) for neighbours in around)


def _is_cograph(graph: Graph) -> bool:
    """No edge is the middle of an induced path of four vertices."""
    around = _neighbours(graph)
    middles = ((u, v) for u, v in combinations(range(graph.n), 2) if v in around[u])
    return all(around[v] - around[u] - {u} <= around[end] for u, v in middles for end in around[u] - around[v] - {v})


def _has_width(graph: Graph, k: int) -> bool:
    """By a greedy elimination, so it may refuse a graph of the class, and never accepts another."""
    elimination = next(eliminations(graph, Budget()))[1]
    return elimination is not None and elimination.width <= k


def _is_p5_free(graph: Graph) -> bool:
    blocks = Blocks(graph, Budget())
    return not len(induced_p5(blocks.rows, blocks.budget.flag))


# Each takes a graph, and those of the class's parameters that define it.
_RECOGNISERS: dict[str, Callable[..., bool]] = {
    "tree": lambda graph: graph.m == graph.n - 1 and _is_forest(graph),
    "forest": _is_forest,
    "cycle": is_cycle,
    "interval": lambda graph: _is_chordal(graph) and interval_model(graph) is not None,
    "chordal": _is_chordal,
    "weakly-chordal": lambda graph: is_weakly_chordal(Blocks(graph, Budget()), graph.edges().tolist()),
    "bounded-treewidth": _has_width,
    "series-parallel": lambda graph: _has_width(graph, 2),
    "planar": is_planar,
    "bipartite": _is_bipartite,
    "cograph": _is_cograph,
    "p5-free": _is_p5_free,
    "claw-free": lambda graph: _is_star_free(graph, 2),
    "star-free": _is_star_free,
    "random": lambda graph: True,
    "hubs": lambda graph: True,
    "regular": lambda graph: len({degree for _, degree in graph.degree if degree}) <= 1,
}


def recogniser(graph_class: str, parameters: dict[str, Any]) -> Callable[[Graph], bool] | None:
    if (accepts := _RECOGNISERS.get(graph_class)) is None:
        return None
    declared = inspect.signature(builder(graph_class)).parameters
    defining = list(inspect.signature(accepts).parameters)[1:]
    values = [parameters.get(name, declared[name].default) for name in defining]
    return lambda graph: bool(accepts(graph, *values))
