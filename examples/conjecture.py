"""Is the better of ratio-greedy and the best single item always within 1/2 of the optimum?"""

import graphsack


@graphsack.register_solver("greedy-or-single")
def greedy_or_single(instance):
    greedy = graphsack.solve(instance, "ratio-greedy")
    fitting = [item for item in range(instance.n) if instance.weights[item] <= instance.capacity]
    best = max(fitting, key=lambda item: instance.profits[item], default=None)
    single_wins = best is not None and instance.profits[best] > greedy.value
    return {"items": [instance.labels[best]] if single_wins else greedy.items, "guarantee": 0.5}
