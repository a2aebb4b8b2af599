title: Every key of version 1
time_limit: 5
memory_limit: 1000
batch_size: 50
plugins: []
programs:
  nothing: {command: [echo, "value 0 items ;"], format: hifi, value: 'value (\d+)', items: 'items (.*);', first_item: 1,
            seconds: 'took (.*)', optimal: proven}
solvers: [auto, {solver: mip, label: HiGHS, options: {backend: highs}, threads: 1, seeds: 0, time_limit: 4}]
instances:
  - graph_class: planar
    label: small grids
    parameters: {kind: grid}
    sizes: [9, 16]
    items: [weak]
    seeds: [1, 2]
    problems: [conflict]
    capacity_share: 0.4
    max_weight: 100
    solvers: [{solver: treewidth, epsilon: [null, 0.5]}, {solver: baker, options: {k: 1}}, nothing]
  - {files: shortest-path.json, best_known: best-known.csv, capacity: 0.3}
