from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import optimum, solutions
from strategies import problems, task_of

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.solvers.branch_and_cut import connected, paths
from graphsack.solvers.branch_and_cut.linked import prove
from graphsack.solvers.task.task import Answer, Task


def from_nothing(task):
    """With no incumbent but the trivial one, so that the search has all the work."""
    instance = task.instance
    if instance.kind.terminals:
        trivial = [instance.source] if instance.source == instance.target else None
        trivial = trivial if instance.weights[instance.source] <= instance.capacity else None
    else:
        trivial = None if len(instance.required) else []
    answer = prove(task, Answer(trivial))
    assert answer.settles(instance)
    return None if answer.infeasible else graphsack.check(instance, list(answer.items)).value


@pytest.mark.parametrize("problem", ["connected", "path"])
@pytest.mark.parametrize("rounding", [True, False])
@settings(max_examples=150)
@given(data=st.data(), largest=st.sampled_from([10**6, 10**15]))
def test_the_search_alone_is_exact(problem, rounding, data, largest):
    graph = data.draw(problems(problem, largest=largest))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(connected, "_MOST_EDGES", data.draw(st.sampled_from([-1, 100])))
        patch.setattr("graphsack.solvers.branch_and_cut.scip._TRIAL_NODES", data.draw(st.sampled_from([0, 40])))
        if not rounding:
            patch.setattr("graphsack.solvers.branch_and_cut.scip._Search._round", lambda *_: None)
        assert from_nothing(task_of(graph)) == optimum(graph)


@pytest.mark.parametrize("family", ["uncorrelated", "strong", "unit"])
@pytest.mark.parametrize(("problem", "required"), [("connected", 0), ("connected", 3), ("connected", 9), ("path", 0)])
def test_the_search_alone_agrees_with_a_circuit(problem, required, family):
    for seed, share in enumerate((0.05, 0.2)):
        keywords = {"problem": problem, "required": required, "capacity_share": share, "kind": "thinned"}
        instance = graphsack.generate("planar", 45, family, seed, **keywords)
        assert from_nothing(Task(instance, Budget())) == graphsack.solve(instance, "treewidth").value


def test_the_best_set_need_not_hold_the_best_vertex_or_lie_in_its_component():
    graph = nx.disjoint_union(nx.path_graph(3), nx.cycle_graph(4))
    graph.add_nodes_from(graph, profit=4, weight=2)
    graph.add_nodes_from([(0, {"profit": 11, "weight": 1}), (1, {"profit": 0, "weight": 6})])
    assert from_nothing(Task(graphsack.Instance.from_networkx(graph, "connected", 6), Budget())) == 12


@pytest.mark.parametrize("problem", ["connected", "path"])
@given(data=st.data())
def test_a_cut_is_broken_by_its_point_and_by_no_solution(problem, data):
    graph = data.draw(problems(problem, most=7).filter(lambda g: len(g) > 1))
    if problem == "path":
        graph.graph.update(source=0, target=1)
    else:
        graph.graph["required"] = [0]
    instance = (task := task_of(graph)).instance
    formulation = paths.formulate(task) if problem == "path" else next(connected.formulations(task, -1, False))
    size = instance.n + formulation.free + len(formulation.preferences)
    point = np.random.default_rng(data.draw(st.integers(0, 99))).choice([0, 0.3, 1], size)
    point[formulation.fixed] = 1
    cuts = formulation.cuts(point)
    assert (cuts.excess(point) > 0).all()
    for solution in solutions(graph):
        edges = list(map(tuple, instance.edges.tolist()))
        if problem == "path":
            rest = [edge in {tuple(sorted(pair)) for pair in pairwise(solution)} for edge in edges]
        else:
            parents = dict(nx.bfs_predecessors(graph.subgraph(solution), 0))
            rest = [1, 1, *(parents.get(u) == v for u, v in edges), *(parents.get(v) == u for u, v in edges)]
        assert (cuts.excess(np.append(np.isin(np.arange(instance.n), solution), rest)) <= 0).all()
