# The baselines' obvious settings against each other. Their defaults were chosen on other seeds.
title: Settings of the baselines
time_limit: 3
batch_size: 60

solvers:
  - {solver: cp-sat, options: {presolve: [false, true]}}
  - {solver: mip, options: {backend: [scip, highs, gurobi], presolve: [true, false]}}

instances:
  - &narrow
    graph_class: tree
    label: narrow
    problems: [conflict, forcing]
    sizes: 1000
    items: [uncorrelated, strong]
    seeds: 7
  - {<<: *narrow, graph_class: bounded-treewidth}
  - {<<: *narrow, graph_class: chordal}
  - &wide {<<: *narrow, graph_class: planar, label: wide, sizes: [400, 1500]}
  - {<<: *wide, graph_class: claw-free}
  - &linked {<<: *narrow, label: linked, problems: [connected, path], sizes: 300}
  - {<<: *linked, graph_class: bounded-treewidth, sizes: 60}
  - {<<: *linked, graph_class: planar, sizes: 50}
