title: The keys of version 2
programs:
  echo: {command: [echo, "found {seed} at {level}"], value: 'found (\d)', trace: 'found (\d)'}
solvers: [auto, {solver: echo, seeds: [1, 2], options: {level: 3}}]
instances: [{graph_class: tree, sizes: 6}]
figures: {draw: [convergence], solvers: [echo, auto], names: {auto: Ours}, colours: {auto: red}, width: 4}
