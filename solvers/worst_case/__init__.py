"""Search for the instances on which a solver does worst."""

MOST_ITEMS = 64
