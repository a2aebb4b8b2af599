"""Approximation schemes that solve many circuits."""
