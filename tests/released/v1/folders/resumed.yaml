title: A folder to resume
time_limit: 5
solvers: [auto, cp-sat]
instances:
  - graph_class: planar
    sizes: 9
    solvers: [{solver: baker, options: {k: 1}}, {solver: treewidth, epsilon: 0.5}, {solver: local-search, seeds: 3, options: {iterations: 100}}]
  - {graph_class: layered, sizes: 8, problems: [forcing, connected, path, shortest-path]}
