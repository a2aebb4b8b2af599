"""Groups of which a solution has at most one item. Among conflicts, each is a clique."""

from dataclasses import replace

import numpy as np

from ...problems.edges import tidy_edges
from ...problems.instance import Instance
from ...runtime.errors import NotApplicable, TooLarge
from ...runtime.jit import Ints, Table
from .signed import has_independent_solutions

_MOST_PAIRS = 10**7
_OTHERS = "use auto, cp-sat or mip"


def count_pairs(groups: Ints) -> int:
    sizes = np.bincount(groups[groups >= 0])
    return int((sizes * (sizes - 1) // 2).sum())


def members(groups: Ints) -> list[Ints]:
    """Of each group that has any."""
    order = np.argsort(groups, kind="stable")
    order = order[groups[order] >= 0]
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(order) else []


def pairs_within(groups: Ints) -> Table:
    cliques = (own[np.column_stack(np.triu_indices(len(own), 1))] for own in members(groups))
    return np.concatenate([np.empty((0, 2), np.int64), *cliques])


def with_groups_as_edges(instance: Instance) -> Instance:
    """Raises ``NotApplicable``."""
    if instance.groups is None:
        return instance
    if not has_independent_solutions(instance):
        raise NotApplicable(f"it takes no groups under {instance.problem}; {_OTHERS}")
    if (pairs := count_pairs(instance.groups)) > _MOST_PAIRS:
        raise TooLarge(f"it would need {pairs:,} edges for the groups; {_OTHERS}")
    edges = tidy_edges(np.concatenate((instance.edges, pairs_within(instance.groups))), instance.n)
    return replace(instance, edges=edges, lengths=None, groups=None)
