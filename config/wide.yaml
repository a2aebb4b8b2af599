# Graphs too wide for a circuit. The figures are in docs/performance.md.
title: Wide graphs
time_limit: 10
batch_size: 30

solvers: [auto, cp-sat, mip]

instances:
  - &sets
    graph_class: planar
    problems: [conflict, forcing]
    sizes: 2000
    items: [uncorrelated, strong]
    seeds: [0, 1]
  - {<<: *sets, graph_class: claw-free}
  - {<<: *sets, sizes: 20000, seeds: 0}
  - {<<: *sets, graph_class: claw-free, sizes: 20000, seeds: 0}
