# A few instances of many classes and sizes, with each class's own algorithm. A few minutes on 2 cores.
title: Knapsack problems on graphs
time_limit: 1.5
batch_size: 300

solvers:
  - auto
  - cp-sat
  - mip
  - {solver: windows, seeds: [0, 1, 2], options: {iterations: 3}}

instances:
  - &sets
    graph_class: tree
    problems: [conflict, forcing]
    sizes: [60, 240, 960]
    items: [uncorrelated, strong]
    solvers:
      - {solver: tree, epsilon: &epsilons [null, 0.5, 0.1, 0.01]}
      - {solver: tree, options: {mode: plain}}
  - {<<: *sets, graph_class: cycle, solvers: [{solver: cycle, epsilon: *epsilons}]}
  - <<: *sets
    graph_class: interval
    solvers: [{solver: interval, epsilon: *epsilons}, {solver: interval, options: {mode: plain}}]
  - <<: *sets
    graph_class: chordal
    solvers: [{solver: chordal, epsilon: *epsilons}, {solver: chordal, options: {mode: plain}}]
  - {<<: *sets, graph_class: bounded-treewidth, solvers: &treewidth [{solver: treewidth, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: glued, solvers: [{solver: decomposition, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: weakly-chordal, sizes: [30, 60, 120], solvers: [{solver: pmc, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: p5-free, sizes: [20, 30, 45], solvers: [{solver: p5-free, epsilon: *epsilons}]}

  - graph_class: planar
    sizes: [300, 1000, 3000]
    items: [uncorrelated, strong]
    solvers:
      - {solver: baker, options: {k: [1, 2, 3, 4]}}
      - {solver: baker, epsilon: [0.5, 0.2]}
      - {solver: baker, epsilon: 0.5, options: {scheme: textbook}}
      - ratio-greedy
  - graph_class: claw-free
    parameters: {kind: [line, circular]}
    sizes: [300, 1000, 3000]
    items: unit
    solvers: [mbf, ratio-greedy]
  - {graph_class: star-free, parameters: {d: [3, 4, 5]}, sizes: 60, items: unit, seeds: [0, 1], solvers: [mbf]}
  - {graph_class: mbf-worst, parameters: {d: [2, 3, 4, 5]}, sizes: 60, solvers: [mbf]}

  - &linked
    graph_class: bounded-treewidth
    parameters: {k: 3}
    problems: [connected, path]
    sizes: [20, 40, 80]
    items: [uncorrelated, strong]
    solvers: *treewidth
  - <<: *linked
    graph_class: tree
    parameters: {}
    problems: connected
    solvers: [{solver: tree, epsilon: *epsilons}]
  - graph_class: layered
    problems: path
    sizes: [14, 18]
    seeds: [0, 1]
    solvers: [{solver: color-coding, options: {k: 8}}]
  - &shortest
    graph_class: layered
    problems: shortest-path
    sizes: [100, 300, 900]
    items: [uncorrelated, strong]
    solvers: [{solver: dijkstra, epsilon: *epsilons}]
  - {<<: *shortest, graph_class: planar, parameters: {kind: grid}}
