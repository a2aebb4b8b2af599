"""Membership of each class, and not of the easier one, by NetworkX and the definitions."""

import networkx as nx
import pytest
from reference import claw_number, has_induced, independent_sets, is_prime, is_weakly_chordal

import graphsack
from graphsack.generators.generate import CLASSES
from graphsack.generators.items import FAMILIES


def samples(graph_class, n, count=4, **parameters):
    found = [graphsack.generate(graph_class, n, seed=seed, **parameters).to_networkx() for seed in range(count)]
    assert all(len(graph) == n for graph in found)
    return found


def has_treewidth_at_most(graph, k):
    """Search over the sets of eliminated vertices."""

    def degree(vertex, gone):
        return len(nx.node_boundary(graph, nx.node_connected_component(graph.subgraph(gone | {vertex}), vertex)))

    seen, stack = set(), [frozenset()]
    while stack and len(stack[-1]) < len(graph):
        gone = stack.pop()
        fresh = [gone | {v} for v in set(graph) - gone if gone | {v} not in seen and degree(v, gone) <= k]
        seen.update(fresh)
        stack += fresh
    return bool(stack)


def test_trees_are_trees():
    assert all(nx.is_tree(graph) for graph in samples("tree", 60))


def test_partial_k_trees_have_width_k_and_are_not_chordal():
    assert all(has_treewidth_at_most(graph, 3) for graph in samples("bounded-treewidth", 14, k=3))
    assert not all(has_treewidth_at_most(graph, 2) for graph in samples("bounded-treewidth", 11, k=3))
    assert not any(nx.is_chordal(graph) for graph in samples("bounded-treewidth", 60))


def test_chordal_graphs_are_not_interval_graphs():
    assert all(nx.is_chordal(graph) and not nx.is_at_free(graph) for graph in samples("chordal", 60))


def test_weakly_chordal_graphs_are_not_chordal():
    for graph in samples("weakly-chordal", 26):
        assert is_weakly_chordal(graph) and not nx.is_chordal(graph) and not nx.is_bipartite(graph)


@pytest.mark.parametrize("kind", ["delaunay", "thinned", "grid"])
def test_planar_graphs_are_not_chordal(kind):
    assert all(nx.is_planar(graph) and not nx.is_chordal(graph) for graph in samples("planar", 70, kind=kind))


@pytest.mark.parametrize("parameters", [{"prime": 8}, {"kind": "prime"}])
def test_p5_free_graphs_hold_five_cycles(parameters):
    for graph in samples("p5-free", 18, **parameters):
        assert not has_induced(graph, nx.path_graph(5)) and has_induced(graph, nx.cycle_graph(5))
        assert is_prime(graph) == ("kind" in parameters)


@pytest.mark.parametrize("kind", ["line", "circular"])
def test_claw_free_graphs_are_not_chordal(kind):
    assert all(claw_number(graph) == 2 and not nx.is_chordal(graph) for graph in samples("claw-free", 50, kind=kind))


def test_circular_graphs_are_not_line_graphs():
    with pytest.raises(nx.NetworkXError):
        nx.inverse_line_graph(samples("claw-free", 30, kind="circular")[0])


@pytest.mark.parametrize("graph_class", CLASSES)
def test_an_instance_depends_on_its_arguments_alone(graph_class):
    digests = [graphsack.generate(graph_class, 30, seed=seed).digest() for seed in (1, 2, 1)]
    assert digests[0] == digests[2] != digests[1]


@pytest.mark.parametrize("graph_class", CLASSES)
def test_every_small_size_works(graph_class):
    assert [graphsack.generate(graph_class, n).n for n in range(9)] == list(range(9))


def test_labels_are_shuffled():
    edges = graphsack.generate("planar", 100, kind="grid").edges
    assert len(set((edges[:, 1] - edges[:, 0]).tolist())) > 20


def test_both_the_graph_and_the_capacity_bind():
    instance = graphsack.generate("tree", 16, seed=3)
    graph = instance.to_networkx()
    heaviest = max(sum(graph.nodes[v]["weight"] for v in chosen) for chosen in independent_sets(graph))
    assert 0.4 * heaviest <= instance.capacity <= 0.5 * heaviest
    edgeless = graphsack.Instance.from_networkx(nx.create_empty_copy(graph))
    assert graphsack.solve(edgeless).value > graphsack.solve(instance).value


RULES = {
    "uncorrelated": lambda p, w: abs(p - w).max() > 500,
    "weak": lambda p, w: 50 < abs(p - w).max() <= 100,
    "strong": lambda p, w: (p == w + 100).all(),
    "subset-sum": lambda p, w: (p == w).all(),
    "unit": lambda p, w: (p == 1).all(),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_item_families_follow_their_rule(family):
    instance = graphsack.generate("tree", 300, family)
    assert RULES[family](instance.profits, instance.weights)
    assert min(instance.profits.min(), instance.weights.min()) >= 1
