"""The plain mode with a solution, and yet few lists alive at a time (Pferschy and Schauer 2009, section 4).

A gate's *size* is the most leaves in one of its sets, and it is *heavy* with more than half the root's. An AND has
one heavy input at most, so each set runs down one path of heavy gates, and splits where that ends: into a set of a
light gate, and one of the *context* around it. Contexts are circuits too, and neither side has more than three
quarters of the size. One pass finds the split of the optimum, and both sides are then solved in the same way.
"""

from dataclasses import replace

import numpy as np

from ...runtime.budget import Budget, Stopped
from ...runtime.errors import TooLarge
from ...runtime.jit import HUGE, Ints, SmallTable, Table, kernel, leaf, wide
from ..task.columns import PROFIT, WEIGHT
from .circuit import AND, EMPTY, KIND, LEFT, NOTHING, OR, RIGHT, Builder, Circuit, GateStore, both, either
from .knapsack import Knapsack
from .optimise import Outcome
from .pairs import best_sum
from .values import FewLists


def in_little_space(knapsack: Knapsack, budget: Budget, outcome: Outcome) -> bool:
    """Offer the optimum of a feasible knapsack. Return whether the limits allowed for that."""
    few = FewLists(budget)
    leaves = []
    waiting = [_part(knapsack, knapsack.circuit, knapsack.capacity)]
    try:
        while waiting:
            part = waiting.pop()
            sizes = _sizes(part.circuit)
            if sizes[part.circuit.root] > 1:
                waiting += _sides_of_optimum(part, sizes, few)
            elif (best := _best_single(part)) != EMPTY:
                leaves.append(int(part.lift(np.array([best]))[0]))
    except (Stopped, TooLarge):
        return False
    finally:
        outcome.stats |= {"lists": few.most_lists, "pairs": few.most_pairs}
    outcome.offer(knapsack, np.array(leaves, np.int64), int(knapsack.numbers[leaves, PROFIT].sum()))
    return True


def _part(knapsack: Knapsack, circuit: Circuit, capacity: int, origins: Ints | None = None) -> Knapsack:
    """On the circuit's own leaves alone. Its ``lift`` leads to ``origins``, by default to the knapsack's leaves."""
    circuit = circuit.trimmed()
    inputs = np.append(circuit.gates[circuit.first : circuit.root + 1, LEFT:], [circuit.root, EMPTY])
    used = np.unique(inputs[inputs < circuit.first])
    images = np.zeros(circuit.first, np.int64)
    images[used] = np.arange(len(used))
    builder = Builder(len(used) - 1, circuit.size)
    own = builder.finish(builder.embed(circuit, images[1:]))
    lift = (used if origins is None else origins[used]).__getitem__
    return replace(knapsack, circuit=own, numbers=knapsack.numbers[used], capacity=capacity, lift=lift)


def _best_single(part: Knapsack) -> int:
    """Where no set has two leaves, the circuit is a choice among them, and among EMPTY if it has that."""
    gates, first, root = part.circuit
    allowed = part.numbers[:, WEIGHT] <= part.capacity
    allowed[EMPTY] &= root == EMPTY or (gates[first:, LEFT:] == EMPTY).any()
    return int(np.where(allowed, part.numbers[:, PROFIT], -HUGE).argmax())


def _sides_of_optimum(part: Knapsack, sizes: Ints, few: FewLists) -> list[Knapsack]:
    builder = Builder(part.circuit.first - 1, 0)
    gates = np.empty((7 * len(part.circuit.gates), 3), np.int32)
    gates[: len(part.circuit.gates)] = part.circuit.gates
    store = builder.store._replace(gates=gates, used=np.array([len(part.circuit.gates)]))
    splits = _add_splits(part.circuit, sizes, store)
    circuit = Circuit(gates[: store.used[0]], part.circuit.first, int(store.used[0]) - 1)
    most = -HUGE
    sides = {}
    for gate, one, two in few.inputs(replace(part, circuit=circuit), splits):
        profit, i, j = _best_sum(one, two, part.capacity)
        if profit > most:
            most = profit
            sides = {LEFT: int(one[i, WEIGHT]), RIGHT: int(two[j, WEIGHT])}
            best = gate
    origins = part.lift(np.arange(circuit.first))
    return [_part(part, circuit._replace(root=int(gates[best, side])), room, origins) for side, room in sides.items()]


@kernel
def _best_sum(one: Table, two: Table, room: int) -> tuple[int, int, int]:
    """``best_sum``, for Python."""
    return best_sum(one, two, room)


@kernel
def _sizes(circuit: Circuit) -> Ints:
    """The most leaves in a set of each gate."""
    gates, first, _ = circuit
    sizes = np.ones(len(gates), np.int64)
    sizes[EMPTY] = 0
    for gate in range(first, len(gates)):
        left = sizes[gates[gate, LEFT]]
        right = sizes[gates[gate, RIGHT]]
        sizes[gate] = left + right if gates[gate, KIND] == AND else max(left, right)
    return sizes


@leaf
def _unfolded(gates: SmallTable, used: Ints, kind: int, left: int, right: int) -> int:
    """A new gate, even where an input is EMPTY."""
    gates[used[0], KIND] = kind
    gates[used[0], LEFT] = left
    gates[used[0], RIGHT] = right
    used[0] += 1
    return used[0] - 1


@kernel
def _add_splits(circuit: Circuit, sizes: Ints, store: GateStore) -> Ints:
    """Add an AND of a context and a light gate for each split, and last their OR. Return those ANDs, from the top."""
    gates, first, root = circuit
    contexts = np.full(len(gates), NOTHING)
    splits = np.empty(len(gates), np.int64)
    count = 0
    contexts[root] = EMPTY
    for gate in range(root, first - 1, -1):
        if contexts[gate] == NOTHING:
            continue
        small = wide(gates[gate, LEFT])
        large = wide(gates[gate, RIGHT])
        if sizes[small] > sizes[large]:
            small, large = large, small
        is_and = gates[gate, KIND] == AND
        around = both(store, contexts[gate], small) if is_and else contexts[gate]
        for below in (large, NOTHING if is_and else small):
            if below != NOTHING and 2 * sizes[below] > sizes[root]:
                contexts[below] = either(store, contexts[below], around)
            elif below != NOTHING:
                splits[count], count = _unfolded(store.gates, store.used, AND, around, below), count + 1
    top = splits[0]
    for split in splits[1:count]:
        top = _unfolded(store.gates, store.used, OR, top, split)
    return splits[:count]
