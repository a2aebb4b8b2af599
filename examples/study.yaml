# graphsack run examples/study.yaml
title: An own solver on an own graph class
plugins: [own_solver.py, own_class.py]

solvers: [auto, richest-first]

instances:
  - graph_class: scale-free
    parameters: {links: [1, 2]}
    sizes: [30, 60]
    seeds: [0, 1]
