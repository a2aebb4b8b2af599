"""``matching`` as ``conflict`` on the line graph."""

from dataclasses import replace

from ...problems.edges import tidy_edges
from ...problems.instance import Instance
from ...runtime.errors import TooLarge
from .cliques import count_pairs, pairs_within

_MOST_PAIRS = 10**7


def with_ends_as_conflicts(instance: Instance) -> Instance:
    """The same items, in conflict where they share an end. Raises ``TooLarge``."""
    if instance.ends is None:
        return instance
    if (pairs := count_pairs(instance.ends.ravel())) > _MOST_PAIRS:
        raise TooLarge(f"the line graph would have {pairs:,} edges")
    edges = tidy_edges(pairs_within(instance.ends.ravel()) // 2, instance.n)
    return replace(instance, problem="conflict", edges=edges, ends=None, vertex_labels=(), positions=None)
