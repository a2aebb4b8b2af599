"""What several solvers share: the task, reductions and relaxations."""
