import graphsack


def test_local_search_repeats_exactly_and_beats_greedy():
    instance = graphsack.generate("random", 300, "strong", density=0.1)
    one, again, other = (graphsack.solve(instance, "local-search", seed=seed, iterations=50_000) for seed in (1, 1, 2))
    assert one.items == again.items != other.items
    assert one.stats["iterations"] == 50_000
    assert one.value > graphsack.solve(instance, "ratio-greedy").value
