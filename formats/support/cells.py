"""The cells of a table: their spacing, and numbers as people and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

Rows = list[tuple[int, list[str]]]  # line numbers and cells, without the empty rows
# For each decimal mark, the numbers that can be written with it.
STYLES = {
    mark: re.compile(rf"[+-]?(\d*|[1-9]\d{{0,2}}([{other} '\u2019]\d{{3}})+)([{mark}]\d*)?([eE][+-]?\d+)?")
    for mark, other in (".,", ",.")
}
POINT_CURRENCIES = ("$", "US$", "\u00a3", "\u00a5")  # before these amounts, a comma groups the thousands
_CURRENCY = (
    r"[A-Z]{0,3}[$\u00a3\u00a5\u20a0-\u20bf]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|kr\.?|z\u0142"
)
_MONEY = re.compile(rf"(?P<sign>[-+(]?) ?(?:(?P<before>{_CURRENCY}) *+(?P<a>.*)|(?P<b>.*?) ?(?P<after>{_CURRENCY})\)?)")
_LONGEST_AMOUNT = 100


class Amount(NamedTuple):
    number: str
    currency: str = ""
    leading: bool = False  # the currency stands before the number


def amount_in(cell: str) -> Amount:
    """A number without its currency. Accounts put a loss in brackets, and a dash for nothing."""
    found = None if len(cell) > _LONGEST_AMOUNT else _MONEY.fullmatch(cell)
    if found is None:
        return Amount(cell)
    number = found["a"] if found["before"] else found["b"]
    if (found["sign"] == "(" or number.startswith("(")) and cell.endswith(")"):
        number = "-" + number.strip("() ")
    elif number == "-":
        number = "0"
    else:
        number = found["sign"] + number
    return Amount(number, found["before"] or found["after"], bool(found["before"]))


def plain_number(text: str, mark: str) -> str:
    return re.sub(rf"[^\deE+\-{mark}]", "", text).replace(mark, ".")


def tidy_cells(cells: Sequence[str]) -> list[str]:
    tidy = [cell.strip() if cell.isascii() else _clean(cell) for cell in cells]
    while tidy and not tidy[-1]:
        tidy.pop()
    return tidy


def _clean(cell: str) -> str:
    spaced = re.sub("[\u00a0\u2009\u202f]", " ", re.sub("[\u200b\ufeff]", "", cell))
    return unicodedata.normalize("NFC", spaced).strip()
