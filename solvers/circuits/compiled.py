"""From a compiler's circuit to an answer: the part that all circuit solvers share."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from ...problems.instance import Instance
from ...runtime.jit import Ints
from ..common.signed import Signed
from ..common.task import Answer, Task, Vertices
from ..engine.circuit import Circuit
from ..engine.fptas import scale_profits
from ..engine.knapsack import Knapsack
from ..engine.optimise import plain, pruned


@dataclass(frozen=True)
class Compiled:
    """Leaf v is vertex v, and any further leaves are free. ``arrange`` turns a set of leaves into items.

    For ``conflict`` and ``forcing`` the circuit spans the independent sets, self-loops aside.
    """

    circuit: Circuit
    stats: dict[str, Any] = field(default_factory=dict)
    arrange: Callable[[Ints], Vertices] = field(default=lambda leaves: leaves)


def knapsack_of(instance: Instance, circuit: Circuit) -> tuple[Knapsack, Signed]:
    signed = Signed.of(instance)
    if signed.independent:
        circuit = circuit.without(instance.loops)
    if instance.has_side_constraints:
        held, absent = (instance.required, instance.excluded)[:: -1 if signed.negated else 1]
        circuit = circuit.without(absent).holding(held)
    return Knapsack.of(circuit, signed.weights, signed.profits, signed.capacity), signed


def evaluate(task: Task, compiled: Compiled, before_long_work: Callable[[], object] = lambda: None) -> Answer:
    instance = task.instance
    knapsack, signed = knapsack_of(instance, compiled.circuit)
    stats = compiled.stats | {"gates": compiled.circuit.size}
    scaled = task.epsilon and scale_profits(knapsack, instance.profits, signed.negated, task.epsilon, task.budget)
    if scaled:
        knapsack, signed = knapsack_of(replace(instance, profits=scaled[0]), compiled.circuit)

    def note(profit: int) -> None:
        if not scaled:
            task.note(profit + signed.offset)

    if task.options.get("mode") == "plain":
        outcome = plain(knapsack, task.budget)
    else:
        outcome = pruned(knapsack, task.budget, before_long_work=before_long_work, on_gain=note)
    if not outcome.feasible:
        return Answer(infeasible=True, stats=stats)
    bound = outcome.bound + signed.offset
    if scaled:
        # Rounding took less than one unit from each item.
        bound = min(scaled[2], int((bound + instance.n) * scaled[1]))
        stats["profit_unit"] = float(scaled[1])
    guarantee = None if outcome.open else 1 - (task.epsilon or 0.0)
    return Answer(signed.turn(compiled.arrange(outcome.leaves())), bound, guarantee, stats=stats | outcome.stats)
