"""The kernel of the independent set problem with gains: what the reductions leave of a graph."""

from typing import NamedTuple

import numpy as np

from ...runtime.budget import Budget
from ...runtime.jit import HUGE, Ints
from ...structure.graph import Graph
from .struction import LARGEST_DEGREE, Allowance, reduce_once
from .trail import Pass, SetWithLosses, undo

MOST_GAIN = 2**56  # in total
_CHEAP = Allowance(degree=8, arcs=64, growth=0)
_THOROUGH = Allowance(degree=LARGEST_DEGREE, arcs=4096, growth=0)
_NO_SEEDS = np.empty(0, np.int64)
_LEAST_SHRINKING = 0.98  # a pass that leaves more of the vertices is not repeated
_GROWTHS = (0, 1, 2, 4, 8, 16, 32)
_SEEDS = 0.25  # of the vertices


class Kernel(NamedTuple):
    """The best set of the original graph gains ``offset`` more than that of ``graph``."""

    graph: Graph
    gains: Ints
    offset: int
    original_gains: Ints
    passes: tuple[Pass, ...] = ()

    def then(self, done: Pass) -> "Kernel":
        return Kernel(done.graph, done.gains, self.offset + done.offset, self.original_gains, (*self.passes, done))

    def lift(self, items: Ints) -> SetWithLosses:
        """From an independent set of the kernel. The losses count from ``offset`` plus any bound on the kernel."""
        zeros = np.zeros(self.graph.n, np.int64)
        known = SetWithLosses(np.bincount(items, minlength=self.graph.n) > 0, zeros, zeros)
        for done in reversed(self.passes):
            known = undo(done, known)
        gainful = np.flatnonzero(self.original_gains > 0)
        n = len(self.original_gains)
        whole = SetWithLosses(np.zeros(n, np.bool_), -self.original_gains, np.zeros(n, np.int64))
        for all_vertices, gainful_ones in zip(whole, known, strict=True):
            all_vertices[gainful] = gainful_ones[: len(gainful)]
        return whole


def kernel_of(graph: Graph, gains: Ints, budget: Budget) -> Kernel:
    """By the rules that never enlarge the graph. The ``gains`` may have any sign."""
    gainful = np.flatnonzero(gains > 0)
    kernel = Kernel(graph if len(gainful) == graph.n else graph.induced(gainful), gains[gainful], 0, gains)
    kernel = kernel.then(reduce_once(kernel.graph, kernel.gains, _CHEAP, _NO_SEEDS, budget.flag))
    return _exhausted(kernel, budget)


def _exhausted(kernel: Kernel, budget: Budget) -> Kernel:
    before = HUGE
    while 0 < kernel.graph.n < _LEAST_SHRINKING * before and not budget.stopped:
        before = kernel.graph.n
        kernel = kernel.then(reduce_once(kernel.graph, kernel.gains, _THOROUGH, _NO_SEEDS, budget.flag))
    return kernel


def smaller_by_growing(kernel: Kernel, budget: Budget, seed: int, patience: int) -> Kernel:
    """Enlarge the graph here and there, since the rules often shrink it further then, and keep what is smaller.

    It ends after ``patience`` failures in a row with the greatest growth.
    """
    random = np.random.default_rng(seed)
    failures = 0
    while kernel.graph.n and failures < len(_GROWTHS) + patience and not budget.stopped:
        allowance = _THOROUGH._replace(growth=_GROWTHS[min(failures, len(_GROWTHS) - 1)])
        seeds = random.permutation(kernel.graph.n)[: int(_SEEDS * kernel.graph.n) + 1]
        trial = kernel.then(reduce_once(kernel.graph, kernel.gains, allowance, seeds, budget.flag))
        failures = failures + 1 if trial.graph.n >= _LEAST_SHRINKING * kernel.graph.n else max(failures - 1, 0)
        kernel = trial if trial.graph.n < kernel.graph.n else kernel
    return kernel
