"""The steps with which every plan starts: a circuit if one is quickly had, and a greedy solution."""

from dataclasses import replace

from ...runtime.budget import Budget
from ..circuits.compiled import Compiled, evaluate
from ..heuristics.greedy import quick_answer
from ..reductions.reach import reachable
from ..task.task import Answer
from .choose import linear_circuit
from .progress import Progress, Step


def evaluate_securely(progress: Progress, compiled: Compiled) -> Answer:
    """Most circuits end in the engine's first round. For the others, the greedy step comes before the second."""

    def secure() -> None:
        if GREEDY.when(progress):
            progress.take(GREEDY)
            progress.task.report(progress.answer)

    return evaluate(progress.task, compiled, secure)


def _linear_class(progress: Progress) -> Answer:
    picked = linear_circuit(progress.task)
    return Answer() if picked is None else replace(evaluate_securely(progress, picked.compiled), method=picked.name)


def _greedy(progress: Progress) -> Answer:
    """It has a budget of its own, so that even a limit of 0 leaves a solution and a bound."""
    reach = progress.reach = reachable(progress.task.under(Budget()))
    return Answer(infeasible=True, method="greedy") if reach is None else reach.lift(quick_answer(reach.task))


LINEAR_CLASS = Step("linear-time classes", _linear_class)
GREEDY: Step = Step("greedy", _greedy, lambda p: not p.has_taken(GREEDY), always=True)
EARLY_GREEDY = replace(GREEDY, when=lambda p: p.size > p.thresholds.brief_size and GREEDY.when(p))
