"""Connected sets and paths in a forest (Dey, Kolay and Singh, Observations 1 and 2), in at most 3n gates.

There is one path between two vertices, or none. A connected set has a top vertex, and below each chosen
vertex every child is either left out or the top of such a set.
"""

import numpy as np

from ...runtime.jit import Ints, Mask, kernel
from ...structure.graph import Search
from ..engine.circuit import EMPTY, NOTHING, Builder, Circuit, GateStore, both, either
from ..reductions.reach import terminals
from ..task.task import Task
from .compiled import Compiled
from .tree import rooted_forest


def build(task: Task) -> Compiled:
    instance = task.instance
    if instance.kind.terminals:
        source, target = terminals(task)
        path = rooted_forest(task, np.append(target, np.arange(instance.n))).path_to_root(source)
        builder = Builder.within(instance.n, task.budget.memory, len(path))
        root = builder.all_of(vertex + 1 for vertex in path) if path[-1] == target else NOTHING
        return Compiled(builder.finish(root), arrange=lambda _: path)
    search = rooted_forest(task, np.append(instance.required[:1], np.arange(instance.n)))
    return Compiled(connected_sets(search, instance.required, task.budget.memory))


def connected_sets(search: Search, required: Ints, memory: int) -> Circuit:
    """Of a spanning forest, whose search started at a required vertex if there is one."""
    n = len(search.order)
    builder = Builder.within(n, memory, 3 * n)
    needed = np.bincount(required, minlength=n) > 0
    return builder.finish(_compile(search.order, search.parent, needed, builder.store)).trimmed()


@kernel
def _compile(order: Ints, parent: Ints, needed: Mask, store: GateStore) -> int:
    """If any vertex is needed, the first of ``order`` is, and so it is the top of every solution."""
    topped = np.arange(1, len(order) + 1)
    root = EMPTY
    rooted = len(order) > 0 and needed[order[0]]
    for vertex in order[::-1]:
        above = parent[vertex]
        if not rooted:
            root = either(store, root, topped[vertex])
        if above >= 0:
            branch = topped[vertex] if needed[vertex] else either(store, EMPTY, topped[vertex])
            topped[above] = both(store, topped[above], branch)
            needed[above] |= needed[vertex]
        elif needed[vertex] and vertex != order[0]:
            return NOTHING
    return topped[order[0]] if rooted else root
