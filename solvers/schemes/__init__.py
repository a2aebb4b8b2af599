"""Approximation schemes that solve many circuits or relaxations."""
