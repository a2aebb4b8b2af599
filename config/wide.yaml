# Graphs too wide for a circuit; about 20 minutes on 2 cores. The figures are in docs/performance.md.
title: Wide graphs
time_limit: 10
batch_size: 12

instances:
  - &sets
    graph_class: planar
    problems: [conflict, forcing]
    sizes: 2000
    items: [uncorrelated, strong]
    seeds: [0, 1]
    solvers: [auto, cp-sat, mip]
  - {<<: *sets, graph_class: claw-free}
  - {<<: *sets, sizes: 20000, seeds: 0}
  - {<<: *sets, graph_class: claw-free, sizes: 20000, seeds: 0}
  - &huge {<<: *sets, sizes: 200000, seeds: 0, solvers: [{solver: auto, time_limit: 60}]}
  - {<<: *huge, graph_class: claw-free}
  - &huge-baselines
    graph_class: planar
    sizes: 200000
    solvers: [{solver: cp-sat, time_limit: 60}, {solver: mip, time_limit: 60}]
  - {<<: *huge-baselines, graph_class: claw-free}

  # At the usual share of 0.5 the best items are connected nearly by themselves.
  - &connected {<<: *sets, problems: connected, sizes: 200, capacity_share: 0.25}
  - <<: *connected
    sizes: 1000
    solvers: &twenty [{solver: auto, time_limit: 20}, {solver: cp-sat, time_limit: 20}, {solver: mip, time_limit: 20}]
  - {<<: *sets, problems: path, sizes: 200, solvers: *twenty}
  - <<: *sets
    problems: path
    sizes: 1000
    solvers: [{solver: auto, time_limit: 30}, {solver: cp-sat, time_limit: 30}, {solver: mip, time_limit: 30}]
