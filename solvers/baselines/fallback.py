"""How ``auto`` hands an unfinished answer to a baseline."""

from dataclasses import replace

from ...problems.budget import Stopped
from ...problems.errors import NotApplicable
from ..registry import delegate
from ..task import Answer, Task


def with_baseline(task: Task, answer: Answer, name: str) -> Answer:
    """Start the baseline from the answer's items. If ``mip`` refuses the numbers, ``cp-sat`` takes over."""
    task.report(answer)
    for solver in dict.fromkeys((name, "cp-sat")):
        if answer.settles(task.instance):
            break
        try:
            found = delegate(solver, task, epsilon=None, options={}, start=answer.items)
        except NotApplicable:
            found = Answer(stats={"limit": "number range"})
        except Stopped:
            found = Answer(stats={"limit": "time"})
        answer = answer.merged(found, task.instance)
        if found.stats.get("limit") in ("time", "interrupt"):
            break
    return replace(answer, guarantee=1.0) if answer.settles(task.instance) else answer
