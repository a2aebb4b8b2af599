"""P5-free graphs: prime graphs of up to ``prime`` vertices grown from a 5-cycle, substituted into each other.

The kind ``matched-cliques`` is two cliques joined by a matching, which has exponentially many separators.
"""

from itertools import combinations
from random import Random

import numpy as np

from ...structure.bitsets import members, to_rows
from ...structure.induced_paths import induced_p5
from ..shape import Edges, Shape, choose, need, substitute


def build(n: int, random: Random, kind: str = "substituted", prime: int = 30) -> Shape:
    choose(kind, ("substituted", "prime", "matched-cliques"))
    need(prime >= 5, "prime must be at least 5")
    if kind == "matched-cliques":
        return Shape(matched_cliques(n))
    return Shape(_substituted(range(n), n if kind == "prime" else prime, random))


def matched_cliques(n: int) -> Edges:
    half = (n + 1) // 2
    return [
        *combinations(range(half), 2),
        *combinations(range(half, n), 2),
        *((v - half, v) for v in range(half, n)),
    ]


def _substituted(vertices: range, prime: int, random: Random) -> Edges:
    size = min(len(vertices), prime)
    sizes = [1] * size
    hosts = random.sample(range(size), (size + 4) // 5)
    for _ in range(len(vertices) - size):
        sizes[random.choice(hosts)] += 1
    ends = np.cumsum([0, *sizes]).tolist()
    groups = [vertices[ends[i] : ends[i + 1]] for i in range(size)]
    inner = [edge for group in groups if len(group) > 1 for edge in _substituted(group, prime, random)]
    return substitute(_prime(size, random), groups) + inner


def _prime(n: int, random: Random) -> Edges:
    """Add a twin of some vertex and change its edges one by one, wherever no P5 appears.

    The graph stays prime as long as the new vertex ends as no twin, and is neither isolated nor universal.
    """
    around = [(1 << (v + 1) % 5 | 1 << (v - 1) % 5) & ((1 << n) - 1) for v in range(min(n, 5))]
    never = np.zeros(1, np.int64)
    while len(around) < n:
        new = len(around)
        model = random.randrange(len(around))
        mine = around[model] | random.getrandbits(1) << model
        for other in random.sample(range(new), min(new, 24)):
            rows = to_rows(_with_vertex(around, mine ^ 1 << other), new // 64 + 1)
            if not len(induced_p5(rows, never)):
                mine ^= 1 << other
        twin = any(mine & ~(1 << vertex) == theirs for vertex, theirs in enumerate(around))
        if not twin and 0 < mine < (1 << new) - 1:
            around = _with_vertex(around, mine)
    return [(u, v) for u, theirs in enumerate(around) for v in members(theirs) if u < v]


def _with_vertex(around: list[int], mine: int) -> list[int]:
    return [theirs | (mine >> vertex & 1) << len(around) for vertex, theirs in enumerate(around)] + [mine]
