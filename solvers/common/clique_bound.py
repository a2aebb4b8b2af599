"""A bound and a reduction from the linear relaxation with clique constraints.

The simplex method only suggests the multipliers. The bound is then computed in integers, where any
multipliers give a valid one.
"""

from typing import Any

import numpy as np
from ortools.linear_solver.python import model_builder_helper
from scipy import sparse

from ...runtime.jit import Ints
from ...structure.cliques import covering_cliques
from .prices import Prices
from .signed import Signed
from .task import Task


def price_cliques(task: Task, vertices: Ints) -> Prices | None:
    """For the independent sets within ascending ``vertices``. None if the simplex method fails."""
    signed = Signed.of(task.instance)
    profits, weights = signed.profits[vertices], signed.weights[vertices]
    starts, members = covering_cliques(task.graph.induced(vertices))
    cliques = sparse.csr_matrix((np.ones(len(members), np.int64), members, starts), (len(starts) - 1, len(vertices)))
    if (solved := _simplex(profits, weights, signed.capacity, cliques, task.budget.remaining)) is None:
        return None
    shares, duals = solved
    extent = np.abs(profits).sum() + duals[0] * (np.abs(weights).sum() + abs(signed.capacity))
    scale = int(2**60 / (1 + extent + (duals[1:] * np.diff(starts)).sum()))
    if scale < 1:
        return None
    prices = np.rint(duals * scale).astype(np.int64)
    gains = scale * profits - prices[0] * weights - cliques.T @ prices[1:]
    bound = int(prices[0]) * signed.capacity + int(prices[1:].sum()) + int(np.maximum(gains, 0).sum())
    ranks = np.lexsort((-gains, -shares))
    # At a price of 1 or more, the bound also holds for the capacity plus a set's bonus, its profit less its
    # weight. Bonuses come in steps, which for strongly correlated items bounds their number.
    step = int(np.gcd.reduce(profits - weights)) if prices[0] >= scale else 1
    return Prices(signed, vertices[ranks], np.maximum(-gains[ranks], 0), bound, scale, step or 1)


def _simplex(
    profits: np.ndarray, weights: np.ndarray, capacity: int, cliques: sparse.csr_matrix, seconds: float
) -> tuple[np.ndarray, np.ndarray] | None:
    """Each vertex's share, and the prices of the capacity and of each clique."""
    model: Any = model_builder_helper.ModelBuilderHelper()
    count, highs = len(profits), np.append(float(capacity), np.ones(cliques.shape[0]))
    matrix = sparse.vstack((sparse.csr_matrix(weights[None, :]), cliques), "csr", float)
    model.fill_model_from_sparse_data(
        np.zeros(count), np.ones(count), profits.astype(float), np.full(len(highs), -np.inf), highs, matrix
    )
    model.set_maximize(True)
    solver = model_builder_helper.ModelSolverHelper("glop")
    solver.set_solver_specific_parameters(f"use_dual_simplex: true max_time_in_seconds: {min(seconds / 4, 1e6)}")
    solver.solve(model)
    if solver.status() != model_builder_helper.SolveStatus.OPTIMAL:
        return None
    return np.asarray(solver.variable_values()), np.maximum(solver.dual_values(), 0)
