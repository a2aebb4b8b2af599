"""The linear model of each problem. docs/solvers.md lists them."""

import numpy as np

from ...structure.cliques import covering_cliques
from ...structure.forests import is_forest
from ...structure.graph import breadth_first
from ...structure.jit import HUGE, Ints, Table
from ..reach import in_order, reachable, shortest_arcs, terminals
from ..task import Task
from .linear import LinearModel

# Each of these gets a flow of its own, which tightens the relaxation at the price of m more variables.
_TERMINAL_FLOWS = 8


def formulate(task: Task, circuit: bool = False) -> LinearModel:
    """With ``circuit``, a path's cycles are left to a circuit constraint on ``model.tour``."""
    model = LinearModel(task.instance)
    if task.to_beat >= 0:
        _least_items(task, model)
    if task.instance.problem in ("conflict", "forcing"):
        _sets(task, model)
        return model
    reach = reachable(task)
    usable = np.isin(np.arange(task.instance.n), () if reach is None else reach.vertices)
    model.upper *= usable
    model.profits *= usable
    if task.instance.problem == "shortest-path":
        arcs, flat, _ = shortest_arcs(task)
        cyclic = bool(flat.any())
    else:
        arcs = np.column_stack((task.graph.tails(), task.graph.neighbours))
        cyclic = reach is not None and not is_forest(reach.task.graph, breadth_first(reach.task.graph))
    arcs = arcs[usable[arcs].all(axis=1)]
    if task.instance.problem == "connected":
        _connected(task, model, arcs, cyclic)
    else:
        _path(task, model, arcs, cyclic, circuit)
    return model


def _least_items(task: Task, model: LinearModel) -> None:
    """If every profit is its weight plus a bonus, more profit than is known takes a whole number of items."""
    instance, bonuses = task.instance, task.instance.profits - task.instance.weights
    if instance.n and 2 * bonuses.min() > bonuses.max() > 0:
        count = -((instance.capacity - task.to_beat - 1) // int(bonuses.max()))
        model.add_rows(1, count, HUGE, (0, np.arange(instance.n), 1))


def _sets(task: Task, model: LinearModel) -> None:
    """A clique holds at most one vertex of an independent set, and lacks at most one of a cover."""
    forcing, (starts, vertices) = task.instance.problem == "forcing", covering_cliques(task.graph)
    sizes = np.diff(starts)
    term = (np.repeat(np.arange(len(sizes)), sizes), vertices, 1)
    model.add_rows(len(sizes), sizes - 1 if forcing else -HUGE, HUGE if forcing else 1, term)
    model.fix(task.instance.loops, int(forcing))


def _path(task: Task, model: LinearModel, arcs: Table, cyclic: bool, circuit: bool) -> None:
    """One arc into and one out of each chosen vertex, but for the ends."""
    (source, target), every = terminals(task), np.arange(task.instance.n)
    arcs = arcs[(arcs[:, 1] != source) & (arcs[:, 0] != target)]
    used = model.add_variables(len(arcs))
    model.fix(np.array([source, target]), 1)
    for side, end in ((1, source), (0, target)):
        model.add_rows(len(every), 0, 0, (arcs[:, side], used, 1), (every, every, -1 * (every != end)))
    _one_direction(model, arcs, used)
    if cyclic and circuit:
        model.tour = arcs, used
    elif cyclic:
        _flow_to_chosen(model, arcs, used, np.array([source]), np.array([source]))
    model.decode = lambda values: in_order(arcs[values[used] > 0.5].tolist(), source)


def _connected(task: Task, model: LinearModel, arcs: Table, cyclic: bool) -> None:
    """An arborescence from a root: a required vertex, or else any one."""
    required, every = task.instance.required, np.arange(task.instance.n)
    model.fix(required, 1)
    if len(required):
        roots = switches = required[:1]
        arcs = arcs[arcs[:, 1] != required[0]]
    else:
        roots, switches = every, model.add_variables(len(every))
        model.add_rows(1, -HUGE, 1, (0, switches, 1))
    used = model.add_variables(len(arcs), integer=False)
    model.add_rows(len(every), 0, 0, (arcs[:, 1], used, 1), (roots, switches, 1), (every, every, -1))
    _one_direction(model, arcs, used)
    if not cyclic:
        return
    _flow_to_chosen(model, arcs, used, roots, switches)
    rows = np.arange(len(arcs))
    for terminal in required[1 : 1 + _TERMINAL_FLOWS]:
        flow, demand = model.add_variables(len(arcs), integer=False), 1 * (every == terminal) - (every == required[0])
        model.add_rows(len(every), demand, demand, (arcs[:, 1], flow, 1), (arcs[:, 0], flow, -1))
        model.add_rows(len(arcs), -HUGE, 0, (rows, flow, 1), (rows, used, -1))


def _one_direction(model: LinearModel, arcs: Table, used: Ints) -> None:
    """An edge is used in one direction at most, and only if both its ends are chosen."""
    edges, edge_of = np.unique(np.sort(arcs), axis=0, return_inverse=True)
    if len(edges) < len(arcs) or model.instance.problem == "connected":
        for side in (0, 1):
            model.add_rows(len(edges), -HUGE, 0, (edge_of, used, 1), (np.arange(len(edges)), edges[:, side], -1))


def _flow_to_chosen(model: LinearModel, arcs: Table, used: Ints, roots: Ints, switches: Ints) -> None:
    """Each chosen vertex takes one unit, which flows over used arcs from a root whose switch is on."""
    instance, every = model.instance, np.arange(model.instance.n)
    lightest = np.sort(instance.weights[model.upper[: instance.n] > 0])
    most = int(np.searchsorted(np.cumsum(lightest), instance.capacity, side="right"))
    gates = np.concatenate((used, switches))
    flow, rows = model.add_variables(len(gates), most, integer=False), np.arange(len(gates))
    entering = (np.concatenate((arcs[:, 1], roots)), flow, 1)
    model.add_rows(instance.n, 0, 0, entering, (arcs[:, 0], flow[: len(arcs)], -1), (every, every, -1))
    model.add_rows(len(gates), -HUGE, 0, (rows, flow, 1), (rows, gates, -most))
