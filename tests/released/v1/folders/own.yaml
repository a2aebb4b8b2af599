plugins: [own_solver.py]
solvers: [{solver: mip, options: {backend: highs}}]
instances:
  - {files: connected.json}
  - {graph_class: tree, sizes: 6, solvers: [richest-first]}
