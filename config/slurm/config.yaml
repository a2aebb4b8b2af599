# graphsack run paper -- --profile slurm
# Solve jobs ask for their own threads, memory and runtime. Copy this folder to add an account or a partition.
executor: slurm
jobs: 100
latency-wait: 60
default-resources:
  mem_mb: 4000
  runtime: 60
