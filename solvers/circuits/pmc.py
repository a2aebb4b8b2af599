"""Independent sets over all potential maximal cliques (Pferschy and Schauer 2017, section 2).

Any graph with few enough minimal separators. A weakly chordal graph has O(n + m) of them, which makes the
circuit polynomial: O(n^3) gates for each potential maximal clique at worst.
"""

from ...runtime.budget import Budget
from ...structure.blocks import Blocks
from ...structure.graph import Graph
from ...structure.separators import all_potential_maximal_cliques, minimal_separators
from ..engine.circuit import Circuit
from ..task.task import Task
from .block_recursion import over_cliques
from .compiled import Compiled

_SEPARATORS = 20_000
WORK = 10**11


def build(task: Task) -> Compiled:
    limit = task.options.get("max_separators", max(_SEPARATORS, 2 * (task.graph.n + task.graph.m)))
    circuit, cliques = independent_sets(task.graph, task.budget, limit, WORK * max(limit / _SEPARATORS, 1))
    return Compiled(circuit, {"cliques": cliques})


def independent_sets(graph: Graph, budget: Budget, separators: int, work: float) -> tuple[Circuit, int]:
    def family(component: Blocks) -> list[int]:
        return all_potential_maximal_cliques(component, minimal_separators(component, separators))

    return over_cliques(graph, budget, family, work)
