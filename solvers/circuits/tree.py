"""Independent sets of a forest (Pferschy and Schauer 2009, section 2.1; Bandyapadhyay, section 2).

Two states a vertex, with it and without it: at most 3n gates.
"""

import numpy as np

from ...runtime.jit import Ints, kernel
from ...structure.forests import is_forest, some_cycle
from ...structure.graph import Search, breadth_first
from ..engine.circuit import EMPTY, Builder, Circuit, GateStore, both, either
from ..task.task import Task
from .compiled import Compiled


def build(task: Task) -> Compiled:
    return Compiled(independent_sets(rooted_forest(task), task.budget.memory))


def rooted_forest(task: Task, roots: Ints | None = None) -> Search:
    search = breadth_first(task.graph, roots)
    if not is_forest(task.graph, search):
        raise task.outside("a forest", "{} form a cycle", some_cycle(task.graph, search))
    return search


def independent_sets(search: Search, memory: int) -> Circuit:
    """Of the forest that the search spans, which may leave vertices out."""
    builder = Builder.within(len(search.parent), memory, 3 * len(search.order))
    return builder.finish(_compile(search.order, search.parent[search.order], builder.store))


@kernel
def _compile(order: Ints, parents: Ints, store: GateStore) -> int:
    """In reverse breadth-first order, the children of each vertex are the next run of finished ones."""
    without = np.empty(len(order), np.int64)
    free = np.empty(len(order), np.int64)
    root = EMPTY
    child = len(order) - 1
    for place in range(len(order) - 1, -1, -1):
        taken = order[place] + 1
        without[place] = EMPTY
        while child > place and parents[child] == order[place]:
            taken = both(store, taken, without[child])
            without[place] = both(store, without[place], free[child])
            child -= 1
        free[place] = either(store, without[place], taken)
        if parents[place] < 0:
            root = both(store, root, free[place])
            child = place - 1
    return root
