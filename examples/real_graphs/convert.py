"""Draw a sample of graph files, and write each as an independent set problem with uncorrelated profits.

python convert.py OUT SEED COUNT FILE...
"""

import random
import sys
from pathlib import Path

import numpy as np

import graphsack


def instance_of(path: Path, seed: int) -> graphsack.Instance:
    """Without a capacity, and with a profit from 1 to 1,000 for each vertex."""

    def items(n: int) -> tuple[list[int], list[int]]:
        return np.random.default_rng(seed).integers(1, 1001, n).tolist(), [1] * n

    return graphsack.read(path, items=items, capacity="none")


def main(out: str, seed: str, count: str, *files: str) -> None:
    Path(out).mkdir(parents=True, exist_ok=True)
    paths = sorted(map(Path, files), key=lambda path: path.name)
    for path in random.Random(int(seed)).sample(paths, min(int(count), len(paths))):
        graphsack.write(instance_of(path, int(seed)), Path(out, f"{path.name.partition('.')[0]}.json"))


if __name__ == "__main__":
    main(*sys.argv[1:])
