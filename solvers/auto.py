"""Pick a method for the instance."""

from dataclasses import replace

from ..problems.errors import TooLarge
from .circuits.choose import circuit_within, linear_circuit
from .compiled import Compiled, evaluate
from .registry import delegate
from .task import Answer, Task


def solve(task: Task) -> Answer:
    try:
        name, compiled = linear_circuit(task) or circuit_within(task, 10**6)
    except TooLarge:
        return delegate("cp-sat", task, epsilon=None)
    return replace(evaluate(task, compiled), method=name)


def pick_circuit(task: Task) -> tuple[str, Compiled]:
    return linear_circuit(task) or circuit_within(task, None)
