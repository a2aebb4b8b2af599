"""The formulation of ``connected``, on vertex variables: whatever separates a chosen vertex from the root holds one.

Without required vertices the root is chosen too, as the first chosen one in a fixed order, so that each set has
only one. A variable for each candidate says that it is the root, and another that it or an earlier one is.
"""

import numpy as np

from ...problems.edges import HEAD, TAIL
from ...runtime.jit import Floats, Ints
from ..common.linked_reduction import free_neighbours, possible_roots
from ..common.task import Task
from ..heuristics.spanning import best_on_tree
from .flows import CLOSED, UNLIMITED, network_of, violated_cuts
from .formulation import Formulation, general_cuts, rows_of, stacked


def formulate(task: Task, known: int) -> Formulation:
    """For the sets with more than ``known`` profit, none of which may be empty."""
    instance, roots, free = task.instance, possible_roots(task.instance, known), free_neighbours(task.instance)
    n, k = instance.n, len(roots)
    every, arcs, places = np.arange(n), task.graph.arcs(), np.arange(k)
    is_root, so_far = n + places, n + k + places
    # Node n + v is the way into vertex v, and node 2n the root.
    links = np.concatenate(
        (np.column_stack((n + every, every)), arcs + np.array([0, n]), np.column_stack((roots, np.full(k, 2 * n))))
    )
    variables = np.concatenate((every, np.full(len(arcs), UNLIMITED), is_root))
    network = network_of(2 * n + 1, links, variables, np.full(len(links), CLOSED), n, 1)
    rows = stacked(
        rows_of(n, 0, (every, every, 1), (arcs[:, TAIL], arcs[:, HEAD], -1), (roots, is_root, -1)),
        rows_of(k, 0, (places, is_root, 1), (places, roots, -1)),
        rows_of(k, 0, (places, roots, 1), (places, so_far, -1)),
        rows_of(len(free), 0, (np.arange(len(free))[:, None], free, (1, -1))),
    )
    scale = max(float(instance.weights.mean()), 1.0)

    def rounded(point: Floats, known: int) -> Ints | None:
        shares = point[:n].clip(0, 1)
        return best_on_tree(task, (1.001 - shares) * (instance.weights + scale / 10), shares > 0.7, known)

    return Formulation(
        instance.profits,
        instance.weights,
        instance.capacity,
        0,
        rows,
        items=lambda point: np.flatnonzero(point[:n] > 0.5),
        cuts=lambda point: violated_cuts(network, point, task.budget.flag),
        rounded=rounded,
        equations=rows_of(k, 0, (places, so_far, 1), (places, is_root, -1), (places[1:], so_far[:-1], -1)),
        free=2 * k,
        fixed=np.append(instance.required, so_far[-1]),
        settings=general_cuts(),
    )
