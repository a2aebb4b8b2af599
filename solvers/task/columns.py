"""Every table of items, pairs or states starts with the same two columns."""

import numpy as np

from ...runtime.jit import Ints, Table

WEIGHT = 0
PROFIT = 1


def item_table(weights: Ints, profits: Ints) -> Table:
    return np.column_stack((weights, profits))
