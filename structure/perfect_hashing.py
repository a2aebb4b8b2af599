"""A family of colourings under which any k of n things get k different colours at least once.

A Reed-Solomon code maps the things to a small alphabet, so that any k stay distinct at some position: two polynomials
of degree below d agree at d - 1 points at most. A greedily built family then maps that alphabet to the colours.
"""

import math
from typing import NamedTuple

import numpy as np

from ..runtime.budget import Budget
from ..runtime.errors import TooLarge
from ..runtime.jit import Bits, Ints, Table, kernel, leaf, lowest_bit, scramble, stopped

_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61)  # a subset of letters is one word
_BYTES_A_SUBSET = 16


class PerfectFamily(NamedTuple):
    letters: Table  # a row for each position of the code, with each thing's letter
    colours: Table  # a row for each map of the alphabet, with each letter's colour

    @classmethod
    def of(cls, n: int, k: int, budget: Budget) -> "PerfectFamily":
        """For 1 <= k <= n. Raises ``TooLarge``."""
        codes = [(1, n, 1)] if n <= _PRIMES[-1] else []
        for digits in range(2, max(n, 2).bit_length() + 1):
            positions = (digits - 1) * math.comb(k, 2) + 1
            codes += [(positions, q, digits) for q in _PRIMES if q >= max(positions, k) and q**digits >= n][:1]
        codes = [(positions, q, d) for positions, q, d in codes if math.comb(q, k) * _BYTES_A_SUBSET <= budget.memory]
        if not codes:
            raise TooLarge(
                f"a perfect family of {k} colours for {n:,} vertices does not fit the memory limit; "
                "lower k, or allow a small chance of failure"
            )
        positions, q, digits = min(codes, key=lambda code: code[0] * math.comb(code[1], k))
        letters = np.zeros((positions, n), np.int64)
        for digit in range(digits):
            letters = (letters * np.arange(positions)[:, None] + np.arange(n) // q**digit % q) % q
        colours = _greedy_family(q, k, math.comb(q, k), math.factorial(k) / k**k, budget.flag)
        budget.check()
        return cls(letters, colours)

    @property
    def size(self) -> int:
        return len(self.letters) * len(self.colours)

    def colourings(self, first: int, count: int) -> Table:
        maps, positions = np.divmod(np.arange(first, first + count), len(self.letters))
        return self.colours[maps[:, None], self.letters[positions]]


@leaf
def _is_colourful(subset: np.uint64, classes: Bits) -> bool:
    """Whether it meets every class of colour."""
    missed = False
    for letters in classes:
        missed |= not subset & letters
    return not missed


@leaf
def _candidate(subset: np.uint64, attempt: int, row: Ints, classes: Bits) -> None:
    """Write a colouring with classes of like size, in which this subset is colourful."""
    k = len(classes)
    own = 0
    others = 0
    for letter in range(len(row)):
        if subset >> np.uint64(letter) & np.uint64(1):
            row[letter], own = own, own + 1
            continue
        # Shuffle as they come: the new colour changes places with that of any earlier letter outside the subset.
        row[letter], others = (others + attempt) % k, others + 1
        other = scramble(64 * attempt + letter) % (letter + 1)
        if not subset >> np.uint64(other) & np.uint64(1):
            row[letter], row[other] = row[other], row[letter]
    classes[:] = 0
    for letter in range(len(row)):
        classes[row[letter]] |= np.uint64(1) << np.uint64(letter)


@kernel
def _greedy_family(q: int, k: int, count: int, chance: float, flag: Ints) -> Table:
    """Take each of a fixed sequence of colourings that serves half its share of the k-subsets still unserved.

    So there are at most 2 ln(count) / chance + 1, where ``chance`` is that of a random colouring to serve a subset.
    """
    subsets = np.empty(count, np.uint64)
    subset = (np.uint64(1) << np.uint64(k)) - np.uint64(1)
    for i in range(count):  # Gosper's next number with as many bits
        subsets[i], lowest = subset, np.uint64(lowest_bit(subset))
        carried = subset + (np.uint64(1) << lowest)
        subset = carried | (subset ^ carried) >> np.uint64(2) >> lowest
    family = np.empty((int(2 * math.log(count) / chance) + 2, q), np.int64)
    classes = np.empty(k, np.uint64)
    size = attempt = 0
    while count and not stopped(flag):
        attempt = attempt + 1
        served = 0
        _candidate(subsets[scramble(-attempt) % count], attempt, family[size], classes)
        for i in range(count):
            served += _is_colourful(subsets[i], classes)
        if 2 * served >= chance * count:
            size = size + 1
            left = 0
            for i in range(count):
                subsets[left] = subsets[i]
                left += not _is_colourful(subsets[i], classes)
            count = left
    return family[:size]
