"""SCIP with our own models, cuts and solutions."""
