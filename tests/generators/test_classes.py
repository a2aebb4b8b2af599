"""Membership of each class, and not of the easier one, by NetworkX and the definitions."""

import networkx as nx
import numpy as np
import pytest
from reference import claw_number, has_hole, has_induced, independent_sets, is_interval, is_prime, is_weakly_chordal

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
    "inverse-strong": lambda p, w: (w == p + 100).all(),
    "almost-strong": lambda p, w: abs(p - w - 100).max() == 2,
    "similar-weights": lambda p, w: 100_000 <= w.min() < w.max() <= 100_100,
    "spanner-uncorrelated": lambda p, w: len(set((p / w).round(9))) == 2,
    "spanner-weak": lambda p, w: len(set((p / w).round(9))) == 2 and abs(p - w).max() <= 210,
    "spanner-strong": lambda p, w: len(set((p / w).round(9))) == 2 and ((p - w) % 20 == 0).all(),
    "multiple-strong": lambda p, w: (p - w == 200 + 100 * (w % 6 == 0)).all(),
    "profit-ceiling": lambda p, w: ((p % 3 == 0) & (p >= w) & (p < w + 3)).all(),
    "circle": lambda p, w: (abs(((1.5 * p) ** 2 + (w - 2000) ** 2) ** 0.5 - 2000) < 2).all(),
    "unit": lambda p, w: (p == 1).all(),
    "noisy-powers": lambda p, w: set(w - 1) == {0, 1, 3, 7, 15, 31, 62, 125, 250, 500} and (p == w).all(),
}


def test_noisy_powers_lie_just_above_the_halvings_of_the_capacity():
    instance = graphsack.generate("tree", 300, "noisy-powers", max_weight=10**7)
    centres = np.array([0, *(10**7 // 2**power + 1000 for power in range(9, 0, -1))])
    own_centres = centres[np.searchsorted(centres, instance.weights) - 1]
    noise = np.array([instance.profits, instance.weights]) - own_centres
    assert (instance.capacity, noise.min(), noise.max()) == (10**7, 1, 300)
    assert set(own_centres) == set(centres) and (instance.profits != instance.weights).any()


@pytest.mark.parametrize("family", FAMILIES)
def test_item_families_follow_their_rule(family):
    instance = graphsack.generate("tree", 300, family)
    assert RULES[family](instance.profits, instance.weights)
    assert min(instance.profits.min(), instance.weights.min()) >= 1


CO_CHAIR = nx.Graph(["ab", "ac", "bc", "bd", "cd", "de"])
FORBIDDEN = {
    "diamond-free": nx.diamond_graph(),
    "co-chair-free": CO_CHAIR,
    "paraglider-free": nx.Graph([*CO_CHAIR.edges, "ae"]),
}


@pytest.mark.parametrize("kind", FORBIDDEN)
def test_glued_graphs_are_in_their_hole_free_class(kind):
    found = samples("glued", 24, 6, kind=kind, atom=9)
    assert not any(has_hole(graph) or has_induced(graph, FORBIDDEN[kind]) for graph in found)
    assert not all(is_weakly_chordal(graph) for graph in found)
    assert kind == "diamond-free" or any(has_induced(graph, nx.diamond_graph()) for graph in found)


@pytest.mark.parametrize(
    ("graph_class", "n", "holds"),
    [
        ("forest", 80, lambda graph: nx.is_forest(graph) and not nx.is_connected(graph)),
        ("cycle", 20, lambda graph: nx.is_isomorphic(graph, nx.cycle_graph(20))),
        ("interval", 40, lambda graph: is_interval(graph) and claw_number(graph) > 2),
        ("series-parallel", 40, lambda graph: has_treewidth_at_most(graph, 2) and not nx.is_chordal(graph)),
        ("cograph", 16, lambda graph: not has_induced(graph, nx.path_graph(4))),
        ("unit-disk", 150, lambda graph: claw_number(graph) <= 5 and not nx.is_chordal(graph)),
        ("torus", 25, lambda graph: nx.is_isomorphic(graph, nx.grid_2d_graph(5, 5, periodic=True))),
        ("bipartite", 50, lambda graph: nx.is_bipartite(graph) and not nx.is_forest(graph)),
        ("star-free", 60, lambda graph: claw_number(graph) == 3),
        ("glued", 60, lambda graph: not is_prime(graph) and not nx.is_chordal(graph)),
        ("random", 41, lambda graph: len(graph.edges) == 82),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_members_of_the_other_classes(graph_class, n, holds):
    assert all(holds(graph) for graph in samples(graph_class, n))


@pytest.mark.parametrize(("solver", "factor"), [("mbf", 4), ("ratio-greedy", 400)])
def test_the_worst_cases_are_tight(solver, factor):
    instance = graphsack.generate(f"{solver}-worst", 23, d=4)
    assert graphsack.solve(instance).value == factor * graphsack.solve(instance, solver).value


@pytest.mark.parametrize("graph_class", [name for name in CLASSES if "worst" not in name])
def test_forcing_instances_are_feasible(graph_class):
    assert graphsack.solve(graphsack.generate(graph_class, 25, problem="forcing", capacity_share=0)).status == "optimal"
