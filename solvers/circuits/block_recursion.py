"""The recursion over blocks and potential maximal cliques (PMCs) that ``pmc`` and ``p5-free`` share.

Every independent set meets each maximal clique of some minimal triangulation in one vertex at most. So a
block needs one state for each vertex of its separator, and one for none. This is equivalent to equations
(6) to (9) of Pferschy and Schauer (2017).
"""

from collections.abc import Callable

import numpy as np

from ...runtime.budget import Budget
from ...runtime.jit import BitRows, Ints, Table, kernel, popcount, stopped
from ...structure.bitsets import bit, next_member, to_rows
from ...structure.blocks import Blocks
from ...structure.graph import Graph, breadth_first
from ..engine.circuit import EMPTY, NOTHING, Builder, Circuit, GateStore, both, either, is_full

Block = tuple[int, int]  # a component and its separator
_BLOCK, _CLIQUE, _INNER_END = range(
    3
)  # a choice: the clique that comes next in a block, and where its inner blocks end


def over_cliques(
    graph: Graph, budget: Budget, family: Callable[[Blocks], list[int]], work: float
) -> tuple[Circuit, int]:
    """The circuit over the PMCs that ``family`` lists for each component, and their number."""
    builder, root, count = Builder.within(graph.n, budget.memory), EMPTY, 0
    for vertices in breadth_first(graph).components():
        component = Blocks(graph.induced(vertices), budget, work)
        cliques = family(component)
        root = builder.both(root, _component(builder, component, cliques, vertices + 1))
        count += len(cliques)
    return builder.finish(root).trimmed(), count


def _component(builder: Builder, graph: Blocks, cliques: list[int], leaves: Ints) -> int:
    # For each block, the PMCs that can come next in it, each with the blocks that it leaves inside.
    choices: dict[Block, list[tuple[int, list[Block]]]] = {}
    for number, (clique, blocks) in enumerate(graph.of(cliques)):
        for separator in {0, *(border for _, border in blocks)}:
            inner = [block for block in blocks if block[1] & ~separator]
            component = clique & ~separator | sum(side for side, _ in inner)
            choices.setdefault((component, separator), []).append((number, inner))
    needed = {(graph.within, 0)}
    order = sorted(choices, key=lambda block: (block[0].bit_count(), block))
    for block in reversed(order):
        if block in needed:
            needed.update(inner for _, blocks in choices[block] for inner in blocks)
    numbers: dict[Block, int] = {}
    rows: list[int] = []
    below: list[int] = []
    for block in filter(needed.__contains__, order):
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
    tables, vertices, given = np.full(starts[-1], NOTHING), np.empty(len(leaves), np.int64), np.empty_like(leaves)
    for choice in range(len(choices)):
        if stopped(flag) or is_full(store):
            return NOTHING
        block, clique = choices[choice, _BLOCK], cliques[choices[choice, _CLIQUE]]
        size, none, vertex = 0, EMPTY, next_member(clique, 0)
        while vertex >= 0:
            vertices[size], given[size] = vertex, EMPTY
            size, vertex = size + 1, next_member(clique, vertex + 1)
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
