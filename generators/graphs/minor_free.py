"""Graphs as the structure theorem builds them: ``parts`` planar graphs with ``apices`` further vertices each, which are
adjacent to the share ``reach`` of their part. Each part is glued to an earlier one along an edge.
"""

from random import Random

from ..shape import Edges, Shape, need, need_share
from . import planar


def build(n: int, random: Random, parts: int = 3, apices: int = 1, reach: float = 1.0, kind: str = "grid") -> Shape:
    need(parts >= 1 and apices >= 0, "parts must be at least 1, and apices at least 0")
    need_share("reach", reach)
    edges: Edges = []
    flat: Edges = []  # those of the planar graphs
    parts = min(parts, max(n, 1))
    for part in range(parts):
        own = list(range(n * part // parts, n * (part + 1) // parts))
        tips = own[:apices]
        vertices = own[apices:]
        shared = list(random.choice(flat)) if flat and vertices else []
        base = planar.build(len(vertices) + len(shared), random, kind).edges
        for place, vertex in zip(sorted(random.choice(base)) if base else (0, 1), shared, strict=False):
            vertices.insert(place, vertex)
        flat += [(vertices[u], vertices[v]) for u, v in base]
        edges += [(tip, vertex) for tip in tips for vertex in vertices if random.random() < reach]
    return Shape(edges + flat)
