from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import independent_sets, optimum
from strategies import arrays_of, graphs, instance_of, problems, task_of

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.solvers.schemes.heaviest_matching import heaviest_matching
from graphsack.solvers.schemes.oracles import _by_cp_sat, choose_oracle
from graphsack.solvers.task.task import Task
from graphsack.structure.line_graphs import root_ends

CLAW_FREE = "claw-free"


@given(problems("conflict", most=11))
def test_half_on_any_graph(graph):
    result, best = graphsack.solve(graphsack.Instance.from_networkx(graph), "lagrangian"), optimum(graph)
    assert result.guarantee == 0.5 and best <= result.bound <= 2 * result.value


@given(
    st.one_of(problems("conflict", CLAW_FREE, 10), problems("matching", largest=10**15)),
    st.sampled_from([0.4, 0.1, 0.001]),
)
def test_epsilon_on_claw_free_graphs(graph, epsilon):
    result = graphsack.solve(graphsack.Instance.from_networkx(graph), "lagrangian", epsilon)
    assert result.guarantee == 1 - epsilon
    assert (1 - epsilon) * result.bound - 1e-9 <= result.value <= optimum(graph) <= result.bound


@pytest.mark.parametrize("seed", range(4))
def test_patching_loses_two_items_at_most(seed):
    """The optima at the best price are the two sides of one long cycle, so only a stretch of it can be swapped."""
    n, random = 2000, np.random.default_rng(seed)
    weights = np.where(np.arange(n) % 2, 100, 10) + random.integers(0, 2, n)
    instance = replace(instance_of(nx.cycle_graph(n)), weights=weights, profits=weights + 1000, capacity=50_000)
    result = graphsack.solve(instance, "lagrangian")
    assert result.stats["guesses"] == 0
    assert result.value >= result.bound - 2 * instance.profits.max()


def test_a_large_line_graph_needs_no_guess():
    result = graphsack.solve(graphsack.generate("claw-free", 4000), "lagrangian", 0.01)
    assert (result.guarantee, result.stats["oracle"], result.stats["guesses"]) == (0.99, "matching", 0)


def test_a_claw_is_refused_with_a_small_epsilon():
    with pytest.raises(graphsack.NotApplicable, match="0, 1, 2, 3 form a claw"):
        graphsack.solve(instance_of(nx.star_graph(3)), "lagrangian", 0.1)


@given(st.one_of(problems("conflict"), problems("conflict", "forests"), problems("conflict", CLAW_FREE)))
def test_the_oracles_are_exact(graph):
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    task = task_of(graph)
    gains, allowed = task.instance.profits, independent_sets(graph)
    for found in (choose_oracle(task, None).find(gains), _by_cp_sat(task, gains)):
        assert set(found[gains[found] > 0].tolist()) in allowed
        assert gains[found].sum() == max(gains[list(chosen)].sum() for chosen in allowed)


@given(st.integers(0, 10**6), st.integers(2, 30), st.sampled_from([2, 10, 1000]))
def test_reductions_keep_the_heaviest_matching(seed, n, top):
    random = np.random.default_rng(seed)
    ends = np.array([random.choice(n, 2, replace=False) for _ in range(random.integers(1, 2 * n))])
    gains, graph = random.integers(1, top + 1, len(ends)), nx.Graph()
    graph.add_weighted_edges_from((*ends[edge], gains[edge]) for edge in np.argsort(gains))
    chosen = heaviest_matching(ends, gains, Budget())
    assert len(np.unique(ends[chosen])) == 2 * len(chosen)
    assert gains[chosen].sum() == sum(graph.edges[edge]["weight"] for edge in nx.max_weight_matching(graph))


def sharing(ends):
    graph = nx.empty_graph(len(ends))
    graph.add_edges_from((a, b) for a in graph for b in range(a) if set(ends[a]) & set(ends[b]))
    return graph


@given(st.lists(st.lists(st.integers(0, 6), min_size=2, max_size=2, unique=True), max_size=16))
def test_every_line_graph_is_recognised(ends):
    graph = sharing(ends)
    assert nx.utils.graphs_equal(sharing(root_ends(arrays_of(graph)).tolist()), graph)


@given(graphs(8))
def test_no_other_graph_passes_for_one(graph):
    ends = root_ends(arrays_of(graph))
    assert ends is None or nx.utils.edges_equal(sharing(ends.tolist()).edges, graph.edges)


@pytest.mark.parametrize(
    ("graph", "oracle"),
    [
        (lambda: nx.disjoint_union(nx.grid_2d_graph(30, 30), nx.complete_graph(3)), "chordal circuit; minimum cut"),
        (lambda: nx.complete_multipartite_graph(30, 30, 30), "decomposition circuit"),
        (lambda: nx.complement(nx.path_graph(12)), "treewidth circuit"),
        (lambda: nx.disjoint_union(nx.complete_graph(3), nx.gnp_random_graph(90, 0.1, 1)), "cp-sat, not polynomial"),
    ],
)
def test_each_component_gets_a_polynomial_oracle_if_it_has_one(graph, oracle):
    instance = instance_of(nx.convert_node_labels_to_integers(graph()))
    check_oracle(instance, oracle)


def test_a_wide_prime_weakly_chordal_graph_gets_the_circuit_of_pmc():
    """Two long chains of nested neighbourhoods, and a triangle, so that it is not bipartite."""
    graph = nx.Graph((("u", i), ("v", j)) for i in range(40) for j in range(40) if abs(i - j) < 25)
    graph.add_edges_from([("tip", ("u", 0)), ("tip", ("v", 0))])
    check_oracle(instance_of(nx.convert_node_labels_to_integers(graph)), "pmc circuit")


def check_oracle(instance, name):
    gains = np.random.default_rng(0).integers(0, 100, instance.n)
    oracle = choose_oracle(task := Task(instance, Budget()), None)
    found = oracle.find(gains)
    assert name in oracle.name and gains[found].sum() == gains[_by_cp_sat(task, gains)].sum()
    assert not np.isin(instance.edges, found[gains[found] > 0]).all(axis=1).any()
