solvers: [auto, {solver: local-search, seeds: [1, 2], options: {iterations: 50}}, {solver: cp-sat, options: {presolve: true}}]
instances: [{graph_class: planar, sizes: 12}]
