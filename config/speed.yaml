title: Speed against CP-SAT, SCIP and HiGHS
time_limit: 10

solvers: [auto]

instances:
  - &thousand
    graph_class: tree
    sizes: 1000
    items: [uncorrelated, weak, strong, subset-sum]
    solvers: [treewidth, cp-sat, {solver: mip, options: {backend: [scip, highs]}}]
  - {<<: *thousand, graph_class: bounded-treewidth}
  - {<<: *thousand, graph_class: chordal}
