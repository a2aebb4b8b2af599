"""Greedy algorithms, local search and branch and bound."""
