"""An instance while it is being read. Every source of input is validated here."""

from __future__ import annotations

import math
import warnings
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from ..runtime.errors import InputError, brief
from .edges import HEAD, TAIL, tidy_edges
from .kinds import DEFAULT_PROBLEM, PROBLEMS, Problem, problem_named
from .limits import MAX_EDGES, MAX_ITEMS, MAX_TOTAL
from .numbers import Number, exact, to_whole

SETTINGS = ("problem", "capacity", "source", "target", "required")

DIRECTED = "the graph is directed; graphsack needs an undirected graph"


class Draft:
    """Items, edges and settings. Its errors give the cause; the caller adds the place."""

    def __init__(self) -> None:
        self.index: dict[Hashable, int] = {}
        self.profits: list[Number] = []
        self.weights: list[Number] = []
        self.intervals: list[tuple[float, float]] = []
        self.positions: dict[int, tuple[float, float]] = {}  # by vertex, where one is given
        self.ends: list[int] = []
        self.lengths: dict[int, Number] = {}  # by edge number, where one is given
        self.settings: dict[str, Any] = {}

    @classmethod
    def of_networkx(cls, graph: Any) -> Draft:
        if graph.is_directed():
            raise InputError(DIRECTED)
        draft = cls()
        for label, attributes in graph.nodes(data=True):
            try:
                draft.add_node(label, attributes)
            except InputError as error:
                raise InputError(f"node {brief(label)}: {error}") from None
        for u, v, length in graph.edges(data="length"):
            try:
                draft.add_edge(u, v, length)
            except InputError as error:
                raise InputError(f"edge {brief(u)} - {brief(v)}: {error}") from None
        draft.settle(**{key: graph.graph.get(key) for key in SETTINGS})
        return draft

    def add_vertex(self, label: Hashable) -> None:
        """Add a vertex whose numbers come later."""
        if label in self.index:
            raise InputError(f"the id {brief(label)} is repeated")
        if len(self.index) >= MAX_ITEMS:
            raise InputError(f"more than {MAX_ITEMS:,} items, which is the limit")
        self.index[label] = len(self.index)

    def add_item(self, label: Hashable, profit: object, weight: object) -> None:
        self.add_vertex(label)
        self.profits.append(exact(profit, "profit"))
        self.weights.append(exact(weight, "weight"))

    def add_node(self, label: Hashable, attributes: Mapping[str, Any]) -> None:
        self.add_item(label, attributes.get("profit"), attributes.get("weight"))
        self.place(label, attributes.get("x"), attributes.get("y"))
        if (interval := attributes.get("interval")) is not None:
            self.intervals.append(_interval(interval))

    def place(self, label: Hashable, x: Any, y: Any) -> None:
        """Positions only serve drawing, and columns named x and y may mean something else, so none is refused."""
        if x is not None and y is not None:
            with suppress(TypeError, ValueError, OverflowError):
                if math.isfinite(float(x)) and math.isfinite(float(y)):
                    self.positions[self.index[label]] = float(x), float(y)

    def add_edge(self, u: Hashable, v: Hashable, length: object = None) -> None:
        try:
            self.ends += (self.index[u], self.index[v])
        except KeyError as error:
            raise InputError(f"the edge names {brief(error.args[0])}, which is not an item") from None
        if length is not None:
            self.lengths[len(self.ends) // 2 - 1] = exact(length, "length")
        if len(self.ends) > 2 * MAX_EDGES:
            raise InputError(f"more than {MAX_EDGES:,} edges, which is the limit")

    def settle(self, **settings: Any) -> None:
        """Set the settings that are given, over any earlier value."""
        self.settings |= {key: value for key, value in settings.items() if value is not None}

    def vertex(self, label: Any, role: str) -> int:
        """The vertex with this label, or the only one whose label is spelled like it."""
        if isinstance(label, Hashable) and label in self.index:
            return self.index[label]
        spelled = [vertex for name, vertex in self.index.items() if str(name) == str(label)]
        if len(spelled) != 1:
            raise InputError(f"the {role} {brief(label)} is not an item")
        return spelled[0]

    def has_lengths(self) -> bool:
        """Whether the problem set so far reads the lengths of edges."""
        return any(kind.lengths and name == self.settings.get("problem") for name, kind in PROBLEMS.items())

    def validated(self) -> dict[str, Any]:
        """The fields of an ``Instance``."""
        problem = problem_named(self.settings.get("problem", DEFAULT_PROBLEM))
        if len(self.profits) < len(self.index):
            raise InputError("the graph has no profits and weights; give a table or a family with --items")
        if "capacity" not in self.settings:
            raise InputError("no capacity is given; set one with --capacity")
        if 0 < len(self.intervals) < len(self.index):
            raise InputError("some nodes have an interval and some have none")
        profits, profit_decimals = to_whole(self.profits)
        weights, weight_decimals = to_whole([*self.weights, exact(self.settings["capacity"], "capacity")])
        capacity = weights.pop()
        _within_range(sum(profits), profit_decimals, "total profit")
        _within_range(sum(weights), weight_decimals, "total weight")
        _within_range(capacity, weight_decimals, "capacity")
        pairs = np.array(self.ends, np.int64).reshape(-1, 2)
        edges = tidy_edges(pairs, len(profits))
        lengths, length_decimals = self._lengths(pairs, edges)
        source, target = self._terminals(problem)
        return {
            "problem": problem.name,
            "capacity": capacity,
            "profits": np.array(profits, np.int64),
            "weights": np.array(weights, np.int64),
            "edges": edges,
            "labels": tuple(self.index),
            "loops": np.array(sorted(set(pairs[pairs[:, TAIL] == pairs[:, HEAD], TAIL].tolist())), np.int64),
            "required": np.array(self._required(problem), np.int64),
            "source": source,
            "target": target,
            "lengths": lengths,
            "intervals": np.array(self.intervals, np.float64) if self.intervals else None,
            "positions": self._positions(),
            "profit_decimals": profit_decimals,
            "weight_decimals": weight_decimals,
            "length_decimals": length_decimals,
        }

    def _positions(self) -> np.ndarray | None:
        if 0 < len(self.positions) < len(self.index):
            label = next(label for label, vertex in self.index.items() if vertex not in self.positions)
            warnings.warn(f"{brief(label)} has no numbers for x and y, so a plot will use no positions", stacklevel=2)
        if not self.index or len(self.positions) < len(self.index):
            return None
        return np.array([self.positions[vertex] for vertex in range(len(self.index))])

    def _terminals(self, problem: Problem) -> tuple[int | None, int | None]:
        for role in ("source", "target"):
            if problem.terminals and role not in self.settings:
                raise InputError(f"the {problem.name} problem needs a {role}; set one with --{role}")
            if not problem.terminals and role in self.settings:
                raise InputError(f"a {role} is given, but the {problem.name} problem has none")
        if not problem.terminals:
            return None, None
        return self.vertex(self.settings["source"], "source"), self.vertex(self.settings["target"], "target")

    def _required(self, problem: Problem) -> list[int]:
        labels = self.settings.get("required", ())
        if isinstance(labels, str) or not isinstance(labels, Iterable):
            raise InputError("required must be a list of ids")
        vertices = sorted({self.vertex(label, "required vertex") for label in labels})
        if vertices and not problem.required:
            raise InputError(f"required vertices are given, but the {problem.name} problem has none")
        return vertices

    def _lengths(self, pairs: np.ndarray, edges: np.ndarray) -> tuple[np.ndarray | None, int]:
        if not self.lengths:
            return None, 0
        given, decimals = to_whole([self.lengths.get(edge, 1) for edge in range(len(pairs))])
        found: dict[tuple[int, int], int] = {}
        for (u, v), length in zip(np.sort(pairs).tolist(), given, strict=True):
            if found.setdefault((u, v), length) != length:
                labels = list(self.index)
                raise InputError(f"the edge {brief(labels[u])} - {brief(labels[v])} has two lengths")
        _within_range(sum(found.values()), decimals, "total length")
        return np.array([found[u, v] for u, v in edges.tolist()], np.int64), decimals


def _within_range(total: int, decimals: int, what: str) -> None:
    if total > MAX_TOTAL:
        unit = f" when counted in units of 1e-{decimals}; round the numbers" if decimals else ""
        raise InputError(f"the {what} is above the limit of {MAX_TOTAL:.0e}{unit}")


def _interval(value: Any) -> tuple[float, float]:
    try:
        start, finish = (float(end) for end in value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"interval {brief(value)} is not a pair of numbers") from None
    if not (math.isfinite(start) and math.isfinite(finish) and start <= finish):
        raise InputError(f"interval {brief(value)} must be finite and start before it finishes")
    return start, finish
