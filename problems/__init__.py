"""Instances, results, the checker, and the definition of each problem."""
