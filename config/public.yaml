# graphsack run public --files FOLDER --best-known VALUES.csv
# To run another program beside these, copy this file: see "Outside programs" in README.md here.
title: Public instances
time_limit: 10
batch_size: 40

solvers: [auto, cp-sat, mip]

instances:
  - files: instances
