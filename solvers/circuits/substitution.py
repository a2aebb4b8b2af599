"""Independent sets over a modular decomposition (Pferschy and Schauer 2017, Theorem 8).

A set that meets a module may hold any independent set of it, so the module's gate takes the place of one vertex.
"""

from collections.abc import Callable

import numpy as np

from ...runtime.budget import Budget
from ...structure.blocks import Blocks
from ...structure.graph import Graph
from ...structure.modules import strong_modules
from ..engine.circuit import EMPTY, Builder, Circuit

Prime = Callable[[Graph, list[int]], int]  # the gate of a prime graph, from those of its vertices


def over_modules(graph: Graph, builder: Builder, budget: Budget, prime: Prime) -> Circuit:
    gates = {1 << vertex: builder.either(EMPTY, vertex + 1) for vertex in range(graph.n)} | {0: EMPTY}
    for vertices, kind, parts in strong_modules(Blocks(graph, budget)):
        parts.sort(key=int.bit_length)
        below = [gates.pop(part) for part in parts]
        if kind == "prime":
            gates[vertices] = prime(graph.induced(np.array([part.bit_length() - 1 for part in parts])), below)
        else:
            gates[vertices] = builder.all_of(below) if kind == "parallel" else builder.any_of(below)
    return builder.finish(gates[(1 << graph.n) - 1]).trimmed()
