"""Branch and bound on bitsets, and its bounds."""
