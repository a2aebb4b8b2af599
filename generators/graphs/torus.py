"""Grids on a torus, of genus 1. If n does not fill the last row, the shorter columns close one row earlier."""

import math
from random import Random

from ..shape import Shape, grid_edges


def build(n: int, random: Random) -> Shape:
    columns = max(math.isqrt(n), 1)
    rows = [(start, min(start + columns, n) - 1) for start in range(0, n, columns)]
    return Shape(
        grid_edges(n, columns) + rows + [(vertex % columns, vertex) for vertex in range(max(n - columns, 0), n)]
    )
