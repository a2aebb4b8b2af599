"""A picture of an instance with its solution."""

from collections.abc import Hashable, Sequence
from itertools import pairwise
from pathlib import Path

import matplotlib
import networkx as nx
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...problems.instance import Instance
from ...problems.kinds import ByProblem
from ...runtime.errors import InputError
from .style import COLOURS, COLUMN, SETTINGS, axes, note, save, text

_MOST_DRAWN, _MOST_LABELLED = 5000, 60


def _no_edges(graph: nx.Graph, items: Sequence[Hashable]) -> list:
    return []


def _edges_among(graph: nx.Graph, items: Sequence[Hashable]) -> list:
    return list(graph.subgraph(items).edges)


def _edges_along(graph: nx.Graph, items: Sequence[Hashable]) -> list:
    return list(pairwise(items))


_USED_EDGES = ByProblem(
    __name__,
    {
        "conflict": _no_edges,
        "forcing": _no_edges,
        "connected": _edges_among,
        "path": _edges_along,
        "shortest-path": _edges_along,
    },
)


def draw_solution(instance: Instance, items: Sequence[Hashable], ax: Axes | None = None) -> Axes:
    """The graph with the chosen vertices filled. A vertex's area grows with its weight."""
    ax, graph, chosen = axes(ax), instance.to_networkx(), set(items)
    small = instance.n <= 300 and instance.n > 0 and nx.is_connected(graph)
    places = nx.kamada_kawai_layout(graph, weight=None) if small else nx.spring_layout(graph, seed=0, weight=None)
    used = _USED_EDGES[instance.problem](graph, items)
    nx.draw_networkx_edges(graph, places, ax=ax, edge_color="0.75", width=0.5)
    nx.draw_networkx_edges(graph, places, used, ax=ax, edge_color=COLOURS[4], width=1.8)
    sizes = (0.4 + instance.weights / max(instance.weights.max(initial=0), 1)) * min(5000 / max(instance.n, 1), 200)
    fills = [COLOURS[4] if label in chosen else "white" for label in graph]
    nx.draw_networkx_nodes(graph, places, ax=ax, node_size=sizes, node_color=fills, edgecolors="0.3", linewidths=0.5)
    if instance.n <= _MOST_LABELLED:
        nx.draw_networkx_labels(graph, places, {label: text(label) for label in graph}, ax=ax, font_size=5)
    for label, fill in (("chosen", COLOURS[4]), ("left out", "white")):
        note(ax, label, linestyle="", marker="o", markersize=6, color="0.3", markerfacecolor=fill)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2, frameon=False)
    ax.set_axis_off()
    return ax


def check_drawable(instance: Instance, path: Path) -> None:
    if path.suffix.lower() not in (".pdf", ".png", ".svg"):
        raise InputError(f"{path}: a plot must end in .pdf, .png or .svg")
    if instance.n > _MOST_DRAWN:
        raise InputError(f"--plot draws up to {_MOST_DRAWN:,} items, and this instance has {instance.n:,}")


def save_drawing(instance: Instance, items: Sequence[Hashable], title: str, path: Path) -> None:
    with matplotlib.rc_context(SETTINGS):
        figure = Figure((COLUMN, COLUMN))
        figure.subplots_adjust(0, 0.05, 1, 0.93)
        draw_solution(instance, items, figure.add_subplot()).set_title(text(title))
    save(figure, path)
