"""What ``auto`` does with a graph that is in no linear-time class: steps from cheap to dear, in one budget."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ..problems.budget import Stopped, unclocked
from ..problems.errors import NotApplicable
from ..structure.bitsets import bit_rows
from ..structure.jit import HUGE, Ints
from .baselines.fallback import with_baseline
from .circuits.choose import CHEAP_STATES, circuit_within
from .compiled import evaluate
from .engine.circuit import Builder
from .registry import delegate
from .search.branch_and_bound import LARGEST_GRAPH, QUICK_WORK, branch, quick_search
from .search.core import Prices, solve_core
from .search.local_search import improve
from .search.reduction import candidates
from .search.relaxation import relax_edges
from .task import Answer, Task

# From this share of all pairs on, clique covers beat linear relaxations.
_DENSE = 0.08
_LOW_DEGREE = 12
_SMALL, _SMALL_WORK = 150, 5 * 10**6
# States for each vertex and edge that a circuit may have before a baseline is likely to be quicker.
_DEAR_STATES = 300
_RELAXED_STATES = 50
_CORE_STATES = 40  # for each vertex
_LARGEST_LINEAR = 5000
# The share of a time limit that is kept for improving the solution once a proof has failed.
_POLISH = 0.1


class Portfolio:
    def __init__(self, task: Task, answer: Answer) -> None:
        self.task, self.answer = task, answer
        # Any independent set that gives a better solution than the answer's lies within these vertices.
        self.alive = np.ones(task.instance.n, np.bool_)
        self.prices: Prices | None = None

    def run(self) -> Answer:
        task = self.task
        for step in self._steps():
            with suppress(NotApplicable, Stopped):
                self.answer = self.answer.merged(step(), task.instance)
            task.report(self.answer)
            if self.answer.settles(task.instance):
                return replace(self.answer, guarantee=None if self.answer.infeasible else 1.0)
            if self._close_enough():
                stats = {key: value for key, value in self.answer.stats.items() if key != "limit"}
                return replace(self.answer, guarantee=1 - (task.epsilon or 0), stats=stats)
            if task.budget.stopped and (self.answer.items is not None or self.answer.bound is not None):
                break
        return replace(self.answer, stats=self.answer.stats | ({"limit": "time"} if task.budget.stopped else {}))

    def _close_enough(self) -> bool:
        answer, epsilon = self.answer, self.task.epsilon
        if epsilon is None or answer.items is None:
            return False
        certified = answer.bound is not None and answer.value(self.task.instance) >= (1 - epsilon) * answer.bound
        return certified or (answer.guarantee or 0) >= 1 - epsilon

    def _steps(self) -> list[Callable[[], Answer]]:
        n, m, conflict = self.task.instance.n, self.task.instance.m, self.task.instance.problem == "conflict"
        cheap, dear = partial(self._circuit, CHEAP_STATES), partial(self._circuit, _DEAR_STATES)
        dense = 2 * m >= _DENSE * n * n and 2 * m > _LOW_DEGREE * n and n <= LARGEST_GRAPH
        if dense and conflict:
            return [self._quick, self._structured, partial(self._improve, 60), self._branch, self._polish]
        steps: list[Callable[[], Answer]] = [
            cheap,
            partial(self._improve, 400),
            self._baker,
            self._price,
            self._core,
            self._reduced,
        ]
        if dense:
            steps.insert(0, self._structured)
        elif conflict and n <= _SMALL:
            steps.insert(0, partial(self._quick, _SMALL_WORK if 2 * m >= _DENSE * n * n else QUICK_WORK))
        steps += [partial(self._branch, 1000 * (n + m))] if conflict else []
        return [*steps, self._relax, dear, partial(self._improve, 2000), self._baseline, self._polish]

    def _circuit(self, states_each: int) -> Answer:
        """Of the vertices that are still alive."""
        task, instance, whole = self.task, self.task.instance, self.alive.all()
        with task.budget.part(task.budget.remaining / 3) as part:
            rest = task.under(part) if whole else Task(instance.induced(self.alive), part)
            name, compiled = circuit_within(rest, states_each * (instance.n + instance.m))
        if not whole:
            builder = Builder(instance.n, compiled.circuit.size)
            root = builder.embed(compiled.circuit, np.flatnonzero(self.alive) + 1)
            compiled = replace(compiled, circuit=builder.finish(root))
        found = evaluate(task, compiled)
        bound = Answer.bounded(max(self.answer.value(instance), -1 if found.bound is None else found.bound))
        return replace(found, bound=bound.bound, infeasible=bound.infeasible, method=name)

    def _keep(self, vertices: Ints) -> None:
        self.alive &= np.isin(np.arange(len(self.alive)), vertices)

    def _price(self) -> Answer:
        instance = self.task.instance
        self._keep(candidates(instance, self.answer.value(instance)))
        if not 0 < self.alive.sum() <= _LARGEST_LINEAR:
            return Answer()
        with unclocked():
            from .search.linear_bound import price_cliques
        self.prices = price_cliques(self.task, np.flatnonzero(self.alive))
        if self.prices is None:
            return Answer()
        self._keep(self.prices.candidates(self.answer))
        return self.prices.proof(self.answer)

    def _core(self) -> Answer:
        if self.prices is None:
            return Answer()
        answer = solve_core(self.task, self.answer, self.prices, _CORE_STATES * self.task.instance.n)
        self._keep(self.prices.candidates(answer))
        return answer

    def _reduced(self) -> Answer:
        return self._circuit(CHEAP_STATES) if self.alive.mean() < 0.9 else Answer()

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
        instance = self.task.instance
        fits = self.task.epsilon is not None and instance.problem == "conflict" and instance.m <= 3 * instance.n
        return delegate("baker", self.task) if fits else Answer()

    def _quick(self, work: int = QUICK_WORK) -> Answer:
        return replace(quick_search(self.task, work), method="branch-and-bound")

    def _improve(self, sweeps: int) -> Answer:
        moves = min(sweeps * self.task.instance.n, HUGE)
        return improve(self.task, self.answer, moves)

    def _polish(self) -> Answer:
        return self._improve(HUGE if math.isfinite(self.task.budget.seconds) else 10**5)

    def _relax(self) -> Answer:
        instance = self.task.instance
        answer, self.alive = relax_edges(
            self.task, self.answer, self.alive, _RELAXED_STATES * (instance.n + instance.m)
        )
        return answer

    def _proving_time(self) -> float:
        return self.task.budget.remaining * (1 - _POLISH)

    def _branch(self, work: int = HUGE) -> Answer:
        with self.task.budget.part(self._proving_time()) as part:
            found = branch(self.task.under(part), self.answer, work)
        return replace(found, method="branch-and-bound")

    def _baseline(self) -> Answer:
        with self.task.budget.part(self._proving_time()) as part:
            alive = self.alive if self.task.instance.problem == "conflict" else None
            return with_baseline(self.task.under(part), self.answer, "cp-sat", alive)
