"""Graphs without items, counted from 1: DIMACS (``p edge``, ``e u v``) and PACE (``p tw``, ``u v``)."""

import re
import warnings

from ..problems.draft import DIRECTED, Draft
from ..problems.instance import Instance
from ..problems.limits import MAX_EDGES, MAX_ITEMS
from ..runtime.errors import InputError, brief
from .text import Source, expect_count, whole
from .writing import numbered_edges


def matches(head: str) -> bool:
    return re.match(r"([c#%](\s.*)?\s*\n\s*)*+p[ \t]+[a-z]", head) is not None


def read(source: Source) -> Draft:
    n, m, pairs, weighted = -1, 0, [], False
    for words in source.lines():
        if words[0] == "c" or words[0][0] in "#%":
            continue
        if words[0] == "a" or words[:2] in (["p", "sp"], ["p", "max"], ["p", "min"]):
            raise InputError(DIRECTED)
        if words[0] == "p" and len(words) == 4 and n < 0:
            n, m = (
                whole(words[2], "the number of vertices", MAX_ITEMS),
                whole(words[3], "the number of edges", MAX_EDGES),
            )
        elif n >= 0 and len(words) == 2 + (words[0] == "e"):
            pairs.append((whole(words[-2], "vertex"), whole(words[-1], "vertex")))
            if not 1 <= min(pairs[-1]) <= max(pairs[-1]) <= n:
                raise InputError(f"the edge {words[-2]} - {words[-1]} names a vertex outside 1 to {n}")
        elif n >= 0 and words[0] == "n" and len(words) == 3:
            weighted = True
        else:
            raise InputError(f"expected {'an edge' if n >= 0 else 'the p line'}, not {brief(' '.join(words))}")
    if n < 0:
        raise InputError("the p line is missing")
    # Files that list each edge in both directions count either the lines or the edges.
    if len({frozenset(pair) for pair in pairs}) != m:
        expect_count(len(pairs), m, "edges")
    if weighted:
        warnings.warn(f"{source.path}: its n lines are not read; profits and weights come from --items", stacklevel=2)
    draft = Draft()
    draft.index = {vertex + 1: vertex for vertex in range(n)}
    draft.ends = [end - 1 for pair in pairs for end in pair]
    return draft


def write(instance: Instance, pace: bool = False) -> str:
    edges, prefix = numbered_edges(instance, 1), "" if pace else "e "
    return f"p {'tw' if pace else 'edge'} {instance.n} {len(edges)}\n" + "".join(f"{prefix}{u} {v}\n" for u, v in edges)
