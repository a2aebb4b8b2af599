# Graphs too wide for a circuit; about 25 minutes on 2 cores. The figures are in docs/performance.md.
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

  # Maps, of which a solution covers a small part.
  - &map
    graph_class: planar
    label: grid map
    parameters: {kind: grid}
    problems: connected
    sizes: 4900
    capacity_share: 0.05
    items: [uncorrelated, strong]
    seeds: [7, 8]
    solvers: &three [{solver: auto, time_limit: 3}, {solver: cp-sat, time_limit: 3}, {solver: mip, time_limit: 3}]
  - &streets {<<: *map, label: street map, parameters: {kind: thinned, keep: 0.55}}
  - {<<: *map, sizes: 100000, seeds: 7, solvers: &thirty [{solver: auto, time_limit: 30}]}
  - {<<: *streets, sizes: 100000, seeds: 7, solvers: *thirty}
  - {<<: *map, problems: path, solvers: [auto, cp-sat, mip]}
  - {<<: *streets, problems: path, solvers: [auto, cp-sat, mip]}

  # From a capacity that binds tightly to one that does not.
  - {<<: *sets, problems: conflict, sizes: 10000, seeds: 7, capacity_share: [0.1, 0.3, 0.6, 0.8, 1]}
  - {<<: *sets, problems: [induced-forest, induced-degree], seeds: 7}
