"""Plain knapsacks whose weights lie in a few narrow clusters.

Such weights add up to few totals, with wide gaps between them, which a price for the whole knapsack cannot see. So
this branches on about what the solution weighs. Within one branch a price is tight again, and the engine solves it.
"""

from dataclasses import replace

import numpy as np

from ...problems.instance import Instance
from ...runtime.errors import TooLarge
from ...runtime.jit import Ints, kernel
from ..engine.circuit import EMPTY, NOTHING, Builder, Circuit, GateStore, both, either
from ..engine.knapsack import Knapsack
from ..engine.optimise import pruned
from ..relaxations.knapsack import critical_item, knapsack_bound
from ..task.task import Answer, Task
from .weight_layers import BY_PROFIT, FIRST_LAYER, Arcs, Cluster, ScoreRates, arcs_into, next_layer

_MOST_CLUSTERS = 32
_PARTING_GAP = 32  # times the median gap between weights
_LEAST_TIGHTNESS = 4  # of a cluster: its weight over its spread
_SCALE = 2**16
_GRAIN = 2  # times the widest spread
_FIRST_REACH = 16  # below the bound; it grows fourfold in each round
_MOST_OPTIONS = 10**7  # of the nodes and counts that one step backwards looks at


def clusters_of(instance: Instance) -> list[Ints]:
    """The items of each cluster, the heaviest first. None at all unless there are a few, with most of the weight."""
    order = np.argsort(-instance.weights, kind="stable")
    order = order[(instance.weights[order] <= instance.capacity) & ~np.isin(order, instance.loops)]
    if len(gaps := -np.diff(instance.weights[order])) == 0:
        return []
    runs = np.split(order, np.flatnonzero(gaps > _PARTING_GAP * max(np.median(gaps), 1)) + 1)
    if len(runs) > _MOST_CLUSTERS:
        return []
    tight = [run for run in runs if _LEAST_TIGHTNESS * np.ptp(instance.weights[run]) < instance.weights[run[-1]]]
    heavy = 2 * sum(instance.weights[run].sum() for run in tight) > instance.weights[order].sum()
    return tight if len(tight) > 1 and heavy else []


class ClusterSearch:
    """For ``conflict`` without edges. Raises ``TooLarge`` and ``Stopped``, and reports all that it finds before."""

    def __init__(self, task: Task, answer: Answer, runs: list[Ints]) -> None:
        self.task = task
        self.answer = answer
        instance = task.instance
        profit, weight = critical_item(instance)
        if 8 * _SCALE * (knapsack_bound(instance) + (profit // weight + 1) * instance.capacity) * len(runs) >= 2**62:
            raise TooLarge("the numbers are too large to price the clusters")
        self.rates = ScoreRates.around(_SCALE, profit / weight)
        self.clusters = [self._cluster(run) for run in runs]
        fits = np.flatnonzero(instance.weights <= instance.capacity)
        self.loose = np.setdiff1d(fits, np.concatenate((*runs, instance.loops)))
        self.loose_scores = self._cluster(self.loose).scores.max(axis=0)
        self.layers = [FIRST_LAYER]

    def _cluster(self, items: Ints) -> Cluster:
        instance = self.task.instance
        weights = instance.weights[items]
        scores = np.outer(instance.profits[items], self.rates.profits) - np.outer(weights, self.rates.weights)
        most = np.searchsorted(np.cumsum(np.sort(weights)), instance.capacity, side="right")
        best = np.cumsum(-np.sort(-scores, axis=0)[:most], axis=0)
        return Cluster(items, int(weights.min(initial=instance.capacity)), np.pad(best, ((1, 0), (0, 0))))

    def _floors(self, target: int) -> Ints:
        return self.rates.floors(self.task.instance.capacity, target) - self.loose_scores

    def run(self) -> Answer:
        """Rule out, or find, the solutions just below the bound, and then ever further down."""
        task = self.task
        instance = self.task.instance
        self._build_layers()
        slack = self.layers[-1].scores - self._floors(0)
        bounds = slack[:, BY_PROFIT:].min(axis=1) // _SCALE
        ranked = np.argsort(-bounds)
        reach = _FIRST_REACH
        proven = int(bounds.max(initial=0))
        while proven > self.answer.value(instance):
            self._keep(Answer(bound=proven))
            if task.is_met_by(self.answer):
                return self.answer
            target = proven - reach
            for node in ranked.tolist():
                if bounds[node] < (target := max(target, self.answer.value(instance) + 1)):
                    break
                self._solve(node, target)
            proven = min(proven, target - 1)
            reach = 4 * reach
        task.budget.check()
        return replace(self.answer, bound=self.answer.value(instance), stats={})

    def _keep(self, found: Answer) -> None:
        self.answer = self.answer.merged(replace(found, method="weight clusters"), self.task.instance)
        self.task.report(self.answer)

    def _build_layers(self) -> None:
        instance = self.task.instance
        rests = [cluster.scores.max(axis=0) for cluster in self.clusters]
        grain = _GRAIN * max(int(np.ptp(instance.weights[cluster.items])) for cluster in self.clusters) + 1
        for place, cluster in enumerate(self.clusters, 1):
            floors = self._floors(self.answer.value(instance) + 1) - sum(rests[place:])
            self.layers.append(next_layer(self.layers[-1], cluster, floors, grain, self.task.budget.flag))
            self.task.budget.check()

    def _solve(self, node: int, target: int) -> None:
        """Find the best solution through one node of the last layer, if it has ``target`` profit."""
        instance = self.task.instance
        budget = self.task.budget
        knapsack = Knapsack.of(self._circuit(node, target), instance.weights, instance.profits, instance.capacity)
        outcome = pruned(knapsack, budget, target - 1)
        if outcome.feasible:
            self._keep(Answer(outcome.leaves()))
        budget.check()
        if outcome.open:
            raise TooLarge("the lists of pairs do not fit the memory limit")

    def _circuit(self, node: int, target: int) -> Circuit:
        nodes = np.array([node])
        floors = self._floors(target)[None]
        steps = list[Arcs]()
        for place in reversed(range(len(self.clusters))):
            if len(nodes) * len(self.clusters[place].scores) > _MOST_OPTIONS:
                raise TooLarge("too many sums of the clusters come close to the bound")
            steps.append(arcs_into(self.layers[place], self.clusters[place], self.layers[place + 1], nodes, floors))
            nodes = steps[-1].nodes
            floors = steps[-1].floors
        needed = sum(2 * len(own.items) * len(own.scores) for own in self.clusters) + 2 * len(self.loose) + 1
        builder = Builder.within(
            self.task.instance.n, self.task.budget.memory, needed + 2 * sum(len(s.tails) for s in steps)
        )
        gates = np.full(len(nodes), EMPTY)
        for cluster, arcs in zip(self.clusters, reversed(steps), strict=True):
            gates = _add_layer(cluster.items, arcs, gates, builder.store)
        root = builder.both(int(gates[0]), _any_subset(self.loose, builder.store)) if len(gates) else NOTHING
        return builder.finish(root).trimmed()


@kernel
def _add_layer(items: Ints, arcs: Arcs, gates: Ints, store: GateStore) -> Ints:
    """The gates of the arcs' heads, from those of their tails."""
    tails, counts, heads, _, _ = arcs
    if not len(heads):
        return heads
    exactly = np.full(counts.max() + 1, NOTHING)
    above = np.full(heads.max() + 1, NOTHING)
    exactly[0] = EMPTY
    for item in items:
        for count in range(len(exactly) - 1, 0, -1):
            exactly[count] = either(store, exactly[count], both(store, exactly[count - 1], item + 1))
    for arc in range(len(heads)):
        gate = both(store, gates[tails[arc]], exactly[counts[arc]]) if tails[arc] < len(gates) else NOTHING
        above[heads[arc]] = either(store, above[heads[arc]], gate)
    return above


@kernel
def _any_subset(items: Ints, store: GateStore) -> int:
    """The gate that spans all subsets."""
    gate = EMPTY
    for item in items:
        gate = both(store, gate, either(store, EMPTY, item + 1))
    return gate
