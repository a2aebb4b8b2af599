"""Planarity, and tree decompositions of planar graphs with few breadth-first layers."""

import networkx as nx
import numpy as np
from networkx.algorithms.planar_drawing import triangulate_embedding

from ..runtime.jit import Ints
from .graph import Graph
from .orders import order_of_bags


def is_planar(graph: Graph) -> bool:
    return graph.m <= 3 * graph.n and nx.is_planar(nx.Graph(graph.edges().tolist()))


def layered_order(graph: Graph, tops: Ints) -> Ints | None:
    """An order of width below 3k, if all vertices are within k - 1 steps of ``tops``.

    Join ``tops`` to a new root and triangulate. The paths from a face's corners to the root are its bag,
    and the faces form a tree across the edges that no path uses. None if that graph is not planar.
    """
    root = graph.n
    rooted = nx.Graph([*graph.edges().tolist(), *((root, top) for top in tops.tolist())])
    planar, embedding = nx.check_planarity(rooted)
    if not planar or graph.n < 3:
        return np.arange(graph.n) if planar else None
    embedding = triangulate_embedding(embedding, fully_triangulate=True)[0]
    paths = nx.single_source_shortest_path(rooted, root)
    face_of: dict[tuple[int, int], int] = {}
    bags: list[list[int]] = []
    for edge in embedding.edges:
        if edge not in face_of:
            corners = embedding.traverse_face(*edge)
            face_of |= dict.fromkeys(nx.utils.pairwise(corners, cyclic=True), len(bags))
            bags.append([vertex for corner in corners for vertex in paths[corner][1:]])
    on_path = {(path[-2], path[-1]) for path in paths.values() if len(path) > 1}
    links = [(face, face_of[v, u]) for (u, v), face in face_of.items() if u < v and not {(u, v), (v, u)} & on_path]
    return order_of_bags(graph.n, bags, links)
