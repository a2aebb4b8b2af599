"""Graphs on which the first step of the P5-free family is not enough."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from commands import CASES
from reference import optimum

import graphsack
from graphsack.problems.edges import tidy_edges
from graphsack.structure import p5_family

KNOWN = graphsack.read(CASES / "conflict-p5-free-needs-separators.json")


def by_first_step(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(p5_family, "cliques_within", lambda graph, separators: [])
        return graphsack.solve(instance, "p5-free").value


def relatives(seed):
    """A random walk from the known graph, over those that are P5-free and mislead the first step."""
    random, instance = Random(seed), KNOWN
    for step in range(400):
        graph = instance.to_networkx()
        if step % 100 == 0:
            model = random.randrange(new := len(graph))
            graph.add_node(new, profit=0, weight=1)
            graph.add_edges_from((new, other) for other in [model, *graph[model]])
        edge = tuple(sorted(random.sample(list(graph), 2)))
        changed = graphsack.Instance.from_networkx(graph)
        pairs = set(map(tuple, changed.edges.tolist())) ^ ({edge} if step % 100 else set())
        changed = replace(changed, edges=tidy_edges(list(pairs), changed.n))
        try:
            if by_first_step(changed) < graphsack.solve(changed, "treewidth").value:
                yield (instance := changed)
        except graphsack.NotApplicable:
            continue


def test_the_known_graph_needs_the_later_steps_in_some_order_of_its_vertices():
    """The order decides which triangulations the first step picks."""
    graph = KNOWN.to_networkx()
    first_values = set()
    for seed in range(30):
        shuffled = nx.Graph(**graph.graph)
        shuffled.add_nodes_from(Random(seed).sample(list(graph.nodes(data=True)), len(graph)))
        shuffled.add_edges_from(graph.edges)
        instance = graphsack.Instance.from_networkx(shuffled)
        first_values.add(by_first_step(instance))
        assert graphsack.solve(instance, "p5-free").value == 5
    assert min(first_values) < 5


@pytest.mark.parametrize("seed", range(3))
def test_so_do_graphs_like_it(seed):
    found = list(relatives(seed))
    assert len({nx.weisfeiler_lehman_graph_hash(instance.to_networkx(), node_attr="profit") for instance in found}) >= 5
    for instance in found:
        assert graphsack.solve(instance, "p5-free").value == optimum(instance.to_networkx())
