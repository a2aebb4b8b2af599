"""Every number by which ``auto`` decides what to try, and for how long."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Thresholds:
    """*States* are those of a tree decomposition, *size* is n + m, and a *sweep* is n moves of local search."""

    # Which plan.
    dense_share: float = 0.08  # from this share of all pairs on, clique covers beat linear relaxations
    dense_degree: int = 12  # up to this mean degree, even a small graph counts as sparse
    small_items: int = 150  # up to here a short search often ends before a circuit is built
    brief_size: int = 20_000  # up to here the first attempt takes milliseconds, so the greedy step can follow it
    reductions_size: int = 3000  # past it, pricing by reductions comes before the linear relaxation
    reductions_gap: float = 0.002  # with a narrower one after the greedy step, the graph hardly matters

    # Circuits.
    cheap_states: int = 30  # for each unit of size; such a decomposition is not worth improving on
    quick_work: float = 0.4  # pairs in bags for each of those states; a sparse graph with more has too many states
    dear_states: int = 300  # for each unit of size; past this a general solver is likely to be quicker
    relaxed_states: int = 50  # for each unit of size, over all the circuits of the edge relaxation
    core_states: int = 40  # for each vertex; a core must cost less than the proof that it prepares
    circuit_time: float = 1 / 3  # of what is left; a decomposition that takes longer leaves no time to use it
    long_rounds: int = 4  # of the engine; few instances need more, and those may need many more
    side_search_time: float = 1 / 4  # of the time so far, for local search after each such round
    retry_alive: float = 0.9  # with more of the vertices left, a circuit that failed would fail again
    own_component: int = 30  # a component with more vertices is worth a compiler of its own
    modules_items: int = 3000  # modular decomposition takes quadratic time
    modules_degree: int = 8  # up to this mean degree, modules are rare
    modules_first_share: float = 0.25  # with this share of all pairs, modules cost less than a tree decomposition
    group_rounds: int = 40  # of adding the edges that a solution breaks; where more are needed, CP-SAT is quicker

    # Search.
    cluster_rounds: int = 2  # of the engine, before a plain knapsack is split by its clusters of weights
    small_work: int = 5 * 10**6  # of branch and bound on a small dense graph; about what a circuit would cost
    short_work: int = 1000  # for each unit of size; enough where fixing has left little
    short_items: int = 3000  # past this each node of that search costs too much
    first_work: int = 10**7  # of a dense search, after which a better incumbent repays more local search
    second_work: int = 10**8  # the same once more
    long_work: int = 10**9  # of a search in a sparse graph, before the general solvers
    search_gap: float = 0.005  # of the bound; with a narrower gap those are the better choice
    hopeless_gap: float = 0.03  # with a wider one after that search, a time limit is better spent on local search
    search_work_a_second: int = 10**8  # by which a search that cannot end in time gives way to local search
    dense_sweeps: int = 20  # branch and bound soon improves on the incumbent itself
    long_sweeps: int = 10_000  # before a search that has already taken about a second
    first_sweeps: int = 400  # the incumbent decides how much the bounds can fix
    late_sweeps: int = 2000  # before a general solver, whose time dwarfs them
    last_sweeps: int = 10**5  # if no step gave a proof and there is no time limit to use up
    windows_patience: int = 5  # rounds without a gain, after which a proof is tried
    last_patience: int = 100  # the same once it has failed; local search gets the rest
    cp_sat_items: int = 700  # with up to so many vertices left CP-SAT proves more, and past it branch and cut
    cut_items_a_second: int = 1500  # with more left for each second, SCIP would not finish its first relaxation
    baker_degree: int = 6  # a planar graph's mean degree is below it

    # Time, as shares of what is left.
    local_search_time: float = 0.1  # on a large graph the steps that follow gain more
    relaxation_time: float = 1 / 3  # its bound is close long before it has converged
    reductions_time: float = 2 / 3  # at most; where they do little, they soon give up
    windows_time: float = 1 / 2  # the rest is for a proof, or for local search
    polish_time: float = 0.1  # kept for improving the solution once a proof has failed
    baseline_time: float = 0.95  # since the baselines notice a limit late

    # Connected sets and paths.
    linked_gates_each: int = 256  # for each unit of size; such a circuit costs less than local search
    linked_gates: int = 10**7  # about a second of compiling; past it branch and cut is quicker
    linked_width: int = 40  # from a quick decomposition any wider, the dearer methods do not get down to 13
    linked_time: float = 1 / 4  # of what is left, for building a circuit
    ascent_time: float = 1 / 2  # at most; its first price already gives most of the bound
    path_ascent_time: float = 1 / 8  # for a path, whose linear relaxation is the tighter
    path_relaxation_time: float = 0.7  # at most; it finds better paths than local search does
    linked_sweeps: int = 1000  # the incumbent decides how much is fixed and pruned
    linked_search_time: float = 1 / 4  # at most, for those sweeps
    linked_items_a_second: int = 600  # with more for each second left, the cuts would not give a bound in time
    linked_polish_share: float = 0.8  # of the time after branch and cut, for local search; windows get the rest

    # Induced forests, bounded degrees and matchings.
    hereditary_gates_each: int = 64  # for each unit of size; such a circuit costs less than a linear relaxation
    hereditary_gates: int = 3 * 10**6  # past it CP-SAT is quicker
    hereditary_sweeps: int = 100  # for the incumbent that fixes vertices
    hereditary_relaxation_time: float = 1 / 8  # CP-SAT's bound is the tighter wherever it gets one
    hereditary_items_a_second: int = 600  # with more for each second left, CP-SAT would not tighten the bound
    hereditary_proof_time: float = 0.7  # the rest is for local search and windows, whose solutions are better
    hereditary_search_time: float = 0.4  # of that rest, for local search
    blossom_degree: int = 6  # up to this mean degree, reductions on the line graph are quicker
    blossom_items: int = 5000  # up to here a call of the blossom algorithm takes a fraction of a second
    spare_share: float = 0.6  # of the capacity; a greedy matching by ratio is about that much lighter than the best

    # Constraints.
    clique_pairs_each: int = 50  # for each unit of size; with up to so many, at-most-one rows become edges
    unconstrained_time: float = 1 / 8  # for the solve without them, unless they look idle
    surrogate_rounds: int = 12  # the multipliers have settled by then
    surrogate_time: float = 1 / 2  # for all those rounds
    surrogate_round_time: float = 1 / 12  # for one
    surrogate_epsilon: float = 0.002  # a proof would cost far more, and the next round has other multipliers
    surrogate_shortfall: float = 0.01  # of the capacity, for each round that has left no solution
    surrogates_joined: int = 6  # the last ones, among whose items CP-SAT then searches
    repair_time: float = 1 / 2  # for that search
    pairs_time: float = 1 / 2  # for local search where the rows forbid small sets
    pairs_patience: float = 0.2  # its rounds without a gain, for each item
    core_size_a_second: int = 10_000  # with more for each second left, the linear relaxation would not end in time
    first_core: int = 60  # variables and rows with a price that are left free
    core_growth: int = 3
    core_time: float = 1 / 4  # for a core that is too small for a proof


THRESHOLDS = Thresholds()
