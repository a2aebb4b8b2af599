"""The sums of a few clusters of like weights, as a layered graph.

A node of layer j stands for the choices from the first j clusters that weigh about the same, and an arc for taking a
number of items from the next. A node has the best score of its choices at each of several prices. Which choices share
a node decides only how tight those are.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.errors import TooLarge
from ...runtime.jit import HUGE, Ints, Table, kernel, scramble, stopped

# The columns of a table of scores: minus the weight, the profit, the score at the knapsack's own price, and others.
BY_WEIGHT, BY_PROFIT, AT_PRICE = range(3)
_PRICE_FACTORS = (1, 0.35, 0.7, 0.9, 1.15, 2)
COLUMNS = 2 + len(_PRICE_FACTORS)
_MOST_NODES = 2**18


class ScoreRates(NamedTuple):
    """An item's scores are ``profit * profits - weight * weights``."""

    profits: Ints
    weights: Ints

    @classmethod
    def around(cls, scale: int, price: float) -> "ScoreRates":
        prices = [round(scale * price * factor) for factor in _PRICE_FACTORS]
        return cls(np.array([0] + [scale] * (COLUMNS - 1)), np.array([1, 0, *prices]))

    def floors(self, capacity: int, target: int) -> Ints:
        """The least scores of a solution with this profit."""
        return self.profits * target - self.weights * capacity


class Cluster(NamedTuple):
    items: Ints
    weight: int  # of the lightest
    scores: Table  # row k has the best of k items; there is none for more than fit


class Layer(NamedTuple):
    sums: Ints  # ascending: about what each node's choices weigh
    scores: Table
    grain: int  # an arc leads to the node whose sum, divided by this, is the same as the arc's


FIRST_LAYER = Layer(np.zeros(1, np.int64), np.zeros((1, COLUMNS), np.int64), 1)


def next_layer(layer: Layer, cluster: Cluster, floors: Ints, grain: int, flag: Ints) -> Layer:
    """Without the nodes that score below a floor, and with a coarser grain if there would be too many."""
    sums = np.empty(_MOST_NODES, np.int64)
    scores = np.empty((_MOST_NODES, COLUMNS), np.int64)
    while (size := _extend(layer, cluster, floors, Layer(sums, scores, grain), flag)) < 0:
        if (grain := 4 * grain) > cluster.weight:
            raise TooLarge("the clusters of weights have too many sums")
    order = np.argsort(sums[:size])
    return Layer(sums[order], scores[order], grain)


@kernel
def _extend(layer: Layer, cluster: Cluster, floors: Ints, out: Layer, flag: Ints) -> int:
    """Write the next layer's nodes in any order, and return their number, or -1 if they do not fit."""
    (sums, scores, _) = layer
    (_, weight, options) = cluster
    (new_sums, new_scores, grain) = out
    slots = np.full(4 * len(new_sums), -1, np.int32)
    keys = np.empty(len(new_sums), np.int64)
    size = 0
    for node in range(len(sums)):
        if stopped(flag):
            break
        for count in range(len(options)):
            if scores[node, BY_WEIGHT] + options[count, BY_WEIGHT] < floors[BY_WEIGHT]:
                break
            too_poor = scores[node, BY_PROFIT] + options[count, BY_PROFIT] < floors[BY_PROFIT]
            if too_poor or scores[node, AT_PRICE] + options[count, AT_PRICE] < floors[AT_PRICE]:
                continue
            key = (sums[node] + count * weight) // grain
            slot = scramble(key) & (len(slots) - 1)
            while slots[slot] >= 0 and keys[slots[slot]] != key:
                slot = (slot + 1) & (len(slots) - 1)
            if slots[slot] < 0:
                if size == len(new_sums):
                    return -1
                slots[slot], keys[size], new_sums[size] = size, key, sums[node] + count * weight
                new_scores[size] = -HUGE
                size += 1
            for column in range(COLUMNS):
                score = scores[node, column] + options[count, column]
                new_scores[slots[slot], column] = max(new_scores[slots[slot], column], score)
    return size


class Arcs(NamedTuple):
    tails: Ints  # places among ``nodes``
    counts: Ints
    heads: Ints  # places among the nodes that were asked for
    nodes: Ints  # of the earlier layer
    floors: Table  # for each of them, the least scores with which it can lead on to a solution


def arcs_into(before: Layer, cluster: Cluster, layer: Layer, nodes: Ints, floors: Table) -> Arcs:
    """The arcs by which these nodes of ``layer`` can reach their floors."""
    heads, counts = np.divmod(np.arange(len(nodes) * len(cluster.scores)), len(cluster.scores))
    low = layer.sums[nodes[heads]] // layer.grain * layer.grain - counts * cluster.weight
    first, last = np.searchsorted(before.sums, (low, low + layer.grain))
    heads = np.repeat(heads, last - first)
    counts = np.repeat(counts, last - first)
    tails = np.arange(len(heads)) + np.repeat(last - np.cumsum(last - first), last - first)
    needed = floors[heads] - cluster.scores[counts]
    useful = (before.scores[tails] >= needed).all(axis=1)
    earlier, places = np.unique(tails[useful], return_inverse=True)
    least = np.full((len(earlier), COLUMNS), HUGE)
    np.minimum.at(least, places, needed[useful])
    return Arcs(places, counts[useful], heads[useful], earlier, least)
