"""General solvers, with strong models."""
