"""LearnAndReduce, from the package chszlablib, as an outside program. It only reduces, and solves no kernel.

python learn_and_reduce.py FILE SECONDS
"""

import sys
import time

import chszlablib
import numpy as np
from scipy import sparse

import graphsack

instance = graphsack.read(sys.argv[1])
if instance.weights.sum() > instance.capacity or len(instance.loops):
    sys.exit("it takes neither a capacity nor self-loops")
arcs = np.concatenate((instance.edges, instance.edges[:, ::-1]))
matrix = sparse.csr_array((np.ones(len(arcs)), tuple(arcs.T)), (instance.n, instance.n))
graph = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, node_weights=instance.profits)
reducer = chszlablib.LearnAndReduceKernel(graph, time_limit=float(sys.argv[2]))
start = time.perf_counter()
left = reducer.kernelize().num_nodes
seconds = time.perf_counter() - start
print(f"value {reducer.offset_weight}, with {left} vertices left after {seconds:.6f} s")
