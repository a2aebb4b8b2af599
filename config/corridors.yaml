# The real maps of the wide study. Run it in a copy of the repository that docs/performance.md names for them.
title: Grizzly bear corridors
batch_size: 3

instances:
  - files: instances/grizzly/10x10-instances/*.cor
    solvers: [{solver: auto, time_limit: 20}, {solver: cp-sat, time_limit: 20}, {solver: mip, time_limit: 20}]
  - files: instances/grizzly/5x5-instances/*.cor
    solvers: [{solver: auto, time_limit: 90}, {solver: cp-sat, time_limit: 90}, {solver: mip, time_limit: 90}]
