"""Shortest paths as a circuit over the shortest-path DAG (Dey, Kolay and Singh, Theorems 11 and 12).

Distances are settled before any list is built, so no list can go stale. At most n + m gates. An edge of
length zero on a shortest path makes the problem as hard as ``path``, and is refused.
"""

import numpy as np

from ...problems.errors import NotApplicable, brief
from ...structure.jit import Gates, Ints, Table, kernel
from ..compiled import Compiled
from ..engine.circuit import EMPTY, NOTHING, Builder, both, either
from ..reach import shortest_arcs, terminals
from ..task import Task


def build(task: Task) -> Compiled:
    instance, (arcs, flat, distance) = task.instance, shortest_arcs(task)
    if flat.any():
        u, v = (brief(instance.labels[end]) for end in arcs[flat.argmax()])
        raise NotApplicable(f"the edge {u} - {v} has length zero and lies on a shortest path")
    builder = Builder.within(instance.n, task.budget.memory, 2 * len(arcs) + 1)
    root = _compile(instance.n, arcs, *terminals(task), *builder.arrays)
    return Compiled(builder.finish(root), arrange=lambda leaves: leaves[np.argsort(distance[leaves])])


@kernel
def _compile(n: int, arcs: Table, source: int, target: int, gates: Gates, state: Ints) -> int:
    before, through = np.full(n, NOTHING), np.full(n, NOTHING)
    before[source] = EMPTY
    for arc in range(len(arcs)):
        tail, head = arcs[arc, 0], arcs[arc, 1]
        if through[tail] == NOTHING:
            through[tail] = both(gates, state, before[tail], tail + 1)
        before[head] = either(gates, state, before[head], through[tail])
    return both(gates, state, before[target], target + 1)
