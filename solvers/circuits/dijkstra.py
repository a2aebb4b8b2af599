"""Shortest paths as a circuit over the shortest-path DAG (Dey, Kolay and Singh, Theorems 11 and 12).

Distances are settled before any list is built, so no list can go stale. At most n + m gates. An edge of
length zero on a shortest path makes the problem as hard as ``path``, and is refused.
"""

import numpy as np

from ...problems.edges import HEAD, TAIL
from ...runtime.errors import NotApplicable, brief
from ...runtime.jit import Table, kernel
from ..engine.circuit import EMPTY, NOTHING, Builder, GateStore, both, either
from ..reductions.reach import shortest_arcs, terminals
from ..task.task import Task
from .compiled import Compiled


def build(task: Task) -> Compiled:
    instance = task.instance
    (arcs, flat, distance) = shortest_arcs(task)
    if flat.any():
        u, v = (brief(instance.labels[end]) for end in arcs[flat.argmax()])
        raise NotApplicable(f"the edge {u} - {v} has length zero and lies on a shortest path")
    builder = Builder.within(instance.n, task.budget.memory, 2 * len(arcs) + 1)
    root = _compile(instance.n, arcs, *terminals(task), builder.store)
    return Compiled(builder.finish(root), arrange=lambda leaves: leaves[np.argsort(distance[leaves])])


@kernel
def _compile(n: int, arcs: Table, source: int, target: int, store: GateStore) -> int:
    """``before[v]`` spans the shortest paths to v without v, and ``through[v]`` with it. Arcs come in that order."""
    before = np.full(n, NOTHING)
    through = np.full(n, NOTHING)
    before[source] = EMPTY
    for arc in range(len(arcs)):
        tail = arcs[arc, TAIL]
        head = arcs[arc, HEAD]
        if through[tail] == NOTHING:
            through[tail] = both(store, before[tail], tail + 1)
        before[head] = either(store, before[head], through[tail])
    return both(store, before[target], target + 1)
