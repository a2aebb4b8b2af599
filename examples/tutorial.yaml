title: Random restarts against two others
time_limit: 1
plugins: [random_restarts.py]
solvers:
  - {solver: random-restarts, seeds: [0, 1, 2, 3, 4]}
  - ratio-greedy
  - auto
instances:
  - {graph_class: planar, sizes: [50, 100], seeds: [0, 1, 2, 3]}
figures:
  names: {random-restarts: Restarts, ratio-greedy: Greedy}
