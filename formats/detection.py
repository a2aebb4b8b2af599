"""Which format a file has. Most formats have a mark. Those of bare numbers must fit in their whole shape."""

import re
from collections.abc import Callable
from types import ModuleType

from ..problems.draft import Draft
from ..problems.numbers import is_number
from ..runtime.errors import InputError
from . import (
    ampl,
    bin_packing,
    corridor,
    dimacs,
    gal,
    gml,
    graphml,
    hifi,
    jooken,
    kplib,
    matrix_market,
    metis,
    node_link,
    pisinger,
)
from .support.sheet import is_workbook
from .support.text import Source
from .unsupported import refuse_marked, refuse_shaped

# Each has ``matches(text)`` and ``read(source, draft)``.
_MARKED: dict[str, ModuleType] = {
    "json": node_link,
    "graphml": graphml,
    "mtx": matrix_market,
    "gml": gml,
    "ampl": ampl,
    "corridor": corridor,
    "dimacs": dimacs,
    "pisinger": pisinger,
}
MODULES = _MARKED | {"metis": metis, "gal": gal, "bppc": bin_packing, "kplib": kplib, "jooken": jooken, "hifi": hifi}
Shapes = tuple[tuple[str, Callable[[Source], bool]], ...]
_GRAPHS: Shapes = (("metis", metis.fits), ("gal", gal.fits))
_INSTANCES: Shapes = (
    ("hifi", hifi.fits_in_lines),
    ("metis", metis.fits),
    ("bppc", bin_packing.fits),
    ("kplib", kplib.fits),
    ("jooken", jooken.fits),
    ("gal", gal.fits),
    ("hifi", hifi.fits),
)
# With items from elsewhere, a first line of two numbers is a graph's.
_WITH_ITEMS: Shapes = (
    *_GRAPHS,
    ("hifi", lambda source: hifi.fits_in_lines(source) and len(source.rows[1:2] and source.rows[1]) > 3),
    ("kplib", lambda source: len(source.rows[0]) == 1 and kplib.fits(source)),
    ("jooken", jooken.fits),
)
_NUMBER_FIRST = re.compile(r'([#%].*+\s++)*+"?[0-9]')


def detect_instance(source: Source, has_items: bool) -> str | None:
    """None for a table."""
    if (found := _detect(source, _WITH_ITEMS if has_items else _INSTANCES)) or has_items or not _is_numeric(source):
        return found
    refuse_shaped(source)
    raise _nearest_miss(source)


def detect_edges(source: Source) -> str | None:
    """None for a table."""
    return _detect(source, _GRAPHS) if source.data.strip() else None


def _detect(source: Source, shapes: Shapes) -> str | None:
    refuse_marked(source)
    if is_workbook(source):
        return None
    if not (text := source.text.lstrip()):
        if shapes is _GRAPHS:
            return None
        raise InputError("the file is empty")
    found = next((name for name, module in _MARKED.items() if module.matches(text)), None)
    if found is None and _NUMBER_FIRST.match(text) and source.rows:
        return next((name for name, fits in shapes if fits(source)), None)
    return found


def _is_numeric(source: Source) -> bool:
    if is_workbook(source) or not _NUMBER_FIRST.match(source.text.lstrip()) or not source.rows:
        return False
    return all(is_number(word.replace(",", ".")) for row in source.rows[:2] for word in row)


def _nearest_miss(source: Source) -> InputError:
    """The reader of the format that it starts like can say where it goes wrong."""
    widths = [len(row) for row in source.rows[:2]]
    name = "hifi" if widths[0] > 2 else "jooken" if widths == [1, 3] else "kplib"
    name = {".graph": "metis", ".metis": "metis", ".gal": "gal"}.get(source.path.suffix.lower(), name)
    advice = "a table needs a header, and a bare graph --items"
    try:
        MODULES[name].read(source, Draft())
    except InputError as error:
        return InputError(f"{error} (read as {name}, since these numbers fit no known format; {advice})")
    source.line = 0
    return InputError(f"these numbers start like {name}, but their lines are not laid out like it; {advice}")
