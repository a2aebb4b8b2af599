"""The recursion over blocks and potential maximal cliques (PMCs) that ``pmc`` and ``p5-free`` share.

Every independent set meets each maximal clique of some minimal triangulation in one vertex at most. So a
block needs one state for each vertex of its separator, and one for none. This is equivalent to equations
(6) to (9) of Pferschy and Schauer (2017).
"""

from collections.abc import Callable

from ...problems.budget import Budget
from ...structure.bitsets import members
from ...structure.blocks import Blocks
from ...structure.graph import Graph, breadth_first
from ..engine.circuit import EMPTY, NOTHING, Builder, Circuit

NONE = -1
Block = tuple[int, int]  # a component and its separator


def over_cliques(
    graph: Graph, budget: Budget, family: Callable[[Blocks], list[int]], work: float
) -> tuple[Circuit, int]:
    """The circuit over the PMCs that ``family`` lists for each component, and their number."""
    builder, root, count = Builder.within(graph.n, budget.memory), EMPTY, 0
    for vertices in breadth_first(graph).components():
        component = Blocks(graph.induced(vertices), budget, work)
        cliques = family(component)
        root = builder.both(root, _component(builder, component, cliques, (vertices + 1).tolist()))
        count += len(cliques)
    return builder.finish(root).trimmed(), count


def _component(builder: Builder, graph: Blocks, cliques: list[int], leaves: list[int]) -> int:
    # For each block, the PMCs that can come next in it, each with the blocks that it leaves inside.
    choices: dict[Block, list[tuple[int, list[Block]]]] = {}
    for clique, blocks in graph.of(cliques):
        for separator in {0, *(border for _, border in blocks)}:
            inner = [block for block in blocks if block[1] & ~separator]
            component = clique & ~separator | sum(side for side, _ in inner)
            choices.setdefault((component, separator), []).append((clique, inner))
    needed = {(graph.within, 0)}
    order = sorted(choices, key=lambda block: (block[0].bit_count(), block))
    for block in reversed(order):
        if block in needed:
            needed.update(inner for _, blocks in choices[block] for inner in blocks)
    tables: dict[Block, dict[int, int]] = {}
    for block in filter(needed.__contains__, order):
        table = tables[block] = dict.fromkeys([NONE, *members(block[1])], NOTHING)
        for clique, blocks in choices[block]:
            graph.spend(300 * clique.bit_count() * (len(blocks) + 1))
            below = [tables.get(inner, {NONE: NOTHING}) for inner in blocks]
            for chosen in (NONE, *members(clique)):
                gate = builder.all_of([inner.get(chosen, inner[NONE]) for inner in below])
                state = chosen if chosen in table else NONE
                gate = gate if chosen in table else builder.both(leaves[chosen], gate)
                table[state] = builder.either(table[state], gate)
        builder.check()
    return tables[graph.within, 0][NONE]
