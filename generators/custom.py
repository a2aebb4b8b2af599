"""Users' own graph classes."""

from collections.abc import Callable
from functools import wraps
from random import Random
from typing import Any, TypeVar

from ..runtime.errors import InputError
from ..runtime.plugins import Sources, describe_failure, file_of, source_files
from .generate import CLASSES, OWN_CLASSES, OwnClass
from .shape import Shape, need

Function = TypeVar("Function", bound=Callable[..., Any])


def register_graph_class(name: str, sources: Sources = ()) -> Callable[[Function], Function]:
    """Decorate ``function(n, random, ...)``, which returns an undirected NetworkX graph, to make it the class ``name``.

    ``random`` is a seeded ``random.Random``, and further keywords are the class's parameters. graphsack
    adds the items and the capacity, and shuffles the labels. ``sources`` is as for ``register_solver``.

    >>> import graphsack, networkx
    >>> @graphsack.register_graph_class("hub-and-rim")
    ... def hub_and_rim(n, random):
    ...     return networkx.wheel_graph(n)
    >>> graphsack.generate("hub-and-rim", 6).m
    10
    """

    def register(function: Function) -> Function:
        origin = file_of(function)
        taken = name in CLASSES or (name in OWN_CLASSES and OWN_CLASSES[name].origin != origin)
        need(not taken, f"the graph class name {name!r} is taken")

        @wraps(function)
        def build(n: int, random: Random, **parameters: Any) -> Shape:
            try:
                graph = function(n, random, **parameters)
            except Exception as error:
                raise InputError(describe_failure(error, origin)) from error
            need(
                hasattr(graph, "is_directed") and not graph.is_directed(),
                "it must return an undirected graph",
            )
            index = {label: vertex for vertex, label in enumerate(graph)}
            return Shape([(index[u], index[v]) for u, v in graph.edges() if u != v], size=len(index))

        OWN_CLASSES[name] = OwnClass(build, origin, source_files(sources, origin))
        return function

    return register
