# The figures of docs/performance.md. Without gurobipy, Gurobi's rows do not apply.
title: Speed against CP-SAT, SCIP, HiGHS and Gurobi
time_limit: 5
batch_size: 60

solvers: [auto]

instances:
  - &thousand
    graph_class: tree
    problems: [conflict, forcing]
    sizes: 1000
    items: [uncorrelated, weak, strong, subset-sum]
    solvers: &baselines [cp-sat, {solver: mip, options: {backend: [scip, highs, gurobi]}}]
  - {<<: *thousand, graph_class: bounded-treewidth}
  - {<<: *thousand, graph_class: chordal}

  - {<<: *thousand, graph_class: planar}
  - {<<: *thousand, graph_class: claw-free}
  - {<<: *thousand, problems: [connected, path]}
  - {<<: *thousand, graph_class: bounded-treewidth, parameters: {k: 3}, problems: [connected, path]}

  - graph_class: tree
    label: tree, hard items
    problems: [conflict, forcing]
    sizes: 1000
    seeds: 1
    max_weight: [1000, 1000000]
    items: [uncorrelated, weak, strong, subset-sum, inverse-strong, almost-strong, similar-weights,
            spanner-uncorrelated, spanner-weak, spanner-strong, multiple-strong, profit-ceiling, circle]
    solvers: *baselines

  - &wide
    <<: *thousand
    graph_class: planar
    label: planar, paper sizes
    sizes: [100, 200, 400]
  - {<<: *wide, graph_class: claw-free, label: "claw-free, paper sizes"}
  - {<<: *wide, graph_class: weakly-chordal, label: "weakly-chordal, paper sizes", sizes: [50, 100, 200]}
  - {<<: *wide, graph_class: p5-free, label: "p5-free, paper sizes", sizes: [30, 60, 120]}

  - &growth
    graph_class: tree
    label: tree, growth
    sizes: [10000, 100000]
    items: [uncorrelated, weak, strong, subset-sum]
    solvers: [{solver: auto, seeds: [1, 2, 3, 4]}]  # repetitions: these solves draw no random numbers
  - {<<: *growth, graph_class: bounded-treewidth, label: "bounded-treewidth, growth"}
  - {<<: *growth, graph_class: chordal, label: "chordal, growth"}
