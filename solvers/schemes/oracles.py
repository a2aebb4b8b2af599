"""Exact ways to the independent set of the most gain, with no capacity."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from ...problems.edges import HEAD, TAIL
from ...problems.instance import Instance
from ...runtime.budget import Stopped, unclocked
from ...runtime.errors import TooLarge
from ...runtime.jit import Ints, Mask, Table
from ...structure.chordal import perfect_elimination
from ...structure.graph import breadth_first
from ...structure.line_graphs import root_ends
from ..circuits import chordal, decomposition, pmc, treewidth
from ..engine.circuit import Circuit
from ..engine.knapsack import Knapsack, Rates
from ..task.task import Task
from .heaviest_matching import heaviest_matching

MOST_GAIN = 2**52  # of all vertices together, for each oracle to be exact
_STATES_EACH = 300  # for each vertex and edge
_PMC_WORK = pmc.WORK / 20


class Oracle(NamedTuple):
    name: str
    find: Callable[[Ints], Ints]  # from a gain of 0 or more for each vertex; it may return vertices without gain


def choose_oracle(task: Task, ends: Table | None) -> Oracle:
    """``ends`` are those of a line graph that is known to be one. Only CP-SAT can take exponential time."""
    if (whole := _for_a_whole_graph(task, ends)) is not None:
        return whole
    components = breadth_first(task.graph).components()
    if len(components) == 1:
        return _for_a_hard_component(task)
    oracles = []
    for vertices in components:
        part = Task(
            task.instance.induced(np.isin(np.arange(task.graph.n), vertices)), task.budget, threads=task.threads
        )
        oracles.append(_for_a_whole_graph(part, None) or _for_a_hard_component(part))
    name = "; ".join(sorted({oracle.name for oracle in oracles}))
    return Oracle(name, partial(_by_components, list(map(np.sort, components)), oracles))


def _for_a_whole_graph(task: Task, ends: Table | None) -> Oracle | None:
    """Those that are quick to try, and that take any number of components."""
    graph = task.graph
    edges = task.instance.edges
    budget = task.budget
    left = breadth_first(graph).depth % 2 == 0
    if (left[edges[:, TAIL]] != left[edges[:, HEAD]]).all():
        return Oracle("minimum cut", partial(_by_cut, edges, left))
    if (elimination := perfect_elimination(graph)) is not None:
        return Oracle("chordal circuit", partial(_by_circuit, chordal.independent_sets(elimination, budget.memory)))
    if (ends := root_ends(graph) if ends is None else ends) is not None:
        return Oracle("matching", partial(_by_matching, task, ends))
    with suppress(TooLarge):
        found = treewidth.decompose(graph, budget, _STATES_EACH * (graph.n + graph.m))
        return Oracle("treewidth circuit", partial(_by_circuit, treewidth.independent_sets(graph, *found, budget)))
    return None


def _for_a_hard_component(task: Task) -> Oracle:
    """Modules and atoms, then potential maximal cliques, each within a polynomial amount of work."""
    graph = task.graph
    with suppress(TooLarge):
        circuit = decomposition.build(task, _STATES_EACH * (graph.n + graph.m)).circuit
        return Oracle("decomposition circuit", partial(_by_circuit, circuit))
    with suppress(TooLarge):
        # Weakly chordal graphs stay under this many separators.
        circuit, _ = pmc.independent_sets(graph, task.budget, 2 * (graph.n + graph.m), _PMC_WORK)
        return Oracle("pmc circuit", partial(_by_circuit, circuit))
    return Oracle("cp-sat, not polynomial", partial(_by_cp_sat, task))


def _by_components(components: list[Ints], oracles: list[Oracle], gains: Ints) -> Ints:
    return np.concatenate([own[oracle.find(gains[own])] for own, oracle in zip(components, oracles, strict=True)])


def _by_cut(edges: Table, left: Mask, gains: Ints) -> Ints:
    """What a least vertex cover leaves."""
    n = len(gains)
    every = np.arange(len(gains))
    flow = SimpleMaxFlow()
    edges = edges[(gains[edges] > 0).all(axis=1)]
    edges = np.where(left[edges[:, TAIL], None], edges, edges[:, ::-1])
    source = n
    sink = n + 1
    flow.add_arc_with_capacity(source, sink, 0)
    flow.add_arcs_with_capacity(np.where(left, source, every), np.where(left, every, sink), gains)
    flow.add_arcs_with_capacity(edges[:, TAIL], edges[:, HEAD], gains[edges[:, TAIL]] + 1)
    if flow.solve(source, sink) != flow.OPTIMAL:
        raise TooLarge("the numbers are too large for a minimum cut")
    return np.flatnonzero(np.isin(every, flow.get_source_side_min_cut()) == left)


def _by_matching(task: Task, ends: Table, gains: Ints) -> Ints:
    useful = np.flatnonzero(gains)
    return useful[heaviest_matching(ends[useful], gains[useful], task.budget)]


def _by_circuit(circuit: Circuit, gains: Ints) -> Ints:
    knapsack = Knapsack.of(circuit, 0 * gains, gains, 0)
    return knapsack.best(knapsack.scores(Rates(1, 0))).leaves - 1


def _by_cp_sat(task: Task, gains: Ints) -> Ints:
    with unclocked():
        from ..baselines import cp_sat
    whole = Instance(task.instance.problem, 0, gains, 0 * gains, task.instance.edges, range(len(gains)))
    answer = cp_sat.solve(Task(part := whole.induced(gains > 0), task.budget, threads=task.threads))
    if not answer.settles(part):
        raise Stopped
    return np.flatnonzero(gains)[np.asarray(answer.items, np.int64)]
