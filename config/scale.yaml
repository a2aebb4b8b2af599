# Each algorithm at a large size, and the solvers that use threads. The figures are in docs/performance.md.
title: Large instances
time_limit: 60

instances:
  - &large {graph_class: tree, sizes: 100000, items: [uncorrelated, strong], solvers: [tree]}
  - {<<: *large, sizes: 1000000, items: uncorrelated}
  - {<<: *large, graph_class: interval, solvers: [interval]}
  - {<<: *large, graph_class: chordal, parameters: {clique: 50}, sizes: 10000, solvers: [chordal]}
  - {<<: *large, graph_class: weakly-chordal, sizes: 200, solvers: [pmc]}
  - {<<: *large, graph_class: p5-free, parameters: {kind: prime}, sizes: 60, solvers: [p5-free]}
  - {graph_class: p5-free, parameters: {kind: matched-cliques}, sizes: 60, solvers: [p5-free, pmc]}
  - {<<: *large, graph_class: glued, sizes: 2000, solvers: [decomposition]}
  - {<<: *large, graph_class: planar, parameters: {kind: grid}, problems: shortest-path, sizes: 10000, solvers: [dijkstra]}
  - {<<: *large, graph_class: claw-free, sizes: 20000, solvers: [{solver: lagrangian, epsilon: 0.01}]}

  - {graph_class: planar, sizes: 10000, solvers: &baker [{solver: baker, options: {k: 4}}]}
  - {graph_class: minor-free, parameters: {parts: 1, apices: 2}, sizes: 1600, solvers: *baker}
  - graph_class: planar
    sizes: 40000
    solvers: [{solver: baker, options: {k: [4, 5]}, threads: [1, 2], seeds: [0, 1, 2]}]
  - graph_class: random
    parameters: {density: 0.3}
    sizes: 500
    items: weak
    capacity_share: 0.8
    solvers: [{solver: branch-and-bound, threads: [1, 2], seeds: [0, 1, 2]}]
  - graph_class: random
    parameters: {density: 0.06}
    problems: path
    sizes: 200
    solvers: [{solver: color-coding, options: {k: 10}, threads: [1, 2], seeds: [0, 1, 2]}]
