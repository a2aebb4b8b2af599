"""Connected sets and paths over a tree decomposition (Dey, Kolay and Singh, Theorems 3, 4, 8 and 9).

Any graph with a decomposition of width at most 13 whose states fit: n 2^O(w log w) gates. Every child
and every edge of a step is a table of states, so the only operations are to join two tables and to forget
a vertex. A table holds only the states that some partial solution within the capacity reaches.
"""

import numpy as np

from ...problems.errors import TooLarge
from ...structure.elimination import Elimination, eliminations
from ...structure.jit import HUGE, Gates, Ints, Mask, Table, kernel, leaf, stopped
from ..compiled import Compiled
from ..engine.circuit import EMPTY, NOTHING, Builder, both, either, gate_limit, growing, is_full
from ..reach import in_order, reachable, terminals
from ..task import Task, Vertices
from .bag_states import (
    INVALID,
    PLACES,
    code_at,
    forget_connected,
    forget_path,
    join_connected,
    join_paths,
    moved,
    occupied,
)
from .treewidth import given_elimination

# A table's rows; WEIGHT is the least weight of the vertices forgotten so far.
KEY, GATE, WEIGHT = range(3)
_FULL = -2
_PAIRS_PER_GATE = 40


def build(task: Task, limit: int | None = None) -> Compiled:
    """With ``limit``, give up past about that many gates."""
    n, path = task.instance.n, task.instance.problem == "path"
    elimination = given_elimination(task)
    reach = reachable(task)
    if reach is None:
        return Compiled(Builder(n, 0).finish(NOTHING))
    if path and task.instance.source == task.instance.target:
        return Compiled(Builder(n, 0).finish(terminals(task)[0] + 1))
    if elimination is None:
        elimination = _narrow(reach.task)
    else:
        order = np.searchsorted(reach.vertices, elimination.order[np.isin(elimination.order, reach.vertices)])
        elimination = Elimination.of(reach.task.graph, order, HUGE)
    if elimination is None or elimination.width >= PLACES:
        found = "" if elimination is None else f" has width {elimination.width}, and"
        raise TooLarge(f"the best tree decomposition found{found} is over the limit of width {PLACES - 1}")
    instance, later = reach.task.instance, elimination.later_neighbours(reach.task.graph)
    vertices = reach.vertices[elimination.order]
    marked = np.isin(elimination.order, terminals(reach.task) if path else instance.required)
    limit = min(gate_limit(task.budget.memory), limit or HUGE)
    for room in growing(256 * (instance.n + instance.m) + 2**18, limit):
        # A path's edges are leaves too, so that its order can be read off.
        builder, tables = Builder(n + path * len(later.neighbours), room), np.empty((3, room // 4 + 64, 3), np.int64)
        root = _compile(
            *later, elimination.starts, elimination.members, vertices, instance.weights[elimination.order], marked,
            instance.capacity, path, room * _PAIRS_PER_GATE, tables[0], tables[1], tables[2], *builder.arrays,
            n + 1, task.budget.flag,
        )  # fmt: skip
        if root != _FULL and not builder.full:
            break
    task.budget.check()
    if root == _FULL:
        raise TooLarge(f"at width {elimination.width}, the circuit needs more than its limit of {limit:,} gates")

    def arrange(leaves: Ints) -> Vertices:
        slots = leaves[leaves >= n] - n
        ends = vertices[later.tails()[slots]].tolist(), vertices[later.neighbours[slots]].tolist()
        return in_order(zip(*ends, strict=True), terminals(task)[0]) if path else leaves

    return Compiled(builder.finish(root).trimmed(), {"width": elimination.width}, arrange)


def _narrow(task: Task) -> Elimination | None:
    best, least = None, np.inf
    for next_cost, elimination in eliminations(task.graph, task.budget):
        if elimination is not None and (cost := (4.0 ** np.minimum(elimination.sizes(), 200)).sum()) < least:
            best, least = elimination, cost
        if least <= next_cost or (next_cost > 150 * (task.graph.n + task.graph.m) and least > 4.0 ** (2 * PLACES)):
            break
    return best


@leaf
def _slot(table: Table, slots: Ints, key: int) -> int:
    slot = (key * 0x2545F4914F6CDD1D >> 32) & (len(slots) - 1)
    while slots[slot] >= 0 and table[slots[slot], KEY] != key:
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@leaf
def _put(table: Table, size: int, index: Ints, row: tuple[int, int, int], gates: Gates, state: Ints) -> int:
    """Add a way to reach a state, and return the table's new size. ``index[0]`` counts the slots after it."""
    if size == len(table) or is_full(gates, state):
        return _FULL
    if size == 0 or 2 * size > index[0]:
        index[0] = 4 * index[0] if size else 32
        for slot in range(index[0]):
            index[1 + slot] = -1
        for known in range(size):
            index[1 + _slot(table, index[1 : 1 + index[0]], table[known, KEY])] = known
    slot = 1 + _slot(table, index[1 : 1 + index[0]], row[KEY])
    known = index[slot]
    if known >= 0:
        table[known, GATE] = either(gates, state, table[known, GATE], row[GATE])
        table[known, WEIGHT] = min(table[known, WEIGHT], row[WEIGHT])
        return size
    index[slot], table[size, KEY], table[size, GATE], table[size, WEIGHT] = size, row[KEY], row[GATE], row[WEIGHT]
    return size + 1


@leaf
def _join(
    one: Table, two: Table, shared: int, bag: Ints, marked: int, capacity: int, path: bool,
    out: Table, index: Ints, heads: Ints, links: Ints, work: Ints, gates: Gates, state: Ints, flag: Ints,
) -> int:  # fmt: skip
    """``bag`` holds the weights of the places. Only states that agree on the places ``shared`` are paired."""
    for j in range(len(two)):
        group = occupied(two[j, KEY], len(bag)) & shared
        links[j], heads[group] = heads[group], j
    size = 0
    for i in range(len(one)):
        j = heads[occupied(one[i, KEY], len(bag)) & shared]
        while j >= 0 and size != _FULL:
            work[0] -= 1
            weight = total = one[i, WEIGHT] + two[j, WEIGHT]
            if path:
                key = join_paths(one[i, KEY], two[j, KEY], len(bag), marked)
            else:
                key = join_connected(one[i, KEY], two[j, KEY], len(bag))
            for place in range(len(bag) if key != INVALID else 0):
                total += bag[place] * (code_at(key, place) != 0)
            if key != INVALID and total <= capacity:
                size = _put(
                    out, size, index, (key, both(gates, state, one[i, GATE], two[j, GATE]), weight), gates, state
                )
            j = links[j]
        if work[0] < 0 or size == _FULL or stopped(flag):
            return _FULL
    for j in range(len(two)):
        heads[occupied(two[j, KEY], len(bag)) & shared] = -1
    return size


@leaf
def _edge_table(place: int, edge_leaf: int, marked: int, path: bool, table: Table) -> int:
    """The states of the edge between place 0 and ``place``. A marked place of a connected set is always chosen."""
    size = 0
    for mine in range(2):
        for theirs in range(2):
            if mine == theirs if path else mine >= marked & 1 and theirs >= marked >> place & 1:
                key = mine * (place + 1 if path else 1) | theirs * (1 if mine else place + 1) << 4 * place
                table[size, KEY], table[size, GATE], table[size, WEIGHT] = key, edge_leaf * mine * path, 0
                size += 1
    return size


@kernel
def _compile(
    offsets: Ints, later: Ints, starts: Ints, members: Ints, vertices: Ints, weights: Ints, marked: Mask,
    capacity: int, path: bool, pairs: int, stack: Table, table: Table, out: Table, gates: Gates, state: Ints,
    first_edge: int, flag: Ints,
) -> int:  # fmt: skip
    """``stack`` holds the tables of the finished steps that wait for their parent. A last step, with an empty
    bag, joins the components."""
    n = len(vertices)
    waiting, bases, place_of = np.empty(n + 1, np.int64), np.zeros(n + 2, np.int64), np.zeros(n + 1, np.int64)
    index, heads, links = np.empty(8 * len(out) + 64, np.int64), np.full(1 << PLACES, -1), np.empty(len(out), np.int64)
    places, bag_weights, work = np.zeros(PLACES + 1, np.int64), np.zeros(PLACES, np.int64), np.full(1, pairs)
    edge, depth = np.empty((4, 3), np.int64), 0
    for step in range(n + 1):
        width = starts[step + 1] - starts[step] + 1 if step < n else 0
        bag, marks = bag_weights[:width], 0
        for place in range(width):
            member = members[starts[step] + place - 1] if place else step
            place_of[member], bag[place], marks = place, weights[member], marks | marked[member] << place
        table[0, KEY], table[0, GATE], table[0, WEIGHT] = 0, EMPTY, 0
        table[1, KEY], table[1, GATE], table[1, WEIGHT] = 1, EMPTY, 0
        size, seen = 1 if path or step == n else 2, 1
        slot, last_slot = offsets[step], offsets[min(step + 1, n)]
        while True:
            child = waiting[depth - 1] if depth else n
            if child < n and (members[starts[child]] if starts[child + 1] > starts[child] else n) == step:
                other, scope, count = stack[bases[depth - 1] : bases[depth]], 0, starts[child + 1] - starts[child]
                for i in range(count):
                    places[i + 1] = place_of[members[starts[child] + i]]
                    scope |= 1 << places[i + 1]
                for row in range(len(other)):
                    other[row, KEY] = moved(other[row, KEY], count + 1, places, path)
                depth -= 1
            elif slot < last_slot:
                scope = 1 | 1 << place_of[later[slot]]
                other = edge[: _edge_table(place_of[later[slot]], first_edge + slot, marks, path, edge)]
                slot += 1
            else:
                break
            shared = 0 if path else seen & scope
            size = _join(
                table[:size],
                other,
                shared,
                bag,
                marks,
                capacity,
                path,
                out,
                index,
                heads,
                links,
                work,
                gates,
                state,
                flag,
            )
            if size == _FULL:
                return _FULL
            table, out, seen = out, table, seen | scope
        if step == n:
            break
        kept, count = stack[bases[depth] :], 0
        for row in range(size):
            chosen = code_at(table[row, KEY], 0) != 0
            key = forget_path(table[row, KEY], marked[step]) if path else forget_connected(table[row, KEY], width)
            if key != INVALID and (chosen or not marked[step]):
                gate = both(gates, state, table[row, GATE], (vertices[step] + 1) * chosen)
                count = _put(kept, count, index, (key, gate, table[row, WEIGHT] + bag[0] * chosen), gates, state)
                if count == _FULL:
                    return _FULL
        waiting[depth], bases[depth + 1] = step, bases[depth] + count
        depth += 1
    root = NOTHING
    for row in range(size):
        root = either(gates, state, root, table[row, GATE])
    return root
