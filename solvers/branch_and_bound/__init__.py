"""Branch and bound on bitsets, and over clusters of weights."""
