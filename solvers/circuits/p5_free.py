"""Independent sets of a P5-free graph (Pferschy and Schauer 2017, Remark 2).

The block recursion over a polynomial family of potential maximal cliques, on each prime graph of the modular
decomposition. Listing all of them would not do: two cliques joined by a matching are P5-free, and have
exponentially many.
"""

import numpy as np

from ...structure.blocks import Blocks
from ...structure.graph import Graph
from ...structure.induced_paths import induced_p5
from ...structure.p5_family import p5_free_family
from ..engine.circuit import Builder
from ..task.task import Task
from .block_recursion import over_family
from .compiled import Compiled
from .pmc import WORK
from .substitution import over_modules


def build(task: Task) -> Compiled:
    path = induced_p5(Blocks(task.graph, task.budget).rows, task.budget.flag)
    if len(path):
        raise task.outside("P5-free", "{} form an induced path", path)
    builder = Builder.within(task.graph.n, task.budget.memory)
    sizes = []

    def prime(graph: Graph, below: list[int]) -> int:
        blocks = Blocks(graph, task.budget, 5 * WORK)
        family = p5_free_family(blocks)
        sizes.append(len(family))
        return over_family(builder, blocks, family, np.array(below, np.int64))

    circuit = over_modules(task.graph, builder, task.budget, prime)
    return Compiled(circuit, {"cliques": max(sum(sizes), 1)})
