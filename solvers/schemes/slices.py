"""The layers of Baker's method, and the circuits of the slices between those that a shift deletes."""

from collections.abc import Callable
from itertools import tee
from typing import NamedTuple

import numpy as np

from ...problems.edges import HEAD, TAIL
from ...runtime.budget import unclocked
from ...runtime.errors import TooLarge
from ...runtime.jit import HUGE, Ints, Mask
from ...structure.elimination import Elimination, eliminations
from ...structure.graph import Graph, breadth_first
from ..circuits import hereditary, treewidth
from ..circuits.compiled import Compiled
from ..engine.circuit import gate_limit
from ..task.signed import has_independent_solutions
from ..task.task import Task

_NEVER = -1
_HUB_DEGREE = 3  # times the mean; vertices of bounded degree cannot make the layers few


class Layers(NamedTuple):
    """Shift s deletes the items whose level is s modulo k + 1, and none whose level is negative."""

    levels: Ints
    k: int
    apices: int = 0

    @property
    def shifts(self) -> list[int]:
        """If one deletes nothing, that one alone."""
        return [self.k] if self.levels.max(initial=0) < self.k else list(range(self.k + 1))

    def kept(self, shift: int) -> Mask:
        return (self.levels < 0) | (self.levels % (self.k + 1) != shift)


def layer(task: Task, k: int) -> Layers:
    """With the fewest apices of 0, 1, 2, 4 and so on that leave the slices as narrow as a planar graph's, or else
    with those that leave them narrowest (Pferschy and Schauer 2017, Corollary 14)."""
    degrees = task.graph.degrees()
    best = _layers_without(task, k, np.empty(0, np.int64))
    hubs = int((degrees > _HUB_DEGREE * degrees.sum() / max(np.count_nonzero(degrees), 1)).sum())
    least = _widest_slice(task, best) if hubs else 0
    count = 0
    while count < hubs and least > planar_width(task, k):
        count = min(max(2 * count, 1), hubs)
        layers = _layers_without(task, k, np.argsort(-degrees, kind="stable")[:count])
        if (width := _widest_slice(task, layers)) < least:
            best = layers
            least = width
    return best


def _layers_without(task: Task, k: int, apices: Ints) -> Layers:
    """An edge has a level only if it leads from one layer to the next."""
    instance = task.instance
    levels = breadth_first(task.graph, None, np.bincount(apices, minlength=task.graph.n) == 0).depth
    if instance.ends is not None:
        ends = np.sort(levels[instance.ends])
        levels = np.where(ends[:, TAIL] < ends[:, HEAD], ends[:, TAIL], _NEVER)
    levels[instance.required] = _NEVER
    return Layers(levels, k, len(apices))


def planar_width(task: Task, k: int) -> int:
    """Of a planar graph's slices. Those of edges span one more layer."""
    return 3 * (k + task.instance.kind.on_edges) + 1


def quick_width(task: Task) -> int:
    task.budget.check()
    elimination = next(eliminations(task.graph, task.budget))[1]
    return HUGE if elimination is None else elimination.width


def _widest_slice(task: Task, layers: Layers) -> int:
    return max(quick_width(Task(task.instance.induced(layers.kept(shift)), task.budget)) for shift in layers.shifts)


def compiler(part: Task, layers: Layers, shift: int) -> Callable[[], Compiled]:
    """Decomposes what a shift leaves, so that a later call can compile it. Either may raise ``TooLarge``."""
    if not has_independent_solutions(part.instance):
        return lambda: hereditary.build(part)
    levels = layers.levels[layers.kept(shift)]
    period = layers.k + 1
    tops = np.flatnonzero((levels % period == (shift + 1) % period) | (levels == 0))
    elimination, states = _decompose(part, None if layers.apices else tops, planar_width(part, layers.k))
    stats = {"width": elimination.width}
    return lambda: Compiled(treewidth.independent_sets(part.graph, elimination, states, part.budget), stats)


def _decompose(task: Task, tops: Ints | None, width: int) -> tuple[Elimination, int]:
    """The usual decomposition if it is within the planar bound, which it nearly always is."""
    graph = task.graph
    budget = task.budget
    candidates, again = tee(eliminations(graph, budget))
    usual = treewidth.decompose(graph, budget, candidates=candidates)
    if tops is None or usual[0].width <= width or graph.m > 3 * graph.n:
        return usual
    others = (found for _, found in again if found is not None and found.width <= width)
    narrow = next(others, None) or _by_faces(graph, tops)
    if narrow is None:
        return usual
    limit = gate_limit(budget.memory)
    if (states := treewidth.count_states(graph, narrow, limit, budget)) > limit:
        budget.check()
        raise TooLarge(f"slices of width {narrow.width} have more than {limit:,} states; lower k")
    return narrow, states


def _by_faces(graph: Graph, tops: Ints) -> Elimination | None:
    with unclocked():
        from ...structure.planar import layered_order
    order = layered_order(graph, tops)
    return None if order is None else Elimination.of(graph, order, 2**62)
