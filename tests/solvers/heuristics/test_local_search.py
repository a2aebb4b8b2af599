import graphsack


def test_local_search_repeats_exactly_and_beats_greedy():
    instance = graphsack.generate("random", 300, "strong", density=0.1)
    one, again, other = (graphsack.solve(instance, "local-search", seed=seed, iterations=50_000) for seed in (1, 1, 2))
    assert one.items == again.items != other.items
    assert one.stats["iterations"] == 50_000
    assert one.value > graphsack.solve(instance, "ratio-greedy").value


def test_the_walk_for_dense_graphs_finds_the_optimum_and_repeats():
    for family, share in (("uncorrelated", 1), ("strong", 0.5)):
        instance = graphsack.generate("random", 200, family, density=0.4, capacity_share=share, max_weight=50)
        one, two = (graphsack.solve(instance, "local-search", iterations=500_000) for _ in range(2))
        assert (one.items, one.value) == (two.items, graphsack.solve(instance).value)
