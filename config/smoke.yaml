title: Smoke test
time_limit: 2

solvers:
  - auto
  - {solver: treewidth, epsilon: [null, 0.5, 0.1]}
  - mbf
  - ratio-greedy
  - cp-sat
  - mip

instances:
  - &small {graph_class: tree, sizes: [20, 40], items: [uncorrelated, unit]}
  - {<<: *small, graph_class: bounded-treewidth}
  - {<<: *small, graph_class: chordal}
  - {<<: *small, graph_class: weakly-chordal}
  - {<<: *small, graph_class: planar}
  - {<<: *small, graph_class: p5-free}
  - {<<: *small, graph_class: claw-free}
