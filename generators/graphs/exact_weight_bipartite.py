"""Pferschy and Schauer 2009, Theorem 7: an independent set of an exact weight in a bipartite graph of degree up to 3.

Profits equal weights, which are from 1 to ``most``. So the optimum equals the capacity exactly if such a set exists.
That weight is the share ``target`` of the heavier ``side``, or of the heaviest independent set, the ``optimum``.
Only a weight below that optimum makes the capacity bind. The kind ``vertex-cover`` asks for the set's complement
under ``forcing`` (Pferschy and Schauer 2017, Theorem 18).
"""

from random import Random

import networkx as nx

from ..shape import Edges, Shape, choose, need


def build(
    n: int,
    random: Random,
    most: int = 1000,
    target: float = 1.05,
    share_of: str = "side",
    kind: str = "independent-set",
) -> Shape:
    need(1 <= most <= 10**9 and 0 <= target <= 2, "most must be from 1 to 10^9, and target from 0 to 2")
    need(share_of in ("side", "optimum"), "share_of must be side or optimum")
    choose(kind, ("independent-set", "vertex-cover"))
    left = range(n // 2)
    right = range(n // 2, n)
    edges = [pair for _ in range(3) for pair in zip(left, random.sample(right, len(left)), strict=True)]
    weights = [random.randint(1, most) for _ in range(n)]
    if share_of == "side":
        whole = max(sum(weights[: len(left)]), sum(weights[len(left) :]))
    else:
        whole = sum(weights) - _lightest_cover(edges, weights, len(left))
    wanted = int(target * whole)
    if kind == "vertex-cover":
        return Shape(edges, items=(weights, weights, max(sum(weights) - wanted, 0)), problem="forcing")
    return Shape(edges, items=(weights, weights, wanted))


def _lightest_cover(edges: Edges, weights: list[int], on_the_left: int) -> int:
    """Its weight, which is that of a maximum flow from the left side to the right."""
    network = nx.DiGraph(edges)
    network.add_nodes_from(("source", "sink"))
    for vertex, weight in enumerate(weights):
        network.add_edge(*(("source", vertex) if vertex < on_the_left else (vertex, "sink")), capacity=weight)
    return nx.maximum_flow_value(network, "source", "sink")
