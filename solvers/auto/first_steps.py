"""The steps with which every plan starts: a circuit if one is quickly had, and a greedy solution."""

import math
from contextlib import suppress
from dataclasses import replace

from ...runtime.budget import Budget, Stopped
from ..circuits.compiled import Compiled, evaluate
from ..heuristics.greedy import quick_answer
from ..reductions.reach import reachable
from ..task.task import Answer
from .choose import linear_circuit
from .progress import Progress, Step


def evaluate_securely(progress: Progress, compiled: Compiled, name: str) -> Answer:
    """Most circuits end in the engine's first round. For the others, the greedy step comes before the second.

    Under a time limit, local search then gets a turn after each long round.
    """
    budget = progress.task.budget

    def helped(answer: Answer, rounds: int) -> Answer:
        if GREEDY.when(progress):
            progress.take(GREEDY)
            progress.task.report(progress.answer)
        is_long = rounds >= progress.thresholds.long_rounds and math.isfinite(budget.seconds)
        if is_long and progress.side_search is not None and not budget.stopped:
            progress.offer(Answer(answer.items, method=name))
            with suppress(Stopped), budget.part(progress.thresholds.side_search_time * budget.elapsed) as part:
                progress.offer(progress.side_search(progress, progress.task.under(part)))
        return answer.merged(progress.answer, progress.instance)

    return replace(evaluate(progress.task, compiled, helped), method=name)


def _linear_class(progress: Progress) -> Answer:
    picked = linear_circuit(progress.task)
    return Answer() if picked is None else evaluate_securely(progress, picked.compiled, picked.name)


def _greedy(progress: Progress) -> Answer:
    """It has a budget of its own, so that even a limit of 0 leaves a solution and a bound."""
    reach = progress.reach = reachable(progress.task.under(Budget()))
    return Answer(infeasible=True, method="greedy") if reach is None else reach.lift(quick_answer(reach.task))


LINEAR_CLASS = Step("linear-time classes", _linear_class)
GREEDY: Step = Step("greedy", _greedy, lambda p: not p.has_taken(GREEDY), always=True)
EARLY_GREEDY = replace(GREEDY, when=lambda p: p.size > p.thresholds.brief_size and GREEDY.when(p))
