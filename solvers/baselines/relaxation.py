"""A bound from the linear relaxation of any problem's model."""

from ..relaxations.knapsack import knapsack_bound
from ..task.task import Answer, Task
from .models import formulate
from .priced_model import PricedModel


def linear_bound(task: Task) -> Answer:
    """If the relaxation is not solved in time, it is the knapsack's bound."""
    answer = Answer(bound=knapsack_bound(task.instance))
    if not task.instance.n or task.budget.stopped:
        return answer
    if (priced := PricedModel.of(formulate(task), task.budget.remaining, "highs-ipm")) is None:
        return answer
    return answer.merged(Answer(bound=priced.bound_outside(0), method="linear relaxation"), task.instance)
