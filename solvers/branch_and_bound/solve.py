"""Branch and bound for ``conflict`` on any graph, in the line of Bettinelli, Cacchiani and Malaguti (2017)
and of Coniglio, Furini and San Segundo (2021). Exact; exponential time and O(n^2) memory.

Each node prices the capacity on a clique partition, covers the remaining gains with weighted cliques, and
branches only on the vertices that this cover cannot rule out.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from ...runtime.errors import TooLarge
from ...runtime.jit import HUGE, BitRows, Ints
from ...structure.bitsets import bit_rows
from ..common.columns import item_table
from ..common.reduction import by_ratio, candidates
from ..common.task import Answer, Task
from ..heuristics.first_fit import first_fit
from ..heuristics.local_search import improve
from .search import Items, Team, Terms, knapsack_table, root_bound, search

LARGEST_GRAPH = 20_000
QUICK_WORK = 100_000
_TABLE_CELLS = 2**18


def solve(task: Task) -> Answer:
    answer = quick_search(task)
    if not answer.settles(task.instance):
        answer = answer.merged(improve(task, answer, 60 * task.instance.n), task.instance)
        answer = answer.merged(branch(task, answer), task.instance)
    return replace(answer, guarantee=1.0) if answer.settles(task.instance) else answer


def quick_search(task: Task, work: int = QUICK_WORK) -> Answer:
    """A greedy solution and a short search, which settles the easiest instances."""
    return branch(task, Answer(first_fit(task, by_ratio(task.instance))), work)


def branch(task: Task, start: Answer, work: int = HUGE) -> Answer:
    """Search for more than ``start`` within ``work`` steps."""
    task.report(start)
    instance, known = task.instance, start.value(task.instance)
    order = candidates(instance, known)
    if len(order) > LARGEST_GRAPH:
        raise TooLarge(f"{len(order):,} items survive reduction, and its bit matrix allows {LARGEST_GRAPH:,}")
    if not len(order):
        return Answer(start.items, known)
    profits, weights = instance.profits[order], instance.weights[order]
    capacity, total = min(instance.capacity, int(weights.sum())), int(profits.sum())
    scale = 1 << max(min((2**59 // total).bit_length() - 1, int(weights.max()).bit_length() + 12), 0)
    dearest, everything = 2**58 // (capacity + int(weights.sum()) + 1), _prefix_sets(np.arange(len(order)))[-1]
    price, bound = root_bound(
        bit_rows(task.graph, order), item_table(weights, profits), everything, capacity, scale, dearest
    )
    # Poor vertices come first, so that covers absorb them and the search branches on the rich ones.
    ranks = np.lexsort((-task.graph.degrees()[order], scale * profits - price * weights))
    order, profits, weights = order[ranks], profits[ranks], weights[ranks]
    rows, numbers, bonuses = bit_rows(task.graph, order), item_table(weights, profits), profits - weights
    shift = (capacity * len(order) // _TABLE_CELLS).bit_length()
    table = knapsack_table(numbers, capacity, shift) if price and work > QUICK_WORK else np.empty((0, 1), np.int64)
    step = int(np.gcd.reduce(np.append(profits, known)))
    terms = Terms(capacity, scale, dearest, price, int(bonuses.min()), int(bonuses.max()), shift, step)
    items = Items(rows, numbers, _prefix_sets(np.argsort(weights)), np.sort(weights), table)
    threads = task.threads if work == HUGE else 1
    records, tickets = np.full(threads, known), np.zeros(1, np.int64)
    room = min(len(order) * (len(order) + 3) // 2, task.budget.memory // 32 // threads) + 2 * len(order)

    def run(thread: int) -> tuple[Answer, int, int]:
        best, branches = np.empty(len(order), np.int64), np.empty((room, 2), np.int64)
        team = Team(records, tickets, thread)
        size, unsearched, nodes = search(items, terms, team, known, work, branches, best, task.budget.flag)
        return Answer(order[best[:size]] if size >= 0 else start.items), unsearched, nodes

    with task.sampling(records.max):
        if threads == 1:
            outcomes = [run(0)]
        else:
            with ThreadPoolExecutor(threads) as pool:
                outcomes = list(pool.map(run, range(threads)))
    answers, unsearched, nodes = zip(*outcomes, strict=True)
    best = max(answers, key=lambda answer: answer.value(instance))
    bound = min(bound, max(unsearched), int(table[-1, -1]) if len(table) else bound) // step * step
    stats = {"nodes": sum(nodes)} | (
        {"limit": "time" if task.budget.stopped else "memory"}
        if max(unsearched) >= 0 and (work == HUGE or task.budget.stopped)
        else {}
    )
    return Answer(best.items, max(bound, best.value(instance)), stats=stats)


def _prefix_sets(order: Ints) -> BitRows:
    """Row i is the set of the first i vertices of ``order``."""
    sets = np.zeros((len(order) + 1, (len(order) + 63) // 64), np.uint64)
    sets[np.arange(1, len(order) + 1), order // 64] = np.uint64(1) << (order % 64).astype(np.uint64)
    return np.bitwise_or.accumulate(sets)
