# Further constraints against CP-SAT and SCIP. About five minutes on 2 cores.
title: Further constraints
time_limit: 10
batch_size: 12

figures:
  draw: [overview, solved_over_time]

solvers: [auto]

instances:
  # Both the capacity and the limit bind. The volumes are drawn from 1 to 1,000.
  - &conflict
    graph_class: tree
    label: tree, volume
    sizes: 1000
    items: [uncorrelated, strong]
    seeds: 11
    at_most: {volume: 120000}
    solvers: [cp-sat, mip]
  - {<<: *conflict, label: "tree, count", at_most: {count: 300}}
  - {<<: *conflict, graph_class: chordal, label: "chordal, volume", at_most: {volume: 70000}}
  - {<<: *conflict, graph_class: chordal, label: "chordal, count", at_most: {count: 180}}
  - {<<: *conflict, graph_class: planar, label: "planar, volume", at_most: {volume: 70000}}
  - {<<: *conflict, graph_class: planar, label: "planar, count", at_most: {count: 180}}
  - &connected
    <<: *conflict
    graph_class: planar
    label: planar, volume
    problems: connected
    sizes: 200
    capacity_share: 0.2
    at_most: {volume: 20000}
  - {<<: *connected, label: "planar, count", at_most: {count: 50}}

  # The same instances without a constraint, and with one that their optima keep.
  - &free
    graph_class: planar
    label: planar, free
    problems: [conflict, connected, path]
    sizes: 200
    items: [uncorrelated, strong]
    seeds: 11
  - {<<: *free, label: "planar, idle count", at_most: {count: 190}}
