title: Real sparse graphs without a capacity
time_limit: 3
batch_size: 10
programs:
  learn-and-reduce:
    command: [python, "{folder}/learn_and_reduce.py", "{file}", "{time_limit}"]
    format: json
    value: 'value (\d+)'
    seconds: 'after ([\d.]+) s'
    optimal: with 0 vertices
solvers: [auto, learn-and-reduce, cp-sat]
instances:
  - {files: instances, label: PACE and SNAP}
figures:
  draw: [overview, solved_over_time]
