"""The sets that each compiler's circuit spans, against enumeration."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import independent_sets, solutions
from strategies import arrays_of, class_for, graphs, instance_of, problems

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.solvers.circuits.decomposition import _Compiler
from graphsack.solvers.engine.circuit import AND, NOTHING
from graphsack.solvers.registry import SOLVERS
from graphsack.solvers.task.task import Task


def spanned(circuit):
    families = [{frozenset()}, *({frozenset([leaf])} for leaf in range(circuit.first - 1))]
    for kind, left, right in circuit.gates[circuit.first :].tolist():
        if kind == AND:
            assert not frozenset().union(*families[left]) & frozenset().union(*families[right])
        joined = {one | two for one in families[left] for two in families[right]} if kind == AND else None
        families.append(joined or families[left] | families[right])
    return set() if circuit.root == NOTHING else families[circuit.root]


COMPILERS = [(s, problem) for s in SOLVERS if s.circuit for problem in s.problems if problem != "forcing"]


@pytest.mark.parametrize(("solver", "problem"), COMPILERS, ids=lambda value: getattr(value, "name", value))
@given(data=st.data())
def test_a_circuit_spans_exactly_the_solutions(solver, problem, data):
    graph = data.draw(problems(problem, class_for(solver), 11 if problem == "conflict" else 7, zero_lengths=False))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    graph.graph["capacity"] = 10**9
    instance = graphsack.Instance.from_networkx(graph)
    sets = spanned(solver.load().build(Task(instance, Budget())).circuit)
    assert {frozenset(instance.labels[v] for v in leaves if v < instance.n) for leaves in sets} == set(
        map(frozenset, solutions(graph))
    )


@given(graphs(9))
def test_nearly_branching_spans_the_independent_sets(graph):
    assert spanned(_Compiler(len(graph), Budget(), None, False).nearly(arrays_of(graph))[1]) == set(
        independent_sets(graph)
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("solver", "graph_class", "n", "parameters"),
    [
        ("p5-free", "p5-free", 24, {"kind": "prime"}),
        ("p5-free", "p5-free", 24, {"prime": 7}),
        ("pmc", "weakly-chordal", 18, {}),
        ("chordal", "chordal", 26, {"clique": 7}),
        *(
            ("decomposition", "glued", 22, {"kind": kind, "atom": 9})
            for kind in ("mixed", "paraglider-free", "co-chair-free")
        ),
    ],
)
def test_larger_circuits_span_the_independent_sets(solver, graph_class, n, parameters, seed):
    instance = graphsack.generate(graph_class, n, seed=seed, **parameters)
    entry = next(entry for entry in SOLVERS if entry.name == solver)
    assert spanned(entry.load().build(Task(instance, Budget())).circuit) == set(
        independent_sets(instance.to_networkx())
    )


@pytest.mark.parametrize("problem", ["conflict", "forcing"])
@pytest.mark.parametrize(
    ("solver", "peer", "graph_class", "n"),
    [
        ("p5-free", "pmc", "p5-free", 45),
        ("pmc", "treewidth", "weakly-chordal", 90),
        ("decomposition", "treewidth", "glued", 300),
        ("interval", "chordal", "interval", 500),
        ("cycle", "treewidth", "cycle", 500),
        ("tree", "chordal", "forest", 500),
    ],
)
def test_different_algorithms_agree_past_enumeration(solver, peer, graph_class, n, problem):
    instance = graphsack.generate(graph_class, n, "weak", 1, problem=problem)
    ours, theirs = graphsack.solve(instance, solver), graphsack.solve(instance, peer)
    assert (ours.status, ours.solver, ours.value) == ("optimal", solver, theirs.value)


def test_pmc_stops_where_p5_free_goes_on():
    instance = graphsack.generate("p5-free", 36, kind="matched-cliques")
    with pytest.raises(graphsack.TooLarge, match="pmc: the graph has more than 20,000 minimal separators"):
        graphsack.solve(instance, "pmc")
    assert graphsack.solve(instance, "p5-free").value == graphsack.solve(instance, "treewidth").value


def test_chordal_stays_linear_on_a_clique_with_many_pendants():
    graph = nx.complete_graph(60)
    graph.add_edges_from((vertex % 60, vertex) for vertex in range(60, 6000))
    assert graphsack.solve(instance_of(graph), "chordal").stats["gates"] < 8 * (len(graph) + len(graph.edges))


@pytest.mark.parametrize(
    ("solver", "graph", "message"),
    [
        ("tree", nx.cycle_graph("abc"), "not a forest: '[abc]', '[abc]', '[abc]' form a cycle"),
        ("cycle", nx.path_graph("abc"), "'a' does not have two neighbours"),
        ("cycle", nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)), "not a cycle"),
        ("chordal", nx.wheel_graph(5), r"not chordal: [1-4], [1-4], [1-4], [1-4] form a cycle with no chord"),
        ("interval", nx.Graph(["ab", "bc", "ad", "de", "af", "fg"]), "asteroidal triple"),
        ("p5-free", nx.path_graph("abcde"), "'a', 'b', 'c', 'd', 'e' form an induced path"),
    ],
)
def test_a_graph_outside_the_class_is_refused_with_a_witness(solver, graph, message):
    with pytest.raises(graphsack.NotApplicable, match=f"{solver}: .*{message}"):
        graphsack.solve(instance_of(graph), solver)


def test_intervals_that_contradict_the_edges_are_not_trusted():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: (0, 1), 1: (2, 3), 2: (4, 5)}, "interval")
    result = graphsack.solve(instance_of(graph), "interval")
    assert (result.value, result.stats["intervals"]) == (2, "recognised")
    assert graphsack.solve(graphsack.generate("interval", 50), "interval").stats["intervals"] == "given"


def test_treewidth_uses_and_validates_a_given_decomposition(tmp_path):
    instance, file = instance_of(nx.path_graph([1, 2, 3, 4])), tmp_path / "given.td"
    assert graphsack.solve(instance, "treewidth", decomposition=nx.empty_graph([frozenset([1, 2, 3, 4])])).value == 2
    good = "c note\ns td 2 3 4\nb 1 1 2 3\nb 2 3 4\n1 2\n"
    for text, message in [
        (good.replace("b 2 3 4", "b 2 2 4"), "no bag holds the edge 3 - 4"),
        (good.replace("\n1 2\n", "\n"), "the bags of 3 are not connected"),
        (good.replace("b 2 3 4", "b 2 3"), "no bag holds 4"),
        (good + "2 1\n", "form a cycle"),
        (good.replace("b 2 3 4", "b 2 3 5"), "line 4: vertex 5 is not between 1 and 4"),
    ]:
        file.write_text(text)
        with pytest.raises(graphsack.InputError, match=f"given.td.*{message}"):
            graphsack.solve(instance, "treewidth", decomposition=file)
    file.write_text(good)
    assert graphsack.solve(instance, "treewidth", decomposition=str(file)).value == 2


def test_a_wide_weakly_chordal_atom_goes_to_pmc():
    chain = nx.Graph((u, -v) for u in range(1, 41) for v in range(1, u + 1))
    result = graphsack.solve(instance_of(chain), "decomposition")
    assert (result.value, result.stats["atoms"]["pmc"]) == (40, 1)


def test_each_large_component_gets_its_own_compiler():
    parts = [nx.complete_bipartite_graph(40, 45), nx.path_graph(50), nx.cycle_graph(5)]
    front = graphsack.front(instance_of(nx.disjoint_union_all(parts)))
    assert (front.solver, front.points[-1].value) == ("cycle+decomposition+tree", 45 + 25 + 2)


def test_pmc_stays_small_on_a_chain_graph():
    graph = nx.Graph((left, 40 + right) for left in range(40) for right in range(left + 1))
    result = graphsack.solve(instance_of(graph), "pmc")
    assert result.value == 40 and result.stats["gates"] < 10 * len(graph.edges)
