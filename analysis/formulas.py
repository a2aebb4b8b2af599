"""Mathematics in names. A user's text is plain, except for the formulas that the config has asked for."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

_FORMULA = re.compile(r"\$[^$]+\$")
_asked_for: ContextVar[frozenset[str]] = ContextVar("formulas", default=frozenset())


def formulas_in(name: str) -> list[str]:
    """Each part between dollar signs, with them."""
    return _FORMULA.findall(" ".join(name.split()))


@contextmanager
def typeset(names: Iterable[str]) -> Iterator[None]:
    """Within this block, the formulas in these names are mathematics wherever they appear."""
    token = _asked_for.set(frozenset(formula for name in names for formula in formulas_in(name)))
    try:
        yield
    finally:
        _asked_for.reset(token)


def render(text: str, plain: Callable[[str], str], formula: Callable[[str], str] = str) -> str:
    """The text with its plain parts and its formulas each passed through their function."""
    if not (known := _asked_for.get()):
        return plain(text)
    parts = re.split(f"({'|'.join(map(re.escape, sorted(known)))})", text)
    return "".join(formula(part) if place % 2 else plain(part) for place, part in enumerate(parts))


def readable(text: str) -> str:
    """For a page, which typesets nothing: formulas lose their dollar signs, and Greek letters are spelled."""
    return render(text, str, lambda formula: re.sub(r"\\(?:var)?([A-Za-z]+)", _greek, formula.strip("$")))


def _greek(command: re.Match[str]) -> str:
    name = command[1].upper().replace("LAMBDA", "LAMDA")  # Unicode's spelling
    with suppress(KeyError):
        return unicodedata.lookup(f"GREEK {'CAPITAL' if command[1][0].isupper() else 'SMALL'} LETTER {name}")
    return command[0]
