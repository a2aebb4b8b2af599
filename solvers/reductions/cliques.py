"""Rows that allow at most one of their items, such as groups. Among conflicts, each is a clique."""

from dataclasses import replace

import numpy as np

from ...problems.constraints import Constraints
from ...problems.edges import tidy_edges
from ...problems.instance import Instance
from ...runtime.errors import NotApplicable, TooLarge, brief
from ...runtime.jit import Ints, Mask, Table
from ..task.signed import has_independent_solutions

_MOST_PAIRS = 10**7
_OTHERS = "use auto, cp-sat or mip"


def count_pairs(groups: Ints) -> int:
    """The pairs of items that share a group; -1 is no group."""
    sizes = np.bincount(groups[groups >= 0])
    return int((sizes * (sizes - 1) // 2).sum())


def members(groups: Ints) -> list[Ints]:
    """The items of each non-empty group."""
    order = np.argsort(groups, kind="stable")
    order = order[groups[order] >= 0]
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(order) else []


def pairs_within(groups: Ints) -> Table:
    cliques = (own[np.column_stack(np.triu_indices(len(own), 1))] for own in members(groups))
    return np.concatenate([np.empty((0, 2), np.int64), *cliques])


def clique_rows(instance: Instance) -> Mask:
    """Whether each of its constraints could become edges."""
    return instance.all_constraints.at_most_one() & has_independent_solutions(instance)


def pairs_of_rows(constraints: Constraints) -> Ints:
    """The edges that each row would become."""
    sizes = np.diff(constraints.starts)
    return sizes * (sizes - 1) // 2


def with_rows_as_edges(instance: Instance, rows: Mask) -> Instance:
    """These of its constraints, which must be ``clique_rows``, become edges. The others stay."""
    if not rows.any():
        return instance
    cliques = instance.all_constraints.only(rows)
    edges = tidy_edges(np.concatenate((instance.edges, cliques.items[pairs_within(cliques.rows)])), instance.n)
    return replace(instance, edges=edges, lengths=None, groups=None, constraints=instance.all_constraints.only(~rows))


def with_cliques_as_edges(instance: Instance) -> Instance:
    """The same instance without constraints. Raises ``NotApplicable``, which names one that cannot become edges."""
    if not len(constraints := instance.all_constraints):
        return instance
    rows = clique_rows(instance)
    if instance.groups is not None and not has_independent_solutions(instance):
        raise NotApplicable(f"it takes no groups under {instance.problem}; {_OTHERS}")
    if not rows.all():
        name = constraints.names[int(rows.argmin())]
        raise NotApplicable(f"it cannot honour the constraint {brief(name)}; {_OTHERS}")
    if (pairs := pairs_of_rows(constraints).sum()) > _MOST_PAIRS:
        raise TooLarge(f"it would need {pairs:,} edges for the groups; {_OTHERS}")
    return with_rows_as_edges(instance, rows)
