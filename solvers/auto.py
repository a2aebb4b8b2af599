"""Pick a method for the instance."""

from ..problems.errors import TooLarge
from .registry import delegate
from .task import Answer, Task


def solve(task: Task) -> Answer:
    try:
        return delegate("treewidth", task)
    except TooLarge:
        return delegate("cp-sat", task, epsilon=None)
