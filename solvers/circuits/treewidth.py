"""Independent sets over a tree decomposition (Pferschy and Schauer 2009, section 2.2; 2017, section 5.2).

Any graph whose bags have few enough independent subsets: those are the states, so a wide but dense bag is
cheap. The circuit has O(n 2^width) gates. A vertex enters only at the step that removes it, so a join
cannot count it twice.
"""

import math
from collections.abc import Iterable

import numpy as np

from ...formats.tree_decomposition import load_decomposition
from ...runtime.budget import Budget
from ...runtime.errors import TooLarge
from ...runtime.jit import Ints, SmallTable, Table, helper, kernel, leaf, scramble, stopped, wide
from ...structure.elimination import Elimination, eliminations
from ...structure.graph import Graph
from ...structure.orders import least_degree_order, order_of_bags
from ..engine.circuit import EMPTY, NOTHING, Builder, Circuit, GateStore, both, either, gate_limit, growing, is_full
from ..task.task import Task
from .compiled import Compiled

# A separator's independent subsets form a trie in breadth-first order: a row is its parent's subset plus
# the separator's member at one place. A row's children are the rows FIRST to LAST - 1, by ascending place.
PARENT, PLACE, FIRST, LAST, GATE = range(5)
# For each subset in work: its gate without and with the step's vertex, then the child's row in either case.
_WITHOUT, _WITH, _CHILD_ROW = range(3)
_GATES_PER_STATE = 3
_STEPS_PER_STATE = 8
_SAMPLES = 32


def build(task: Task, limit: int | None = None) -> Compiled:
    given = given_elimination(task)
    elimination, states = decompose(task.graph, task.budget, limit, None if given is None else [(0, given)])
    return Compiled(independent_sets(task.graph, elimination, states, task.budget), {"width": elimination.width})


def given_elimination(task: Task) -> Elimination | None:
    """From the option ``decomposition``, if it is set."""
    if "decomposition" not in task.options:
        return None
    order = order_of_bags(task.graph.n, *load_decomposition(task.options["decomposition"], task.instance.host))
    if (elimination := Elimination.of(task.graph, order, task.budget.memory // 64)) is None:
        raise TooLarge("the given decomposition does not fit the memory limit")
    return elimination


def decompose(
    graph: Graph,
    budget: Budget,
    limit: int | None = None,
    candidates: Iterable[tuple[int, Elimination | None]] | None = None,
) -> tuple[Elimination, int]:
    """The decomposition with the fewest states that is worth looking for, and their number."""
    limit = min(gate_limit(budget.memory) // _GATES_PER_STATE, limit or 2**62)
    best = None
    fewest = limit + 1
    narrowest = graph.n
    least_bits = math.inf
    for tried, (next_cost, elimination) in enumerate(candidates or eliminations(graph, budget)):
        if elimination is not None:
            narrowest = min(narrowest, elimination.width)
            bits = _bits_of_widest(graph, elimination)
            least_bits = min(least_bits, bits)
            if bits < math.log2(fewest) + 4 and (states := count_states(graph, elimination, fewest, budget)) < fewest:
                best = elimination
                fewest = states
        # The dearer methods gain a fraction of the width, so they cannot help far beyond the limit.
        hopeless = tried >= 1 and least_bits > (2 if tried == 1 else 1.3) * math.log2(limit + 1)
        if hopeless or fewest * _STEPS_PER_STATE <= next_cost:
            break
    budget.check()
    if best is None:
        width = f" (width {narrowest})" if narrowest < graph.n else ""
        raise TooLarge(f"the best tree decomposition found{width} has more than {limit:,} states")
    return best, fewest


def decompose_quickly(
    graph: Graph, budget: Budget, states: int, work_each: float = 10
) -> tuple[Elimination, int] | None:
    """By the cheapest method alone, for a caller that can choose a smaller graph. None from ``states`` on, or past
    ``work_each`` pairs in bags for each of them."""
    order = least_degree_order(graph, int(work_each * states), budget.flag)
    if len(order) < graph.n or (elimination := Elimination.of(graph, order, states)) is None:
        return None
    needed = count_states(graph, elimination, states, budget)
    return (elimination, needed) if needed < states else None


def _bits_of_widest(graph: Graph, elimination: Elimination) -> float:
    """An estimate of log2 of the widest separator's states, which saves counting hopeless ones."""
    if elimination.width < 16:
        return 0
    step = int(elimination.sizes().argmax())
    members = elimination.members[elimination.starts[step] : elimination.starts[step + 1]]
    return _sampled_bits(graph.induced(np.sort(elimination.order[members])))


@kernel
def _sampled_bits(graph: Graph) -> float:
    """Knuth's estimate of the independent sets: toss a coin at each vertex that is still free, and count."""
    offsets, neighbours = graph
    blocked = np.full(len(offsets), -1)
    total = 0.0
    for sample in range(_SAMPLES):
        tosses = 0
        for vertex in range(len(offsets) - 1):
            if blocked[vertex] != sample:
                tosses += 1
                if scramble(vertex * _SAMPLES + sample) & 1:
                    for slot in range(offsets[vertex], offsets[vertex + 1]):
                        blocked[neighbours[slot]] = sample
        total += 2.0 ** min(tosses, 900)
    return math.log2(total / _SAMPLES)


def count_states(graph: Graph, elimination: Elimination, limit: int, budget: Budget) -> int:
    """The number of states, or any number from ``limit`` up. Narrow bags are counted as if edgeless."""
    if elimination.width <= 6:
        return int((1 << elimination.sizes()).sum())
    later = elimination.later_neighbours(graph)
    for room in growing(2**20, limit):
        if (states := _count_states(later, elimination, room, budget.flag)) <= room:
            break
    return states


def independent_sets(graph: Graph, elimination: Elimination, states: int, budget: Budget) -> Circuit:
    later = elimination.later_neighbours(graph)
    tries = np.empty((2 * states + 2, 5), np.int32)
    for room in growing(8 * states + 64, gate_limit(budget.memory)):
        builder = Builder(graph.n, room)
        root = _compile(later, elimination, tries, builder.store, budget.flag)
        if not builder.full:
            break
    budget.check()
    return builder.finish(root)


@helper
def _workspace(starts: Ints) -> tuple[Ints, Table]:
    """Each step's place in the present separator, and a matrix for the edges within it."""
    width = 0
    for step in range(len(starts) - 1):
        width = max(width, starts[step + 1] - starts[step])
    return np.full(len(starts), -1), np.full((width + 1, width + 1), -1)


@leaf
def _subsets(edges: Graph, separator: Ints, step: int, place: Ints, joined: Table, trie: SmallTable) -> int:
    """Write the trie, and mark edges with ``step`` in ``joined``, whose last row is the step's own.

    Returns the number of rows, or -1 if they do not fit.
    """
    offsets, later = edges
    for i in range(len(separator)):
        place[separator[i]] = i
    for i in range(-1, len(separator)):
        member = step if i < 0 else separator[i]
        for slot in range(offsets[member], offsets[member + 1]):
            j = place[later[slot]]
            if 0 <= j < len(separator) and separator[j] == later[slot]:
                joined[i, j] = step
    size = len(separator) + 1
    if size > len(trie):
        return -1
    trie[0, FIRST] = 1
    trie[0, LAST] = size
    for i in range(len(separator)):
        trie[i + 1, PARENT], trie[i + 1, PLACE] = 0, i
    row = 1
    while row < size:
        trie[row, FIRST] = size
        for sibling in range(row + 1, trie[trie[row, PARENT], LAST]):
            if joined[trie[row, PLACE], trie[sibling, PLACE]] != step:
                if size == len(trie):
                    return -1
                trie[size, PARENT], trie[size, PLACE] = row, trie[sibling, PLACE]
                size += 1
        trie[row, LAST] = size
        row += 1
    return size


@kernel
def _count_states(later: Graph, elimination: Elimination, limit: int, flag: Ints) -> int:
    """The independent subsets of all separators, or ``limit + 1``."""
    _, starts, members = elimination
    place, joined = _workspace(starts)
    trie = np.empty((limit + 1, 5), np.int32)
    total = 0
    for step in range(len(starts) - 2, -1, -1):  # the widest bags are near the end
        separator = members[starts[step] : starts[step + 1]]
        size = _subsets(later, separator, step, place, joined, trie[: limit + 1 - total])
        if size < 0 or stopped(flag):
            return limit + 1
        total += size
    return total


@leaf
def _extend(trie: SmallTable, row: int, place: int) -> int:
    """The child of ``row`` that adds the member at ``place``."""
    low = trie[row, FIRST]
    high = trie[row, LAST] - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if trie[middle, PLACE] < place else (low, middle)
    return low


@kernel
def _compile(later: Graph, elimination: Elimination, tries: SmallTable, store: GateStore, flag: Ints) -> int:
    """Give each independent subset of a step's separator the gate of all that can be chosen below it.

    ``tries`` is a stack of the finished steps that wait for their parent.
    """
    order, starts, members = elimination
    place, joined = _workspace(starts)
    waiting = np.empty(len(order), np.int64)
    bases = np.zeros(len(order) + 1, np.int64)
    inner = np.empty(len(joined), np.int64)
    work = np.empty((len(tries), 4), np.int32)
    depth = 0
    root = EMPTY
    for step in range(len(order)):
        if stopped(flag) or is_full(store):
            return NOTHING
        separator = members[starts[step] : starts[step + 1]]
        trie = tries[bases[depth] :]
        size = _subsets(later, separator, step, place, joined, trie)
        work[0, _WITHOUT], work[0, _WITH] = EMPTY, order[step] + 1
        for row in range(1, size):
            clash = joined[-1, trie[row, PLACE]] == step
            work[row, _WITHOUT], work[row, _WITH] = EMPTY, NOTHING if clash else work[trie[row, PARENT], _WITH]
        while depth and members[starts[waiting[depth - 1]]] == step:
            depth -= 1
            child = waiting[depth]
            below = tries[bases[depth] :]
            inner[: len(separator)] = -1
            for i in range(1, starts[child + 1] - starts[child]):
                inner[place[members[starts[child] + i]]] = i
            for row in range(size):
                for taken in range(_WITHOUT, _WITH + 1):
                    if work[row, taken] == NOTHING:
                        continue
                    image = work[trie[row, PARENT], _CHILD_ROW + taken] if row else taken
                    if row and inner[trie[row, PLACE]] >= 0:
                        image = _extend(below, image, inner[trie[row, PLACE]])
                    work[row, _CHILD_ROW + taken] = image
                    work[row, taken] = both(store, wide(work[row, taken]), wide(below[image, GATE]))
        kept = tries[bases[depth] :]
        for row in range(size):
            for column in range(GATE):
                kept[row, column] = trie[row, column]
            kept[row, GATE] = either(store, wide(work[row, _WITHOUT]), wide(work[row, _WITH]))
        if len(separator):
            waiting[depth], bases[depth + 1] = step, bases[depth] + size
            depth += 1
        else:
            root = both(store, root, wide(kept[0, GATE]))
    return root
