"""A bound and a reduction from the linear relaxation with clique constraints.

The simplex method only suggests the multipliers. The bound is then computed in integers, where any
multipliers give a valid one.
"""

from typing import Any

import numpy as np
from ortools.linear_solver.python import model_builder_helper
from scipy import sparse

from ...structure.cliques import covering_cliques
from ...structure.jit import Mask
from ..signed import Signed
from ..task import Answer, Task


def price_cliques(task: Task, answer: Answer, alive: Mask) -> tuple[Answer, Mask]:
    """A bound, and the vertices of ``alive`` that a set better than the answer's may still hold."""
    signed, vertices = Signed.of(task.instance), np.flatnonzero(alive)
    profits, weights, known = signed.profits[vertices], signed.weights[vertices], signed.known(answer)
    starts, members = covering_cliques(task.graph.induced(vertices))
    cliques = sparse.csr_matrix((np.ones(len(members), np.int64), members, starts), (len(starts) - 1, len(vertices)))
    duals = _duals(profits, weights, signed.capacity, cliques, task.budget.remaining)
    if duals is None:
        return Answer(), alive
    extent = np.abs(profits).sum() + duals[0] * (np.abs(weights).sum() + abs(signed.capacity))
    scale = int(2**60 / (1 + extent + (duals[1:] * np.diff(starts)).sum()))
    if scale < 1:
        return Answer(), alive
    prices = np.rint(duals * scale).astype(np.int64)
    gains = scale * profits - prices[0] * weights - cliques.T @ prices[1:]
    bound = int(prices[0]) * signed.capacity + int(prices[1:].sum()) + int(np.maximum(gains, 0).sum())
    kept = alive.copy()
    kept[vertices] = np.minimum(gains, 0) >= (known + 1) * scale - bound
    return Answer.bounded(max(bound // scale, known) + signed.offset, "linear relaxation"), kept


def _duals(
    profits: np.ndarray, weights: np.ndarray, capacity: int, cliques: sparse.csr_matrix, seconds: float
) -> np.ndarray | None:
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
    return np.maximum(solver.dual_values(), 0) if solver.status() == model_builder_helper.SolveStatus.OPTIMAL else None
