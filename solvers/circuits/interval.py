"""Independent sets of an interval graph (Bandyapadhyay, section 5), in at most 2n gates.

By finishing time: the sets among the first j intervals lack the last, or add it to a set of those that
finish before it starts. Given intervals are used if they match the edges; otherwise a model is found.
"""

import numpy as np

from ...runtime.jit import Ints, kernel
from ...structure.chordal import perfect_elimination
from ...structure.intervals import interval_model, is_model
from ..engine.circuit import EMPTY, Builder, GateStore, both, either
from ..task.task import Task
from .chordal import not_chordal
from .compiled import Compiled


def build(task: Task) -> Compiled:
    given = task.instance.intervals
    intervals = given if given is not None and is_model(task.graph, given) else interval_model(task.graph)
    if intervals is None:
        if perfect_elimination(task.graph) is None:
            raise not_chordal(task, "an interval graph")
        raise task.outside("an interval graph", "it is chordal, but has an asteroidal triple")
    starts, finishes = intervals.T
    order = np.argsort(finishes, kind="stable")
    before = np.searchsorted(finishes[order], starts[order])
    builder = Builder.within(len(order), task.budget.memory, 2 * len(order))
    stats = {"intervals": "given" if intervals is given else "recognised"}
    return Compiled(builder.finish(_compile(order, before, builder.store)), stats)


@kernel
def _compile(order: Ints, before: Ints, store: GateStore) -> int:
    """``among[j]`` spans the sets of the first j intervals; ``before[j]`` of them finish before the next starts."""
    among = np.full(len(order) + 1, EMPTY)
    for j in range(len(order)):
        among[j + 1] = either(store, among[j], both(store, order[j] + 1, among[before[j]]))
    return among[-1]
