"""``auto`` for ``conflict`` and ``forcing``: the cheapest circuit that fits, and otherwise search.

docs/solvers.md gives the order of the steps and the features that decide it.
"""

from contextlib import suppress
from dataclasses import replace

from ..problems.budget import unclocked
from ..problems.errors import TooLarge
from .circuits.choose import circuit_within, linear_circuit
from .compiled import Compiled, evaluate
from .task import Answer, Task


def solve(task: Task) -> Answer:
    answer = Answer()
    with suppress(TooLarge):
        if picked := linear_circuit(task):
            answer = replace(evaluate(task, picked[1]), method=picked[0])
    if answer.infeasible or answer.guarantee is not None or (answer.items is not None and task.budget.stopped):
        return answer
    with unclocked():
        from .portfolio import Portfolio
    return Portfolio(task, answer).run()


def pick_circuit(task: Task) -> tuple[str, Compiled]:
    return linear_circuit(task) or circuit_within(task, None)
