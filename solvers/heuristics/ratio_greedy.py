"""Best profit per weight first (Bandyapadhyay, section 3.2), in O(n log n + m). Any graph; no guarantee."""

from ..relaxations.knapsack import by_ratio
from ..task.task import Answer, Task
from .first_fit import first_fit


def solve(task: Task) -> Answer:
    return Answer(first_fit(task, by_ratio(task.instance)))
