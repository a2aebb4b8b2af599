"""The best path of at most k vertices, by colour coding (Dey, Kolay and Singh, Theorem 10).

Any graph. A trial colours the inner vertices with k - 2 colours and compiles the paths that repeat no
colour, in O(2^k m) gates. Enough random trials miss the best path with probability at most ``failure``. With
``failure`` 0 the colourings are a perfect family, which misses none. Then, or if every vertex has a colour of its own,
the answer is proven if no path of more than k vertices can fit.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...problems.edges import HEAD, TAIL
from ...problems.instance import Instance
from ...runtime.budget import Stopped
from ...runtime.errors import TooLarge
from ...runtime.jit import Ints, Table, kernel, popcount, scramble, stopped
from ...structure.graph import breadth_first, greedy_independent_set
from ...structure.perfect_hashing import PerfectFamily
from ..circuits.compiled import Compiled, evaluate
from ..engine.circuit import NOTHING, Builder, GateStore, both, either, gate_limit
from ..reductions.reach import in_order, reachable, terminals
from ..task.task import Answer, Task

_DEFAULT_K = 8
_DEFAULT_FAILURE = 0.01
_GATES_PER_BATCH = 10**6


class _Network(NamedTuple):
    """Where a short path can run."""

    arcs: Table
    inner: Ints  # the vertices other than the two ends
    behind: Ints  # each vertex's distance to the target
    source: int
    target: int
    colours: int


def solve(task: Task) -> Answer:
    k = task.options.get("k", _DEFAULT_K)
    failure = task.options.get("failure", _DEFAULT_FAILURE)
    instance, (source, target), reach = task.instance, terminals(task), reachable(task)
    if reach is None:
        return Answer(infeasible=True)
    if source == target:
        return evaluate(task, Compiled(Builder(instance.n, 0).finish(source + 1)))
    usable = np.isin(np.arange(instance.n), reach.vertices)
    ahead, behind = (breadth_first(task.graph, np.array([end]), usable).depth for end in (source, target))
    near = usable & (ahead >= 0) & (ahead + behind < k)
    most = _most_vertices(reach.task)
    if not near[target]:
        return Answer(infeasible=most <= k, stats={"k": k, "failure": 0.0})
    inner = np.flatnonzero(near & ~np.isin(np.arange(instance.n), (source, target)))
    arcs = task.graph.arcs()
    arcs = arcs[near[arcs].all(axis=1) & (arcs[:, HEAD] != source) & (arcs[:, TAIL] != target)]
    colours = max(min(k - 2, most - 2, len(inner)), 0)
    distinct = colours == len(inner)
    size = (2 * len(arcs) + len(inner) + 2) << min(colours, 62)
    if size > gate_limit(task.budget.memory) // task.threads:
        raise TooLarge(f"a trial with k = {k} does not fit the memory limit; lower k")
    hit = 1.0 if distinct or colours == 0 else math.factorial(colours) / colours**colours
    family = PerfectFamily.of(len(inner), colours, task.budget) if failure == 0 and hit < 1 else None
    trials = 1 if hit == 1 else family.size if family else math.ceil(math.log(failure) / math.log1p(-hit))
    batch = max(_GATES_PER_BATCH // size, 1)

    network = _Network(arcs, inner, behind, source, target, colours)

    gates: list[int] = []

    def run(first: int) -> tuple[Answer, int]:
        count = min(batch, trials - first)
        builder = Builder(instance.n + len(arcs), size * count)
        if hit == 1:
            colourings = np.arange(len(inner))[None] * distinct
        elif family:
            colourings = family.colourings(first, count)
        else:
            colourings = _random_colourings(len(inner), colours, (task.seed << 31) + first, count)
        root = _compile(network, colourings, builder.store, task.budget.flag)
        try:
            task.budget.check()
            circuit = builder.finish(root).trimmed()
            gates.append(circuit.size)
            compiled = Compiled(
                circuit,
                arrange=lambda leaves: in_order(arcs[leaves[leaves >= instance.n] - instance.n].tolist(), source),
            )
            answer = evaluate(task, compiled)
        except Stopped:
            return Answer(), 0
        task.report(Answer(answer.items))
        return answer, 0 if "limit" in answer.stats else count

    def share(thread: int) -> tuple[Answer, int]:
        best = Answer()
        done = 0
        for first in range(thread * batch, trials, task.threads * batch):
            answer, count = run(first)
            best = _either(answer, best, instance) if done else answer
            done = done + count
            if task.budget.stopped:
                break
        return best, done

    with ThreadPoolExecutor(task.threads) as pool:
        answers, counts = zip(*pool.map(share, range(task.threads)), strict=True)
    best = max(answers, key=lambda answer: answer.value(instance))
    stats: dict[str, float] = {"k": k, "trials": sum(counts), "gates": sum(gates)}
    if sum(counts) < trials:
        stats |= {"failure": 1.0 if family else (1 - hit) ** sum(counts)}
        return Answer(best.items, stats=stats | {"limit": "time" if task.budget.stopped else "memory"})
    stats["failure"] = 0.0 if family else (1 - hit) ** trials
    if (family or hit == 1) and (most <= k or (distinct and np.array_equal(near, usable))):
        bound = max((answer.bound for answer in answers if answer.bound is not None), default=None)
        return replace(best, bound=bound, infeasible=bound is None, stats=stats)
    return Answer(best.items, stats=stats)


def _either(one: Answer, two: Answer, instance: Instance) -> Answer:
    """Of the paths that either of two batches spans."""
    bound = max((answer.bound for answer in (one, two) if answer.bound is not None), default=None)
    return replace(max(one, two, key=lambda answer: answer.value(instance)), bound=bound)


def _most_vertices(task: Task) -> int:
    """Of a path that fits. No two vertices outside a vertex cover follow each other (Corollary 2)."""
    instance = task.instance
    graph = task.graph
    ends = list(terminals(task))
    room = instance.capacity - instance.weights[ends].sum()
    others = np.sort(np.delete(instance.weights, ends))
    cover = graph.n - int(greedy_independent_set(graph, np.argsort(graph.degrees(), kind="stable")).sum())
    return min(2 + int(np.searchsorted(np.cumsum(others), room, side="right")), 2 * cover + 1)


@kernel
def _random_colourings(n: int, colours: int, seed: int, trials: int) -> Table:
    """A row for each trial."""
    colourings = np.empty((trials, n), np.int64)
    for trial in range(trials):
        for i in range(n):
            colourings[trial, i] = scramble(scramble(seed + trial) + i) % colours
    return colourings


@kernel
def _compile(network: _Network, colourings: Table, store: GateStore, flag: Ints) -> int:
    """``paths[s, v]`` spans the paths to v whose inner vertices have the colours s. Arcs are leaves too."""
    arcs, inner, behind, source, target, colours = network
    n = len(behind)
    root = NOTHING
    column = np.full(n, len(inner))
    colour = np.zeros(n, np.int64)
    paths = np.empty((1 << colours, len(inner) + 1), np.int64)
    for trial in range(len(colourings)):
        for i, vertex in enumerate(inner):
            column[vertex], colour[vertex] = i, 1 << colourings[trial, i]
        paths[:] = NOTHING
        paths[0, column[source]] = source + 1
        for used in range(1 << colours):
            if stopped(flag):
                return NOTHING
            for i, vertex in enumerate(inner):
                paths[used, i] = both(store, paths[used, i], vertex + 1)
            for arc in range(len(arcs)):
                gate = paths[used, column[arcs[arc, TAIL]]]
                head = arcs[arc, HEAD]
                if gate == NOTHING or used & colour[head] or popcount(used) + behind[head] > colours:
                    continue
                gate = both(store, gate, n + 1 + arc)
                if head == target:
                    root = either(store, root, gate)
                else:
                    wider = used | colour[head]
                    paths[wider, column[head]] = either(store, paths[wider, column[head]], gate)
    return both(store, root, target + 1)
