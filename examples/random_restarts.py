"""A randomised heuristic of your own: greedy with noise, again and again."""

import random

import graphsack


@graphsack.register_solver("random-restarts")
def random_restarts(instance, restarts=100):
    graph = instance.to_networkx()
    items = graph.nodes
    for _ in range(restarts):
        chosen, room = set(), graph.graph["capacity"]
        worth = {v: items[v]["profit"] * random.uniform(1, 1.5) / (1 + graph.degree[v]) for v in graph}
        for v in sorted(graph, key=worth.get, reverse=True):
            if items[v]["weight"] <= room and chosen.isdisjoint(graph[v]):
                chosen.add(v)
                room -= items[v]["weight"]
        graphsack.report_solution(chosen)  # the best one counts, and its time is noted
