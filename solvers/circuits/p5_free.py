"""Independent sets of a P5-free graph (Pferschy and Schauer 2017, Remark 2).

The block recursion over a polynomial family of potential maximal cliques. Listing all of them would not
do: two cliques joined by a matching are P5-free, and have exponentially many.
"""

from ...structure.blocks import Blocks
from ...structure.induced_paths import induced_p5
from ...structure.p5_family import p5_free_family
from ..task.task import Task
from .block_recursion import over_cliques
from .compiled import Compiled
from .pmc import WORK


def build(task: Task) -> Compiled:
    path = induced_p5(Blocks(task.graph, task.budget).rows, task.budget.flag)
    if len(path):
        raise task.outside("P5-free", "{} form an induced path", path)
    circuit, cliques = over_cliques(task.graph, task.budget, p5_free_family, 5 * WORK)
    return Compiled(circuit, {"cliques": cliques})
