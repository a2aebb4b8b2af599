"""Connected sets from a spanning tree: choose a promising tree, and solve the problem on it with the engine."""

import numpy as np

from ...runtime.jit import Floats, Ints, Mask
from ...structure.graph import breadth_first
from ...structure.steiner import joining_forest
from ..circuits.subtrees import connected_sets
from ..engine.knapsack import Knapsack
from ..engine.optimise import pruned
from ..relaxations.connected_bound import PricedAscent
from ..task.task import Task

_COST_RANGE = 2**30
_DETOUR = 10  # the factor on the loss of any other vertex


def best_on_tree(task: Task, costs: Floats, wanted: Mask, known: int = -1) -> Ints | None:
    """A good set in a tree that joins the wanted and the required vertices cheaply; None if none beats ``known``."""
    instance = task.instance
    terminals = wanted.copy()
    terminals[instance.required] = True
    whole = (costs / (costs.max(initial=0) or 1) * _COST_RANGE).astype(np.int64) + 1
    forest = joining_forest(task.graph, instance.edges, whole, terminals)
    search = breadth_first(forest, np.append(instance.required[:1], np.arange(instance.n)))
    circuit = connected_sets(search, instance.required, task.budget.memory)
    outcome = pruned(Knapsack.of(circuit, instance.weights, instance.profits, instance.capacity), task.budget, known, 1)
    return outcome.leaves() if outcome.feasible else None


def along_ascent(task: Task, priced: PricedAscent, noise: Floats | float = 1.0) -> Ints | None:
    """The tree that joins the gainful vertices, by preference over those that dual ascent has joined to its root."""
    gains = task.instance.profits * noise - priced.price * task.instance.weights
    losses = np.maximum(-gains, 0)
    return best_on_tree(task, np.where(priced.ascent.rooted, losses, _DETOUR * losses), gains > 0)


def around(task: Task, price: float, chosen: Mask) -> Ints | None:
    """A tree that spans a connected set, with its poorest vertices outermost, and goes on to the rest."""
    losses = price * task.instance.weights - task.instance.profits
    most = max(float(np.abs(losses).max(initial=0)), 1e-9)
    return best_on_tree(
        task, np.where(chosen, 1e-3 * (losses + most), np.maximum(losses, 0) + 0.01 * most), chosen & (losses < 0)
    )
