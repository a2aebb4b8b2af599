"""Independent sets of a chordal graph (Pferschy and Schauer 2009, section 3).

Over the clique tree, with one state for each vertex of a separator and one for none. The circuit has
O(n + m) gates, times at most the logarithm of the largest clique where cliques have many children.
"""

import numpy as np

from ...runtime.errors import NotApplicable
from ...runtime.jit import Ints, kernel, leaf
from ...structure.chordal import CliqueTree, chordless_cycle, clique_tree, perfect_elimination
from ...structure.elimination import Elimination
from ..engine.circuit import EMPTY, Builder, Circuit, GateStore, both, either, gate_limit, growing
from ..task.task import Task
from .compiled import Compiled


def build(task: Task) -> Compiled:
    elimination = perfect_elimination(task.graph)
    if elimination is None:
        raise not_chordal(task, "chordal")
    return Compiled(independent_sets(elimination, task.budget.memory), {"width": elimination.width})


def not_chordal(task: Task, graph_class: str) -> NotApplicable:
    return task.outside(graph_class, "{} form a cycle with no chord", chordless_cycle(task.graph))


def independent_sets(elimination: Elimination, memory: int) -> Circuit:
    """From a perfect elimination."""
    tree = clique_tree(elimination)
    for room in growing(4 * len(tree.vertices) + 64, gate_limit(memory)):
        builder = Builder(len(elimination.order), room)
        root = _compile(len(elimination.order), tree, builder.store)
        if not builder.full:
            break
    return builder.finish(root)


@leaf
def _join_run(store: GateStore, gate: int, segments: Ints, start: int, end: int) -> int:
    """Join the children from ``start`` to ``end`` - 1 to a gate, from a segment tree of them."""
    start = start + len(segments) // 2
    end = end + len(segments) // 2
    while start < end:
        if start & 1:
            gate = both(store, gate, segments[start])
        if end & 1:
            gate = both(store, gate, segments[end - 1])
        start = (start + 1) // 2
        end = end // 2
    return gate


@kernel
def _compile(n: int, cliques: CliqueTree, store: GateStore) -> int:
    """``given[slot]`` spans what lies below a clique if that vertex is chosen, ``free`` if its separator is not."""
    starts, vertices, own, parent = cliques
    given = np.empty(len(vertices), np.int64)
    free = np.empty(len(own), np.int64)
    waiting = np.empty(len(own), np.int64)
    tree = np.empty(2 * len(own) + 2, np.int64)
    slot_of = np.empty(n, np.int64)
    joined = np.empty(len(vertices), np.int64)
    child = np.full(len(own) + 1, -1)
    sibling = np.empty(len(own), np.int64)
    root = EMPTY
    for clique in range(len(own)):
        count = 0
        below = child[clique]
        while below >= 0:
            waiting[count], count, below = below, count + 1, sibling[below]
        segments = tree[: 2 * count]
        for i in range(count):
            segments[count + i] = free[waiting[i]]
        for i in range(count - 1, 0, -1):
            segments[i] = both(store, segments[2 * i], segments[2 * i + 1])
        for slot in range(starts[clique], starts[clique + 1]):
            slot_of[vertices[slot]] = slot
            given[slot] = EMPTY
            joined[slot] = 0
        for i in range(count):
            for lower in range(starts[waiting[i]] + own[waiting[i]], starts[waiting[i] + 1]):
                slot = slot_of[vertices[lower]]
                gate = _join_run(store, given[slot], segments, joined[slot], i)
                given[slot], joined[slot] = both(store, gate, given[lower]), i + 1
        none = free[clique] = segments[1] if count else EMPTY
        for slot in range(starts[clique], starts[clique + 1]):
            given[slot] = _join_run(store, given[slot], segments, joined[slot], count) if joined[slot] else none
            if slot < starts[clique] + own[clique]:
                free[clique] = either(store, free[clique], both(store, vertices[slot] + 1, given[slot]))
        sibling[clique], child[parent[clique]] = child[parent[clique]], clique
        if parent[clique] < 0:
            root = both(store, root, free[clique])
    return root
