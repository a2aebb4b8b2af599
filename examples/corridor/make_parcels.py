"""Write parcels.csv and neighbours.csv: a made-up landscape with a wooded valley and a costly town."""

import csv
import math
import random

COLUMNS, ROWS = 30, 20
noise = random.Random(1)


def parcel(x: int, y: int) -> list:
    valley = math.exp(-(((y - 10 - 6 * math.sin(x / 4)) / 2.5) ** 2))
    town = math.exp(-((x - 18) ** 2 + (y - 5) ** 2) / 14)
    habitat = 10 + 70 * valley * (1 - town) + noise.uniform(0, 30)
    cost = (20 + 300 * town) * noise.uniform(0.4, 1.6)
    return [f"{x}-{y}", round(habitat), round(cost), x, y]


cells = [(x, y) for y in range(ROWS) for x in range(COLUMNS)]
pairs = [(f"{x}-{y}", f"{u}-{v}") for x, y in cells for u, v in ((x + 1, y), (x, y + 1)) if u < COLUMNS and v < ROWS]
for name, rows in (
    ("parcels.csv", [["id", "habitat", "cost", "x", "y"], *(parcel(x, y) for x, y in cells)]),
    ("neighbours.csv", [["from", "to"], *pairs]),
):
    with open(name, "w", newline="") as file:
        csv.writer(file).writerows(rows)
