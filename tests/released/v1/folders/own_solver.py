"""A solver of your own: the most profitable item first."""

import graphsack


@graphsack.register_solver("richest-first", problems=["conflict"])
def richest_first(instance):
    graph = instance.to_networkx()
    chosen, room = set(), graph.graph["capacity"]
    for label, item in sorted(graph.nodes(data=True), key=lambda node: -node[1]["profit"]):
        if item["weight"] <= room and (chosen | {label}).isdisjoint(graph[label]):
            chosen.add(label)
            room -= item["weight"]
    return chosen
