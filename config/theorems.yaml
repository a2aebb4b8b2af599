# Each approximation against its guarantee, and each circuit against its bound. About ten minutes on 2 cores.
# docs/theorems.md maps the theorems to these groups.
title: The theorems of the four papers
time_limit: 20
batch_size: 100

figures:
  draw:
    - ratio_against_guarantee
    - ratio_by_epsilon
    - ratio_by_k
    - ratio_by_d
    - gates_against_bound
    - space_by_size
    - work_by_epsilon
    - overview

solvers: [auto]

instances:
  # The exact circuits, and the FPTAS on each.
  - &sets
    graph_class: tree
    problems: [conflict, forcing]
    sizes: [100, 400, 1600, 6400]
    items: [uncorrelated, strong]
    seeds: [0, 1]
    max_weight: 10000
    worst_case: &search {steps: 2000}
    solvers: [{solver: tree, epsilon: &epsilons [null, 0.5, 0.1, 0.01]}]
  - {<<: *sets, graph_class: forest, seeds: 0}
  - {<<: *sets, graph_class: cycle, solvers: [{solver: cycle, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: interval, solvers: [{solver: interval, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: chordal, solvers: [{solver: chordal, epsilon: *epsilons}]}
  - <<: *sets
    graph_class: bounded-treewidth
    parameters: {k: [2, 4, 8]}
    seeds: 0
    worst_case: &short {steps: 1000}
    solvers: &treewidth [{solver: treewidth, epsilon: *epsilons}]
  - {<<: *sets, graph_class: weakly-chordal, sizes: [25, 50, 100, 200], solvers: [{solver: pmc, epsilon: *epsilons}]}
  - {<<: *sets, graph_class: p5-free, sizes: [15, 30, 60, 120], solvers: [{solver: p5-free, epsilon: *epsilons}]}
  - <<: *sets
    graph_class: glued
    parameters: {kind: [co-chair-free, diamond-free, paraglider-free]}
    sizes: [100, 300, 900]
    seeds: 0
    worst_case: *short
    solvers: [{solver: decomposition, epsilon: *epsilons}, {solver: decomposition, options: {atoms: pmc}}]
  - <<: *sets
    graph_class: bounded-treewidth
    parameters: {k: [2, 3]}
    problems: [connected, path, induced-forest, induced-degree, matching]
    sizes: [50, 200, 800]
    seeds: 0
    worst_case: *short
    solvers: *treewidth
  - {<<: *sets, problems: connected, sizes: [100, 400, 1600]}
  - <<: *sets
    graph_class: layered
    problems: shortest-path
    sizes: [100, 400, 1600]
    solvers: [{solver: dijkstra, epsilon: *epsilons}]
  - graph_class: fptas-worst
    parameters: {kind: tight-value, epsilon: [0.5, 0.1]}
    sizes: 200
    solvers: [{solver: tree, epsilon: [0.5, 0.1]}]

  # The FPTAS for the profit left out, the work of the FPTAS, and little space.
  - <<: *sets
    graph_class: bounded-treewidth
    problems: forcing
    sizes: [10, 30, 100]
    solvers: &left-out [{solver: treewidth, epsilon: [0.5, 0.1, 0.01], options: {relative_to: left-out}}]
  - graph_class: fptas-worst
    parameters: {kind: tight-left-out, epsilon: [0.5, 0.1]}
    problems: forcing
    sizes: 200
    solvers: *left-out
  - graph_class: tree
    sizes: 100
    items: strong
    max_weight: 10000000
    seeds: [0, 1, 2]
    solvers: [{solver: tree, epsilon: [0.5, 0.2, 0.1, 0.05, 0.02, 0.01], options: {mode: plain}}]
  - &space
    graph_class: tree
    sizes: [100, 400, 1600]
    solvers: [{solver: tree, options: {mode: plain, little_space: [false, true]}}]
  - <<: *space
    graph_class: bounded-treewidth
    parameters: {k: 2}
    solvers: [{solver: treewidth, options: {mode: plain, little_space: [false, true]}}]

  # Baker's method.
  - &planar
    graph_class: planar
    sizes: [100, 300, 900]
    items: [uncorrelated, strong]
    seeds: [0, 1]
    worst_case: *search
    solvers: &baker [{solver: baker, options: {k: [1, 2, 3, 4]}}, {solver: baker, epsilon: [0.5, 0.2]}]
  - {<<: *planar, graph_class: torus, sizes: [100, 400, 1600], seeds: 0, worst_case: {size: 16, steps: 500}}
  - {<<: *planar, graph_class: minor-free, sizes: [300, 1200], seeds: 0, worst_case: {size: 16, steps: 500}}
  - <<: *planar
    problems: [induced-forest, induced-degree, matching]
    sizes: [40, 80]
    worst_case: *short
    solvers: &thin [{solver: baker, options: {k: [1, 2, 3]}}, {solver: baker, epsilon: 0.3}]
  - {graph_class: baker-worst, sizes: 400, solvers: *baker}

  # Greedy algorithms, and prices.
  - graph_class: star-free
    parameters: {d: [2, 3, 4, 5]}
    sizes: 60
    items: unit
    seeds: [0, 1, 2]
    worst_case: *search
    solvers: [mbf]
  - {graph_class: mbf-worst, parameters: {d: [2, 3, 4, 5]}, sizes: 60, solvers: [mbf]}
  - {graph_class: ratio-greedy-worst, parameters: {gain: [10, 100, 1000]}, sizes: 60, solvers: [ratio-greedy]}
  - {<<: *planar, graph_class: bipartite, sizes: [10, 30, 100, 300], solvers: [lagrangian]}
  - <<: *planar
    graph_class: claw-free
    parameters: {kind: [line, circular]}
    sizes: [30, 100, 300]
    solvers: &lagrangian [{solver: lagrangian, epsilon: [null, 0.2, 0.1, 0.01]}]
  - {<<: *planar, problems: matching, sizes: [40, 80], worst_case: *short, solvers: *lagrangian}
  - {graph_class: lagrangian-worst, sizes: 10, solvers: *lagrangian}

  # Colour coding without chance.
  - graph_class: random
    parameters: {density: 0.5}
    problems: path
    sizes: [24, 48, 96]
    capacity_share: 1
    seeds: [0, 1]
    solvers: [{solver: color-coding, options: {k: [5, 6, 7], failure: 0}}]

  # The reductions.
  - {graph_class: vertex-cover-reduction, problems: connected, sizes: [35, 70, 140], solvers: &baselines [cp-sat, mip]}
  - {graph_class: partial-cover-reduction, problems: connected, sizes: [31, 61, 121], solvers: *baselines}
  - {graph_class: knapsack-star, problems: connected, sizes: [30, 100, 300], solvers: *baselines}
  - {graph_class: hamiltonian-reduction, problems: path, sizes: [20, 40, 80], solvers: *baselines}
  - {graph_class: knapsack-chain, problems: [path, shortest-path], sizes: [31, 100, 301], solvers: *baselines}
  - &exact-weight
    graph_class: exact-weight-bipartite
    parameters: {share_of: optimum, target: 0.99}
    sizes: [30, 100, 300]
    solvers: *baselines
  - {<<: *exact-weight, problems: forcing, parameters: {share_of: optimum, target: 0.99, kind: vertex-cover}}
  - {graph_class: cubic-planar, problems: [conflict, forcing], sizes: [30, 100, 300], items: unit, solvers: *baselines}
