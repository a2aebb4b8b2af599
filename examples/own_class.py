"""A graph class of your own: preferential attachment."""

import networkx as nx

import graphsack


@graphsack.register_graph_class("scale-free")
def scale_free(n, random, links=2):
    return nx.barabasi_albert_graph(n, links, seed=random)
