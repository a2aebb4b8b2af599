"""What a plan is, and how one is followed."""

from __future__ import annotations

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...problems.numbers import to_text
from ...runtime.budget import Stopped
from ...runtime.errors import NotApplicable
from ...runtime.jit import Ints
from ..common.prices import Prices
from ..common.task import Answer, Task
from .thresholds import Thresholds

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Step:
    """``run`` returns what it has found or proven. It may give up with ``NotApplicable`` or ``Stopped``."""

    name: str
    run: Callable[[Progress], Answer]
    when: Callable[[Progress], bool] = lambda progress: True


@dataclass(frozen=True)
class Plan:
    name: str
    steps: tuple[Step, ...]  # from cheap to dear
    when: Callable[[Progress], bool] = lambda progress: True


class Progress:
    """What the steps share: the incumbent with its bound, and the vertices that are not yet fixed."""

    def __init__(self, task: Task, thresholds: Thresholds) -> None:
        self.task, self.instance, self.thresholds = task, task.instance, thresholds
        self.answer = Answer()
        # Any independent set that gives a better solution than the answer's lies within these vertices.
        self.alive = np.ones(task.instance.n, np.bool_)
        self.prices: Prices | None = None

    @property
    def size(self) -> int:
        return self.instance.n + self.instance.m

    def keep(self, vertices: Ints) -> None:
        """Fix every other vertex."""
        self.alive &= np.bincount(vertices, minlength=len(self.alive)) > 0

    def follow(self, plan: Plan) -> Answer:
        """Take the steps in turn, until one gives a proof or the ratio that was asked for, or time is up."""
        task = self.task
        _log.info("plan: %s", plan.name)
        for step in plan.steps:
            if not step.when(self):
                continue
            began = task.budget.elapsed
            with suppress(NotApplicable, Stopped):
                self.answer = self.answer.merged(step.run(self), self.instance)
            if _log.isEnabledFor(logging.INFO):
                _log.info("%-26s %8.3f s  %s", step.name, task.budget.elapsed - began, self._standing())
            if self.answer.settles(self.instance):
                return replace(self.answer, guarantee=None if self.answer.infeasible else 1.0)
            task.report(self.answer)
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
        certified = answer.bound is not None and answer.value(self.instance) >= (1 - epsilon) * answer.bound
        return certified or (answer.guarantee or 0) >= 1 - epsilon

    def _standing(self) -> str:
        answer, decimals = self.answer, self.instance.profit_decimals
        if answer.infeasible:
            return "infeasible"
        value = "none" if answer.items is None else to_text(answer.value(self.instance), decimals)
        return f"incumbent {value}  bound {'none' if answer.bound is None else to_text(answer.bound, decimals)}"
