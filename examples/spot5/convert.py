"""Turn SPOT5 files into instances: python convert.py OUT_FOLDER FILE.spot ..."""

import sys
from pathlib import Path

import networkx as nx

import graphsack

# The literature counts memory in units of the smallest picture, of which the recorder holds 200.
MEMORY_UNIT = 451
CAPACITY = 200


def instance_of(text: str) -> graphsack.Instance:
    """An item is a photograph with one of its cameras, and is named photograph:camera."""
    rows = [line.split() for line in text.splitlines() if line.strip()]
    photographs = int(rows[0][0])
    graph = nx.Graph()
    for photograph, profit, cameras, *rest in rows[1 : 1 + photographs]:
        options = rest[: 2 * int(cameras)]
        for camera, memory in zip(options[::2], options[1::2], strict=True):
            weight = round(float(memory) / MEMORY_UNIT)
            graph.add_node(f"{photograph}:{camera}", profit=int(profit), weight=weight, exclusive_group=photograph)
    triples = []
    for first, *rest in rows[2 + photographs :]:
        if not rest:  # the last line of a file with a recorder has its size in other units
            continue
        arity = int(first)
        for start in range(arity, len(rest), arity):
            cameras = rest[start : start + arity]
            forbidden = [f"{photograph}:{camera}" for photograph, camera in zip(rest[:arity], cameras, strict=True)]
            if arity == 2:
                graph.add_edge(*forbidden)
            else:
                triples.append({"items": forbidden, "at_most": arity - 1})
    return graphsack.Instance.from_networkx(graph, "conflict", CAPACITY, constraints=triples)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for file in map(Path, sys.argv[2:]):
        graphsack.write(instance_of(file.read_text()), folder / f"{file.stem}.json")
