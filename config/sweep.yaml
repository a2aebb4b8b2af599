# Looks for places where auto is behind a baseline. About seven minutes on 2 cores; docs/performance.md has the losses.
title: A sweep over problems, graphs, items and capacities
time_limit: 2
batch_size: 30

figures:
  draw: [overview, solved_over_time]

solvers: [auto, cp-sat, mip]

instances:
  - &hubs
    graph_class: hubs
    problems: [conflict, forcing, connected, path, induced-forest, induced-degree, matching]
    sizes: 576
    items: [uncorrelated, strong]
    capacity_share: [0.1, 0.5, 0.9]
    seeds: 27
  - {<<: *hubs, graph_class: unit-disk, parameters: {degree: 8}}
  - {<<: *hubs, graph_class: planar, label: grid, parameters: {kind: grid}}
  - {<<: *hubs, graph_class: regular}
