"""The recursion over blocks and potential maximal cliques (PMCs) that ``pmc`` and ``p5-free`` share.

Every independent set meets each maximal clique of some minimal triangulation in one vertex at most. So a
block needs one state for each vertex of its separator, and one for none. This is equivalent to equations
(6) to (9) of Pferschy and Schauer (2017).
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import reduce
from operator import and_

import numpy as np

from ...runtime.budget import Budget
from ...runtime.jit import BitRows, Ints, Table, kernel, popcount, stopped
from ...structure.bitsets import bit, members, next_member, to_rows
from ...structure.blocks import Blocks
from ...structure.graph import Graph, breadth_first
from ..engine.circuit import EMPTY, NOTHING, Builder, Circuit, GateStore, both, either, is_full

Block = tuple[int, int]  # a component and its separator
# A choice: the clique that comes next in a block, and where its inner blocks end.
_BLOCK, _CLIQUE, _INNER_END = range(3)


def over_cliques(
    graph: Graph, budget: Budget, family: Callable[[Blocks], list[int]], work: float
) -> tuple[Circuit, int]:
    """The circuit over the PMCs that ``family`` lists for each component, and their number."""
    builder = Builder.within(graph.n, budget.memory)
    root = EMPTY
    count = 0
    for vertices in breadth_first(graph).components():
        component = Blocks(graph.induced(vertices), budget, work)
        cliques = family(component)
        root = builder.both(root, _component(builder, component, cliques, vertices + 1))
        count += len(cliques)
    return builder.finish(root).trimmed(), count


def _choices(graph: Blocks, cliques: list[int]) -> dict[Block, list[tuple[int, list[Block]]]]:
    """For each block that is needed, the PMCs that can come next in it, each with the blocks that it leaves inside.

    A vertex that is adjacent to all of a block's separator shares a clique with it in every triangulation. Then only
    the PMCs with that vertex need come next, which on chain-like graphs leaves a few of hundreds.
    """
    around = [blocks for _, blocks in graph.of(cliques)]
    above = defaultdict[int, list[int]](list)
    for number, blocks in enumerate(around):
        for separator in {0, *(border for _, border in blocks)}:
            above[separator].append(number)
    holders = Counter(vertex for clique in cliques for vertex in members(clique))
    choices: dict[Block, list[tuple[int, list[Block]]]] = {}
    waiting = [(graph.within, 0)]
    while waiting:
        component, separator = block = waiting.pop()
        if block in choices:
            continue
        graph.spend(10 * len(above[separator]))
        complete = reduce(and_, map(graph.around.__getitem__, members(separator)), component)
        needed = 1 << min(members(complete), key=holders.__getitem__) if complete else component
        choices[block] = [
            (number, [inner for inner in around[number] if inner[1] & ~separator])
            for number in above[separator]
            if cliques[number] & needed
        ]
        waiting += {inner for _, blocks in choices[block] for inner in blocks}
    return choices


def _component(builder: Builder, graph: Blocks, cliques: list[int], leaves: Ints) -> int:
    choices = _choices(graph, cliques)
    numbers: dict[Block, int] = {}
    rows: list[int] = []
    below: list[int] = []
    for block in sorted(choices, key=lambda block: (block[0].bit_count(), block)):
        for clique, blocks in choices[block]:
            # A family that is not all PMCs may have none for an inner block.
            if all(inner in numbers for inner in blocks):
                graph.spend(10 * cliques[clique].bit_count() * (len(blocks) + 1))
                below += map(numbers.__getitem__, blocks)
                rows += len(numbers), clique, len(below)
        numbers[block] = len(numbers)
    words = graph.rows.shape[1]
    root = _compile(
        to_rows([separator for _, separator in numbers], words), to_rows(cliques, words),
        np.array(rows, np.int64).reshape(-1, 3), np.array(below, np.int64), leaves, builder.store, graph.budget.flag,
    )  # fmt: skip
    graph.budget.check()
    builder.check()
    return root


@kernel
def _compile(
    separators: BitRows, cliques: BitRows, choices: Table, below: Ints, leaves: Ints,
    store: GateStore, flag: Ints,
) -> int:  # fmt: skip
    """A block's table has its gate for no chosen vertex, then one for each vertex of its separator."""
    starts = np.zeros(len(separators) + 1, np.int64)
    for block in range(len(separators)):
        starts[block + 1] = starts[block] + 1
        for word in separators[block]:
            starts[block + 1] += popcount(word)
    tables = np.full(starts[-1], NOTHING)
    vertices = np.empty(len(leaves), np.int64)
    given = np.empty_like(leaves)
    for choice in range(len(choices)):
        if stopped(flag) or is_full(store):
            return NOTHING
        block = choices[choice, _BLOCK]
        clique = cliques[choices[choice, _CLIQUE]]
        size = 0
        none = EMPTY
        vertex = next_member(clique, 0)
        while vertex >= 0:
            vertices[size] = vertex
            given[size] = EMPTY
            size = size + 1
            vertex = next_member(clique, vertex + 1)
        for inner in below[choices[choice - 1, _INNER_END] if choice else 0 : choices[choice, _INNER_END]]:
            slot = starts[inner]
            for i in range(size):
                shared = (separators[inner, vertices[i] >> 6] & bit(vertices[i])) != 0
                slot += shared
                given[i] = both(store, given[i], tables[slot if shared else starts[inner]])
            none = both(store, none, tables[starts[inner]])
        slot = starts[block]
        for i in range(size):
            if separators[block, vertices[i] >> 6] & bit(vertices[i]):
                slot += 1
                tables[slot] = either(store, tables[slot], given[i])
            else:
                none = either(store, none, both(store, leaves[vertices[i]], given[i]))
        tables[starts[block]] = either(store, tables[starts[block]], none)
    return tables[starts[-2]]
