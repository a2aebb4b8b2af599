# A long study: about 19,000 runs. It suits a cluster: graphsack run paper -- --profile slurm
title: Knapsack problems on graphs, full study
time_limit: 60

solvers: [auto, cp-sat, {solver: mip, options: {backend: [scip, highs]}}]

instances:
  - &sets
    graph_class: tree
    problems: [conflict, forcing]
    sizes: [100, 1000, 10000]
    items: [uncorrelated, weak, strong, subset-sum]
    seeds: [0, 1, 2, 3, 4]
    solvers:
      - {solver: tree, epsilon: &epsilons [null, 0.5, 0.2, 0.1, 0.05, 0.01]}
      - {solver: tree, options: {mode: plain}}
  - {<<: *sets, graph_class: cycle, solvers: [{solver: cycle, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: interval, solvers: [{solver: interval, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: chordal, solvers: [{solver: chordal, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: series-parallel, solvers: &treewidth [{solver: treewidth, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: bounded-treewidth, solvers: *treewidth}
  - &modules
    <<: *sets
    graph_class: glued
    sizes: [100, 400, 1600]
    solvers: [{solver: decomposition, epsilon: *epsilons}]
  - {<<: *modules, graph_class: cograph, sizes: [50, 100, 200]}
  - {<<: *sets, graph_class: weakly-chordal, sizes: [50, 100, 200], solvers: [{solver: pmc, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: p5-free, sizes: [30, 60, 120], solvers: [{solver: p5-free, epsilon: *epsilons}]}

  - &layers
    <<: *sets
    graph_class: planar
    problems: conflict
    sizes: [200, 2000, 20000]
    solvers:
      - {solver: baker, options: {k: [1, 2, 3, 4, 5]}}
      - {solver: baker, epsilon: [0.5, 0.2, 0.1, 0.05]}
      - {solver: baker, epsilon: [0.5, 0.2], options: {scheme: textbook}}
      - ratio-greedy
      - &windows {solver: windows, options: {iterations: 10}}
  - {<<: *layers, problems: forcing, solvers: [*windows]}
  - {<<: *layers, graph_class: torus}
  - {<<: *sets, graph_class: claw-free, sizes: [200, 2000, 20000], solvers: [*windows]}
  - &stars
    graph_class: claw-free
    parameters: {kind: [line, circular]}
    sizes: [200, 2000, 20000]
    items: unit
    seeds: [0, 1, 2, 3, 4]
    solvers: [mbf, ratio-greedy]
  - {<<: *stars, graph_class: star-free, parameters: {d: [3, 4, 5]}, sizes: 100}
  - {<<: *stars, graph_class: unit-disk, parameters: {}}
  - {graph_class: mbf-worst, parameters: {d: [2, 3, 4, 5]}, sizes: 60, solvers: [mbf]}
  - {graph_class: ratio-greedy-worst, parameters: {gain: [10, 100]}, sizes: 60, solvers: [ratio-greedy]}

  - &linked
    <<: *sets
    graph_class: bounded-treewidth
    parameters: {k: 3}
    problems: [connected, path]
    sizes: [100, 300, 1000]
    solvers: *treewidth
  - {<<: *linked, graph_class: tree, parameters: {}, problems: connected, solvers: [{solver: tree, epsilon: *epsilons}]}
  - <<: *linked
    graph_class: planar
    parameters: {kind: grid, required: 3}
    problems: connected
    sizes: [25, 49, 81]
    capacity_share: 0.1
  - <<: *linked
    graph_class: layered
    parameters: {}
    problems: path
    sizes: [14, 18, 22]
    solvers: [{solver: color-coding, options: {k: [8, 10]}}]
  - &shortest
    <<: *sets
    graph_class: layered
    problems: shortest-path
    solvers: [{solver: dijkstra, epsilon: *epsilons}]
  - {<<: *shortest, graph_class: planar, parameters: {kind: grid}}
