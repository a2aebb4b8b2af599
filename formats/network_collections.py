"""The customs of the collections of networks: Cytoscape's SIF, and the comments of SNAP and KONECT."""

import re
from collections.abc import Collection

from ..problems.numbers import is_number
from ..runtime.errors import InputError, brief
from .support.sheet import Sheet


def is_sif(sheet: Sheet, labels: Collection[str] | None) -> bool:
    """Whether each row's second cell is a relation between its others. ``labels`` are the items, if they are known."""
    rows = [cells for _, cells in sheet.rows if len(cells) > 1]
    if not rows or min(map(len, rows)) < 3:
        return False
    relations = {cells[1] for cells in rows}
    heads = {cells[0] for cells in rows}
    others = {cell for cells in rows for cell in cells[2:]}
    if labels is not None:
        return not any(relation in labels for relation in relations) and all(cell in labels for cell in others)
    if any(map(is_number, relations)) or not relations.isdisjoint(heads | others):
        return False
    if all(map(is_number, others)) and not all(map(is_number, heads)):
        return False
    signs = not any(re.search(r"\w", relation) for relation in relations)
    few = len(relations) < min(len(heads), len(others))
    return signs or (not heads.isdisjoint(others) and (few or len(relations) == 1))


def drop_relations(sheet: Sheet) -> None:
    """Leave each row of a SIF file with a vertex and its neighbours."""
    for sheet.source.line, cells in sheet.rows:
        if len(cells) == 2:
            raise InputError(f"a row of SIF has a node, a relation and further nodes, not {brief(' '.join(cells))}")
    relations = dict.fromkeys(cells.pop(1) for _, cells in sheet.rows if len(cells) > 1)
    sheet.reading.note(f"read as sif: each relation ({brief(', '.join(relations))}) is an edge without a direction")


def heed_comments(sheet: Sheet, open_ended: bool) -> bool:
    """They say whether the graph is directed, and whether each side of a bipartite one counts its own vertices.

    Returns whether they are KONECT's, whose rows are edges with perhaps a weight and a time.
    """
    comments = [" ".join(cells) for _, cells in sheet.comments[:3]]
    of_konect = any(re.match(r"%+ *(a?sym|bip)\b", comment) for comment in comments)
    if of_konect and any(len(cells) > 3 for _, cells in sheet.rows):
        sheet.reading.note("the times in its fourth column are not used")
        sheet.rows = [(line, cells[:3]) for line, cells in sheet.rows]
    if any(re.match(r"%+ *asym\b|#+ *Directed graph", comment) for comment in comments):
        sheet.reading.note("its comments call the graph directed; each arc is read as an edge without a direction")
    if any(re.match(r"%+ *bip\b", comment) for comment in comments):
        _part_sides(sheet, open_ended)
    return of_konect


def _part_sides(sheet: Sheet, open_ended: bool) -> None:
    pairs = [cells for _, cells in sheet.rows if len(cells) > 1]
    if {cells[0] for cells in pairs}.isdisjoint(cells[1] for cells in pairs):
        return
    if not open_ended:
        raise InputError("its comments call the graph bipartite, but both sides use the same ids; give each its own")
    for cells in pairs:
        cells[:2] = f"L{cells[0]}", f"R{cells[1]}"
    sheet.reading.note("its comments call the graph bipartite, so the two sides' ids become L1, R1 and so on")
