"""The steps for ``conflict`` and ``forcing``."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...runtime.budget import unclocked
from ...runtime.jit import HUGE
from ...structure.bitsets import bit_rows
from ..circuits import treewidth
from ..circuits.compiled import Compiled
from ..engine.circuit import Builder
from ..heuristics.local_search import improve
from ..relaxations.knapsack import candidates
from ..relaxations.prices import Prices
from ..schemes import baker
from ..task.signed import is_negated
from ..task.task import Answer, Task
from .choose import circuit_within
from .core import solve_core
from .edge_relaxation import relax_edges
from .fallback import NUMBERS_TOO_LARGE, with_cp_sat
from .first_steps import evaluate_securely
from .progress import Progress, Step
from .search_steps import is_beyond_proof

_LOOK_ALIKE_SAMPLE = 12


def _circuit(progress: Progress, states_each: int) -> Answer:
    """Of the vertices that are still alive."""
    task = progress.task
    instance = progress.instance
    alive = progress.alive
    with task.budget.part(task.budget.remaining * progress.thresholds.circuit_time) as part:
        rest = task.under(part) if alive.all() else Task(instance.induced(alive), part)
        name, compiled = circuit_within(rest, states_each * progress.size, progress.thresholds)
    if not alive.all():
        builder = Builder(instance.n, compiled.circuit.size)
        root = builder.embed(compiled.circuit, np.flatnonzero(alive) + 1)
        compiled = replace(compiled, circuit=builder.finish(root))
    found = evaluate_securely(progress, compiled, name)
    bound = Answer.bounded(max(progress.answer.value(instance), -1 if found.bound is None else found.bound))
    return replace(found, bound=bound.bound, infeasible=bound.infeasible)


def _first_circuit(progress: Progress) -> Answer:
    """On a small sparse graph, the dearer decompositions would cost more than the steps that follow."""
    task = progress.task
    limits = progress.thresholds
    if progress.size > limits.brief_size or 2 * task.instance.m > limits.modules_degree * task.instance.n:
        return _circuit(progress, limits.cheap_states)
    found = treewidth.decompose_quickly(task.graph, task.budget, limits.cheap_states * progress.size, limits.quick_work)
    if found is None:
        return Answer()
    compiled = Compiled(treewidth.independent_sets(task.graph, *found, task.budget), {"width": found[0].width})
    return evaluate_securely(progress, compiled, "treewidth")


def _has_look_alikes(progress: Progress) -> bool:
    """Whether vertices have far closer look-alikes than chance gives, which on a dense graph suggests modules."""
    rows = bit_rows(progress.task.graph)
    n = progress.instance.n
    sample = np.arange(0, n, max(n // _LOOK_ALIKE_SAMPLE, 1))
    differences = np.bitwise_count(rows[sample, None] ^ rows).sum(axis=2)
    differences[np.arange(len(sample)), sample] = n
    density = 2 * progress.instance.m / n**2
    expected = 2 * density * (1 - density) * n
    return bool(np.median(differences.min(axis=1)) < expected - 4 * math.sqrt(expected))


def _price(progress: Progress) -> Answer:
    progress.keep(candidates(progress.instance, progress.answer.value(progress.instance)))
    if not progress.alive.any():
        return Answer()
    with unclocked():
        from ..relaxations.clique_bound import price_cliques
    with progress.spending(progress.thresholds.relaxation_time) as task:
        _adopt(progress, price_cliques(task, np.flatnonzero(progress.alive)))
    return _fixing(progress, progress.answer)


def _adopt(progress: Progress, prices: Prices | None) -> None:
    """Fix what they rule out, and let them guide the later steps if their bound is the least so far."""
    if prices is not None:
        progress.keep(prices.candidates(progress.answer))
        if progress.prices is None or prices.is_tighter_than(progress.prices):
            progress.prices = prices


def by_reductions(quickly: Callable[[Task], Answer], fully: Callable[[Task], Answer]) -> Step:
    """The two solve what the reductions leave: with little work, or to the end."""

    def run(progress: Progress) -> Answer:
        with unclocked():
            from .priced_kernels import KernelSolvers, PricedKernels
        instance = progress.instance
        if progress.answer.items is not None:
            progress.keep(candidates(instance, progress.answer.value(instance)))
        progress.alive[instance.loops] = False
        limits = progress.thresholds
        with progress.spending(1 - limits.polish_time if has_no_capacity(progress) else limits.reductions_time) as task:
            search = PricedKernels(task, progress.answer, np.flatnonzero(progress.alive), KernelSolvers(quickly, fully))
            search.run()
        progress.offer(search.answer)
        if search.prices is None or progress.is_done:
            return Answer()
        _adopt(progress, search.prices)
        return Answer() if search.open else _core(progress)

    return Step("reductions", run)


def has_no_capacity(progress: Progress) -> bool:
    return int(progress.instance.weights.sum()) <= progress.instance.capacity


def _fixing(progress: Progress, answer: Answer) -> Answer:
    """Fix what the prices rule out against this answer, and add their bound to it."""
    if progress.prices is None:
        return answer
    progress.keep(progress.prices.candidates(answer))
    return answer.merged(progress.prices.proof(answer), progress.instance)


def _windows(progress: Progress, patience: int) -> Answer:
    with unclocked():
        from ..heuristics.windows import WindowSearch
    with progress.spending(progress.thresholds.windows_time) as task:
        return _fixing(progress, WindowSearch(task, progress.answer, progress.prices).run(HUGE, patience))


def _core(progress: Progress) -> Answer:
    assert progress.prices is not None
    states = progress.thresholds.core_states * progress.instance.n
    return _fixing(progress, solve_core(progress.task, progress.answer, progress.prices, states))


def _relax_edges(progress: Progress) -> Answer:
    states = progress.thresholds.relaxed_states * progress.size
    answer, progress.alive = relax_edges(progress.task, progress.answer, progress.alive, states)
    return answer


def _suits_baker(progress: Progress) -> bool:
    sparse = 2 * progress.instance.m <= progress.thresholds.baker_degree * progress.instance.n
    return progress.task.epsilon is not None and sparse


def _baker(progress: Progress) -> Answer:
    """The bound has not shown the ratio, so take the scheme that proves it in advance."""
    with progress.spending(progress.thresholds.circuit_time) as task:
        return replace(baker.textbook(task), method="baker")


def _improve(progress: Progress, sweeps: int) -> Answer:
    with progress.spending(progress.thresholds.local_search_time) as task:
        return improve(task, progress.answer, sweeps * progress.instance.n)


def side_search(progress: Progress, task: Task) -> Answer:
    return improve(task, progress.answer, HUGE)


def _polish(progress: Progress) -> Answer:
    limited = math.isfinite(progress.task.budget.seconds)
    return improve(
        progress.task, progress.answer, HUGE if limited else progress.thresholds.last_sweeps * progress.instance.n
    )


def _is_small(progress: Progress) -> bool:
    return int(progress.alive.sum()) <= progress.thresholds.cp_sat_items


def _suits_branch_and_cut(progress: Progress) -> bool:
    if progress.has_taken(CP_SAT):
        return progress.answer.stats.get("limit") == NUMBERS_TOO_LARGE
    most = progress.thresholds.cut_items_a_second * progress.task.budget.remaining
    return int(progress.alive.sum()) <= most and not is_beyond_proof(progress)


def _branch_and_cut(progress: Progress) -> Answer:
    with unclocked():
        from ..branch_and_cut.sets import prove
    with progress.spending(1 - progress.thresholds.polish_time) as task:
        return prove(task, _fixing(progress, progress.answer), np.flatnonzero(progress.alive))


def _cp_sat(progress: Progress) -> Answer:
    with progress.spending((1 - progress.thresholds.polish_time) * progress.thresholds.baseline_time) as task:
        return with_cp_sat(task, progress.answer, None if is_negated(progress.instance) else progress.alive)


CHEAP_CIRCUIT = Step("small circuit", _first_circuit)
REDUCED_CIRCUIT = Step(
    "small circuit on the rest",
    lambda p: _circuit(p, p.thresholds.cheap_states),
    lambda p: p.alive.mean() < p.thresholds.retry_alive,
)
DEAR_CIRCUIT = Step("large circuit", lambda p: _circuit(p, p.thresholds.dear_states))
MODULES = Step("circuit by modules", DEAR_CIRCUIT.run, _has_look_alikes)
PRICE = Step("linear relaxation", _price)
CORE = Step("core", _core, lambda p: p.prices is not None)
RELAX_EDGES = Step("edge relaxation", _relax_edges)
BAKER = Step("baker", _baker, _suits_baker)
DENSE_LOCAL_SEARCH = Step("local-search", lambda p: _improve(p, p.thresholds.dense_sweeps))
LONG_LOCAL_SEARCH = Step("local-search", lambda p: _improve(p, p.thresholds.long_sweeps))
FIRST_LOCAL_SEARCH = Step("local-search", lambda p: _improve(p, p.thresholds.first_sweeps))
LATE_LOCAL_SEARCH = Step("local-search", lambda p: _improve(p, p.thresholds.late_sweeps))
POLISH = Step("local-search", _polish)
WINDOWS = Step("windows", lambda p: _windows(p, p.thresholds.windows_patience), lambda p: not _is_small(p))
LAST_WINDOWS = Step(WINDOWS.name, lambda p: _windows(p, p.thresholds.last_patience), lambda p: not is_beyond_proof(p))
CP_SAT = Step("cp-sat", _cp_sat, lambda p: _is_small(p) and not is_beyond_proof(p))
BRANCH_AND_CUT = Step("branch-and-cut", _branch_and_cut, _suits_branch_and_cut)
