"""The trail that a pass of reductions leaves, and the way back along it.

The way back turns a set of the smaller graph into one of the larger. It also bounds how much any set loses by holding
a vertex or by lacking it, which lets a capacity be priced.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import HUGE, Ints, Mask, kernel, leaf
from ...structure.graph import Graph

MOST_SETS = 256  # of one struction
DOMINATION, STRUCTION = range(2)
# A record of the trail has these words. Then come its neighbours, and for a struction their margins and its sets.
_RULE, _CENTRE, _MARGIN, _NEIGHBOURS, _SETS, HEAD_WORDS = range(6)


class Pass(NamedTuple):
    """The best set of the graph before it gains ``offset`` more than that of ``graph``."""

    graph: Graph
    gains: Ints
    offset: int
    vertices: Ints  # the numbers that those of ``graph`` have on the trail
    size: int  # of the trail's vertices, which start with those of the graph before
    trail: Ints
    records: Ints  # where each starts on the trail


class SetWithLosses(NamedTuple):
    """An independent set, and by how much at least any set is below a bound if it holds or lacks each vertex."""

    chosen: Mask
    loss_with: Ints
    loss_without: Ints


@leaf
def _undo_domination(record: Ints, known: SetWithLosses) -> None:
    """A set with the deleted vertex can trade it, and the others that are listed, for the centre."""
    _, loss_with, loss_without = known
    centre = record[_CENTRE]
    deleted = record[HEAD_WORDS]
    loss = record[_MARGIN] + loss_with[centre]
    loss_with[deleted] = loss
    loss_without[deleted] = 0
    loss_without[centre] = min(loss_without[centre], loss)
    for other in record[HEAD_WORDS + 1 : HEAD_WORDS + record[_NEIGHBOURS]]:
        loss_with[other] = min(loss_with[other], loss)


@leaf
def _undo_struction(record: Ints, known: SetWithLosses, set_losses: Ints) -> None:
    """A set meets the neighbours in a heavy set, or else it corresponds to one without a vertex of the clique."""
    chosen, loss_with, loss_without = known
    degree = record[_NEIGHBOURS]
    count = record[_SETS]
    margins = HEAD_WORDS + degree
    clique = margins + degree
    heavy_sets = clique + count
    picked = without_clique = 0
    with_clique = HUGE
    for place in range(count):
        vertex = record[clique + place]
        picked |= record[heavy_sets + place] if chosen[vertex] else 0
        without_clique = max(without_clique, loss_without[vertex])
        set_losses[place] = loss_with[vertex]
        with_clique = min(with_clique, loss_with[vertex])
    for i in range(degree):
        member = record[HEAD_WORDS + i]
        chosen[member] = picked != 0 and (picked >> i) & 1 == 1
        loss_with[member] = record[margins + i] + without_clique
        loss_without[member] = without_clique
        for place in range(count):
            if (record[heavy_sets + place] >> i) & 1:
                loss_with[member] = min(loss_with[member], set_losses[place])
            else:
                loss_without[member] = min(loss_without[member], set_losses[place])
    centre = record[_CENTRE]
    chosen[centre] = picked == 0
    loss_with[centre] = without_clique
    loss_without[centre] = min(with_clique, record[_MARGIN] + without_clique)


@kernel
def undo(done: Pass, after: SetWithLosses) -> SetWithLosses:
    """From a set and losses on the graph after a pass, those on all the vertices of its trail."""
    known = SetWithLosses(np.zeros(done.size, np.bool_), np.zeros(done.size, np.int64), np.zeros(done.size, np.int64))
    for place, vertex in enumerate(done.vertices):
        known.chosen[vertex] = after.chosen[place]
        known.loss_with[vertex] = after.loss_with[place]
        known.loss_without[vertex] = after.loss_without[place]
    set_losses = np.empty(MOST_SETS, np.int64)
    for start in done.records[::-1]:
        if done.trail[start + _RULE] == DOMINATION:
            _undo_domination(done.trail[start:], known)
        else:
            _undo_struction(done.trail[start:], known, set_losses)
    return known
