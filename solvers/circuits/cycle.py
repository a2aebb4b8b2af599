"""Independent sets of a cycle (Bandyapadhyay, section 2.3), in at most 6n gates.

A set lacks a fixed vertex, or has it and lacks its neighbours. Either way a path is left, so two paths
suffice where the paper solves n.
"""

import numpy as np

from ...structure.forests import is_cycle
from ...structure.graph import breadth_first
from ..engine.circuit import Builder
from ..task.task import Task
from .compiled import Compiled
from .tree import independent_sets


def build(task: Task) -> Compiled:
    graph = task.graph
    memory = task.budget.memory
    if not is_cycle(graph):
        odd = np.flatnonzero(graph.degrees() != 2)[:1]
        raise task.outside("a cycle", "{} does not have two neighbours" if len(odd) else "", odd)
    builder = Builder.within(graph.n, memory, 6 * graph.n)

    def path_without(vertices: list[int]) -> int:
        allowed = np.ones(graph.n, np.bool_)
        allowed[vertices] = False
        return builder.embed(independent_sets(breadth_first(graph, allowed=allowed), memory), range(1, graph.n + 1))

    lacking = path_without([0])
    having = builder.both(1, path_without([0, *graph.around(0)]))
    return Compiled(builder.finish(builder.either(lacking, having)))
