"""The papers' reductions against their source problems, which are read back from the instances."""

from itertools import combinations

import networkx as nx
import pytest
from reference import independent_sets

import graphsack


def source_of(graph):
    source = nx.empty_graph(vertex for vertex, weight in graph.nodes(data="weight") if weight)
    source.add_edges_from(tuple(graph[item]) for item, profit in graph.nodes(data="profit") if profit)
    return source


@pytest.mark.parametrize("seed", range(3))
def test_vertex_cover(seed):
    answers = set()
    for cover in (0.4, 0.5, 0.6, 0.7):
        instance = graphsack.generate("vertex-cover-reduction", 35, seed=seed, problem="connected", cover=cover)
        source = source_of(graph := instance.to_networkx())
        assert nx.is_k_regular(source, 3) and max(dict(graph.degree).values()) == 4
        answers.add(exists := len(source) - max(map(len, independent_sets(source))) <= instance.capacity)
        assert (graphsack.solve(instance).value == len(source.edges)) == exists
    assert answers == {True, False}


@pytest.mark.parametrize("k", [1, 2, 4])
def test_partial_vertex_cover(k):
    instance = graphsack.generate("partial-cover-reduction", 31, seed=k, problem="connected", k=k)
    source = source_of(instance.to_networkx())
    assert (len(source), len(source.edges)) == (10, 20)
    assert graphsack.solve(instance).value == max(len(source.edges(some)) for some in combinations(source, k))


@pytest.mark.parametrize("seed", range(4))
def test_hamiltonian_path(seed):
    instance = graphsack.generate("hamiltonian-reduction", 14, seed=seed, problem="path")
    paths = nx.all_simple_paths(instance.to_networkx(), instance.source, instance.target)
    assert (instance.capacity, graphsack.solve(instance).value) == (0, max(map(len, paths)))


@pytest.mark.parametrize("target", [0.5, 0.8, 1, 1.05])
def test_an_independent_set_of_exact_weight(target):
    instance = graphsack.generate("exact-weight-bipartite", 16, most=100, target=target)
    graph = instance.to_networkx()
    assert nx.is_bipartite(graph) and max(dict(graph.degree).values()) == 3
    weights = {instance.weights[list(chosen)].sum() for chosen in independent_sets(graph)}
    assert (graphsack.solve(instance).value == instance.capacity) == (instance.capacity in weights)


@pytest.mark.parametrize("n", [4, 6, 50, 300])
def test_cubic_planar_graphs(n):
    graph = graphsack.generate("cubic-planar", n).to_networkx()
    assert nx.is_k_regular(graph, 3) and nx.is_planar(graph) and nx.is_connected(graph)


def test_minor_free_graphs_are_planar_without_their_apices():
    graph = graphsack.generate("minor-free", 200, parts=4, apices=2).to_networkx()
    apices = sorted(graph, key=graph.degree)[-8:]
    assert nx.is_connected(graph) and nx.is_planar(graph.subgraph(set(graph) - set(apices)))
    assert not any(nx.is_planar(graph.subgraph(set(graph) - set(apices) | {apex})) for apex in apices)


@pytest.mark.parametrize(
    ("graph_class", "solver", "keywords"),
    [("baker-worst", "baker", {"k": 3}), ("lagrangian-worst", "lagrangian", {})],
)
def test_the_worst_cases_come_near_the_guarantee(graph_class, solver, keywords):
    instance = graphsack.generate(graph_class, 200)
    result = graphsack.solve(instance, solver, **keywords)
    assert result.guarantee <= result.value / graphsack.solve(instance).value <= result.guarantee + 0.02


@pytest.mark.parametrize("seed", range(5))
def test_a_target_under_the_free_optimum_binds_for_sets_and_covers(seed):
    shared = {"seed": seed, "most": 100, "share_of": "optimum", "target": 0.95}
    sets = graphsack.generate("exact-weight-bipartite", 16, **shared)
    covers = graphsack.generate("exact-weight-bipartite", 16, problem="forcing", kind="vertex-cover", **shared)
    weights = {sets.weights[list(chosen)].sum() for chosen in independent_sets(sets.to_networkx())}
    assert sets.capacity == int(0.95 * max(weights)) == sets.weights.sum() - covers.capacity
    assert (graphsack.solve(covers).value == covers.capacity) == (sets.capacity in weights)


def test_released_seeds_keep_their_instances():
    digests = [graphsack.generate(name, 30, seed=1).digest()[:8] for name in ("exact-weight-bipartite", "fptas-worst")]
    assert digests == ["0cb7c0f1", "bd6f5608"]


def test_the_fptas_guarantees_are_tight():
    instance = graphsack.generate("fptas-worst", 200, kind="tight-value")
    assert 0.5 <= graphsack.solve(instance, "tree", 0.5).value / graphsack.solve(instance).value <= 0.503
    instance = graphsack.generate("fptas-worst", 200, problem="forcing", kind="tight-left-out")
    least = instance.profits.sum() - graphsack.solve(instance).value
    assert 1.49 <= graphsack.solve(instance, "tree", 0.5, relative_to="left-out").stats["left_out"] / least <= 1.5
