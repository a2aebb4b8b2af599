"""What a plan is, and how one is followed."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

import numpy as np

from ...problems.numbers import to_text
from ...runtime.budget import Stopped
from ...runtime.errors import NotApplicable
from ...runtime.jit import Ints, Mask
from ..reductions.reduction import Reduction
from ..relaxations.prices import Prices
from ..task.task import Answer, Task
from .thresholds import Thresholds

Search = Callable[["Progress", Task], Answer]
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Step:
    """``run`` returns what it has found or proven. It may give up with ``NotApplicable`` or ``Stopped``."""

    name: str
    run: Callable[[Progress], Answer]
    when: Callable[[Progress], bool] = lambda progress: True
    always: bool = False  # even once time is up


@dataclass(frozen=True)
class Plan:
    name: str
    steps: tuple[Step, ...]  # from cheap to dear
    when: Callable[[Progress], bool] = lambda progress: True
    side_search: Search | None = None  # improves the incumbent between the engine's long rounds, until its time is up


class Progress:
    """What the steps share: the incumbent with its bound, and the vertices that are not yet fixed."""

    def __init__(self, task: Task, thresholds: Thresholds, may_reduce: bool = True) -> None:
        self.task = task
        self.instance = task.instance
        self.thresholds = thresholds
        self.may_reduce = may_reduce  # not if the instance is what reductions have left
        self.answer = Answer()
        # Any independent set that gives a better solution than the answer's lies within these vertices.
        self.alive = np.ones(task.instance.n, np.bool_)
        self.side_search: Search | None = None  # the plan's
        self.prices: Prices | None = None
        self.reach: Reduction | None = None  # the vertices that a solution can hold, once the greedy step has run
        self.width = 0  # of the last tree decomposition that was too wide for a circuit
        self.taken: set[Callable[[Progress], Answer]] = set()  # what the steps so far have run
        self.relaxed_solutions: list[Mask] = []  # that may break constraints

    @property
    def size(self) -> int:
        return self.instance.n + self.instance.m

    @property
    def gap(self) -> float:
        """As a share of the bound."""
        return 1 - self.answer.value(self.instance) / max(self.answer.bound or 0, 1)

    @property
    def is_done(self) -> bool:
        return self.task.is_met_by(self.answer) or self.answer.settles(self.instance)

    def has_taken(self, step: Step) -> bool:
        return step.run in self.taken

    def offer(self, found: Answer) -> None:
        """Hand in a solution or a bound before the end of a step."""
        self.answer = self.answer.merged(found, self.instance)
        self.task.report(self.answer)

    def keep(self, vertices: Ints) -> None:
        """Fix every other vertex."""
        self.alive &= np.bincount(vertices, minlength=len(self.alive)) > 0

    def follow(self, plan: Plan) -> Answer:
        """Take the steps in turn, until one gives a proof or the ratio that was asked for, or time is up."""
        task = self.task
        self.side_search = plan.side_search
        _log.info("plan: %s", plan.name)
        for step in plan.steps:
            if (step.always or not task.budget.stopped) and step.when(self):
                self.take(step)
                if self.answer.settles(self.instance):
                    return replace(self.answer, guarantee=None if self.answer.infeasible else 1.0)
                if task.epsilon is not None and task.is_met_by(self.answer):
                    stats = {key: value for key, value in self.answer.stats.items() if key != "limit"}
                    return replace(self.answer, guarantee=1 - task.epsilon, stats=stats)
                task.report(self.answer)
        return replace(self.answer, stats=self.answer.stats | ({"limit": "time"} if task.budget.stopped else {}))

    def take(self, step: Step) -> None:
        began = self.task.budget.elapsed
        self.taken.add(step.run)
        with suppress(NotApplicable, Stopped):
            found = step.run(self)
            self.answer = self.answer.merged(found, self.instance)
            self.task.note(self.answer.value(self.instance))
        if _log.isEnabledFor(logging.INFO):
            _log.info("%-26s %8.3f s  %s", step.name, self.task.budget.elapsed - began, self._standing())

    @contextmanager
    def spending(self, share: float) -> Iterator[Task]:
        """The task, with a share of the time that is left."""
        with self.task.budget.part(self.task.budget.remaining * share) as part:
            yield self.task.under(part)

    def _standing(self) -> str:
        answer = self.answer
        decimals = self.instance.profit_decimals
        if answer.infeasible:
            return "infeasible"
        value = "none" if answer.items is None else to_text(answer.value(self.instance), decimals)
        return f"incumbent {value}  bound {'none' if answer.bound is None else to_text(answer.bound, decimals)}"
