"""General solvers from OR-Tools, with strong models."""
