"""Weakly chordal graphs with many chordless 4-cycles, and up to ``degree`` new edges a vertex.

Every edge of a hole or an antihole is the middle of an induced path on four vertices. So adding only
edges that are the middle of no such path keeps the graph in the class.
"""

from random import Random

from ..shape import Shape, need


def build(n: int, random: Random, degree: int = 5) -> Shape:
    need(degree >= 1, "degree must be at least 1")
    around: list[list[int]] = [[] for _ in range(n)]
    sets: list[set[int]] = [set() for _ in range(n)]

    def join(u: int, v: int) -> None:
        for one, two in ((u, v), (v, u)):
            around[one].append(two)
            sets[one].add(two)

    for vertex in range(1, n):
        join(vertex, random.randrange(vertex))
        wanted = random.randint(min(2, degree), degree)
        for _ in range(10 * degree):
            if len(around[vertex]) >= wanted:
                break
            other = vertex
            for _ in range(3 if random.random() < 0.85 else 2):
                other = random.choice(around[other])
            if other != vertex and other not in sets[vertex]:
                theirs = sets[other] - sets[vertex]
                if all(theirs <= sets[mine] for mine in sets[vertex] - sets[other]):
                    join(vertex, other)
    return Shape([(u, v) for u in range(n) for v in around[u] if u < v])
