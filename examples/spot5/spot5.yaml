title: SPOT5
time_limit: 10
batch_size: 4
solvers: [auto, cp-sat, mip]
instances:
  - {files: instances, label: SPOT5}
figures:
  draw: [overview, convergence]
