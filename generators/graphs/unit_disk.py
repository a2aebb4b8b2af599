"""Unit disk graphs: uniform points in a square, adjacent within the distance that gives about ``degree``."""

import math
from random import Random

import numpy as np
from scipy.spatial import KDTree

from ..shape import Shape, need


def build(n: int, random: Random, degree: int = 5) -> Shape:
    need(degree >= 1, "degree must be at least 1")
    points = np.array([random.random() for _ in range(2 * n)]).reshape(n, 2)
    return Shape(KDTree(points).query_pairs(math.sqrt(degree / math.pi / max(n, 1)), output_type="ndarray"))
