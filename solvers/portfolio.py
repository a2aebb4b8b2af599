"""What ``auto`` does with a graph that is in no linear-time class: steps from cheap to dear, in one budget."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ..problems.budget import Stopped
from ..problems.errors import NotApplicable
from ..structure.bitsets import bit_rows
from ..structure.graph import greedy_independent_set
from ..structure.jit import HUGE
from .baselines.fallback import with_baseline
from .circuits.choose import CHEAP_STATES, circuit_within
from .compiled import complement, evaluate
from .registry import delegate
from .search.branch_and_bound import LARGEST_GRAPH, branch, quick_search
from .search.local_search import improve
from .search.reduction import knapsack_bound
from .search.relaxation import relax_edges
from .task import Answer, Task

# From this share of all pairs on, clique covers beat linear relaxations.
_DENSE = 0.08
_LOW_DEGREE = 12
# States for each vertex and edge that a circuit may have before a baseline is likely to be quicker.
_DEAR_STATES = 1500
_RELAXED_STATES = 100
# The share of a time limit that is kept for improving the solution once a proof has failed.
_POLISH = 0.1


class Portfolio:
    def __init__(self, task: Task, answer: Answer) -> None:
        self.task, self.answer = task, answer
        self.alive = np.ones(task.instance.n, np.bool_)

    def run(self) -> Answer:
        task = self.task
        for step in self._conflict_steps() if task.instance.problem == "conflict" else self._forcing_steps():
            with suppress(NotApplicable, Stopped):
                self.answer = self.answer.merged(step(), task.instance)
            task.report(self.answer)
            if self.answer.settles(task.instance):
                return replace(self.answer, guarantee=None if self.answer.infeasible else 1.0)
            if self._close_enough():
                stats = {key: value for key, value in self.answer.stats.items() if key != "limit"}
                return replace(self.answer, guarantee=1 - (task.epsilon or 0), stats=stats)
            if task.budget.stopped and self.answer.items is not None:
                break
        return replace(self.answer, stats=self.answer.stats | ({"limit": "time"} if task.budget.stopped else {}))

    def _close_enough(self) -> bool:
        answer, epsilon = self.answer, self.task.epsilon
        if epsilon is None or answer.items is None:
            return False
        certified = answer.bound is not None and answer.value(self.task.instance) >= (1 - epsilon) * answer.bound
        return certified or (answer.guarantee or 0) >= 1 - epsilon

    def _conflict_steps(self) -> list[Callable[[], Answer]]:
        n, m = self.task.instance.n, self.task.instance.m
        cheap, dear = partial(self._circuit, CHEAP_STATES), partial(self._circuit, _DEAR_STATES)
        if 2 * m >= _DENSE * n * n and 2 * m > _LOW_DEGREE * n and n <= LARGEST_GRAPH:
            return [self._quick, self._structured, partial(self._improve, 200), self._branch, self._polish]
        steps: list[Callable[[], Answer]] = [cheap, partial(self._improve, 600), self._baker, self._relax]
        return [
            *steps,
            partial(self._branch, 3000 * (n + m)),
            dear,
            partial(self._improve, 10_000),
            self._baseline,
            self._polish,
        ]

    def _forcing_steps(self) -> list[Callable[[], Answer]]:
        return [partial(self._circuit, _DEAR_STATES), self._light_cover, self._baseline]

    def _circuit(self, states_each: int) -> Answer:
        task = self.task
        with task.budget.part(task.budget.remaining / 3) as part:
            name, compiled = circuit_within(task.under(part), states_each * (task.instance.n + task.instance.m))
        return replace(evaluate(task, compiled), method=name)

    def _structured(self) -> Answer:
        """Try a circuit on a dense graph only if its vertices have far closer look-alikes than chance gives."""
        rows, n = bit_rows(self.task.graph), self.task.instance.n
        sample = np.arange(0, n, max(n // 12, 1))
        differences = np.bitwise_count(rows[sample, None] ^ rows).sum(axis=2)
        differences[np.arange(len(sample)), sample] = n
        density = 2 * self.task.instance.m / n**2
        expected = 2 * density * (1 - density) * n
        alike = np.median(differences.min(axis=1)) < expected - 4 * math.sqrt(expected)
        return self._circuit(_DEAR_STATES) if alike else Answer()

    def _baker(self) -> Answer:
        fits = self.task.epsilon is not None and self.task.instance.m <= 3 * self.task.instance.n
        return delegate("baker", self.task) if fits else Answer()

    def _quick(self) -> Answer:
        return replace(quick_search(self.task), method="branch-and-bound")

    def _improve(self, sweeps: int) -> Answer:
        moves = min(sweeps * self.task.instance.n, HUGE)
        return improve(self.task, self.answer.items, moves, self.answer.bound)

    def _polish(self) -> Answer:
        return self._improve(HUGE if math.isfinite(self.task.budget.seconds) else 10**5)

    def _relax(self) -> Answer:
        instance = self.task.instance
        answer, self.alive = relax_edges(self.task, self.answer, _RELAXED_STATES * (instance.n + instance.m))
        return answer

    def _proving_time(self) -> float:
        conflict = self.task.instance.problem == "conflict"
        return self.task.budget.remaining * (1 - _POLISH * conflict)

    def _branch(self, work: int = HUGE) -> Answer:
        with self.task.budget.part(self._proving_time()) as part:
            found = branch(self.task.under(part), self.answer, work)
        return replace(found, method="branch-and-bound")

    def _baseline(self) -> Answer:
        with self.task.budget.part(self._proving_time()) as part:
            return with_baseline(self.task.under(part), self.answer, "cp-sat", self.alive)

    def _light_cover(self) -> Answer:
        """The complement of a heavy independent set, if it fits, filled up by profit per weight."""
        task, instance = self.task, self.task.instance
        order = np.argsort(-instance.weights / (task.graph.degrees() + 1), kind="stable")
        left_out = np.flatnonzero(greedy_independent_set(task.graph, order[~np.isin(order, instance.loops)]))
        total = int(instance.weights.sum())
        if total - instance.weights[left_out].sum() > instance.capacity:
            heaviest = replace(instance, problem="conflict", profits=instance.weights, capacity=total)
            found = improve(replace(task, instance=heaviest), left_out, 5000 * instance.n, total - instance.capacity)
            left_out = np.asarray(found.items, np.int64)
        room = instance.capacity - total + int(instance.weights[left_out].sum())
        if room < 0:
            return Answer()
        left_out = left_out[np.argsort(-instance.profits[left_out] / np.maximum(instance.weights[left_out], 1e-30))]
        left_out = left_out[np.cumsum(instance.weights[left_out]) > room]
        return Answer(complement(instance, left_out), knapsack_bound(instance), method="greedy")
