"""Plain knapsack files of kplib: n, the capacity, then n rows of profit and weight."""

import re

from ..problems.draft import Draft
from ..problems.instance import Instance
from ..problems.limits import MAX_ITEMS
from ..problems.numbers import exact, to_text
from ..runtime.errors import InputError, brief
from .text import Source, expect_count, whole
from .writing import item_rows


def matches(head: str) -> bool:
    return re.match(r"\d+\s+[-+.\deE]+[^\S\n]*+(\n\s*\S+[^\S\n]+\S+[^\S\n]*(\n|$)|\s*$)", head) is not None


def read(source: Source) -> Draft:
    draft, header = Draft(), 0
    for words in source.lines():
        if header < 2 and header + len(words) <= 2:
            if header == 0:
                stated = whole(words[0], "the number of items", MAX_ITEMS)
            header += len(words)
            if header == 2:
                draft.settle(capacity=exact(words[-1], "capacity"))
        elif header == 2 and len(words) == 2:
            draft.add_item(len(draft.index), *words)
        else:
            raise InputError(f"expected a profit and a weight, not {brief(' '.join(words))}")
    if header < 2:
        raise InputError("the file ends where the capacity should be")
    expect_count(len(draft.index), stated, "items")
    return draft


def write(instance: Instance) -> str:
    if instance.m or len(instance.loops):
        raise InputError("the kplib format cannot hold edges")
    rows = "".join(f"{profit} {weight}\n" for profit, weight in item_rows(instance))
    return f"{instance.n}\n{to_text(instance.capacity, instance.weight_decimals)}\n\n{rows}"
