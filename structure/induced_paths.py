"""Recognition of P5-free graphs."""

import numpy as np

from ..runtime.jit import BitRows, Ints, kernel, lowest_bit, stopped
from .bitsets import next_member


@kernel
def induced_p5(rows: BitRows, flag: Ints) -> Ints:
    """An induced path a-b-c-d-e, or no vertices if there is none or the flag stops the search."""
    words = rows.shape[1]
    far = np.empty(words, np.uint64)
    firsts = np.empty(words, np.uint64)
    lasts = np.empty(words, np.uint64)
    for c in range(len(rows)):
        b = next_member(rows[c], 0)
        while b >= 0 and not stopped(flag):
            for word in range(words):
                far[word] = rows[c, word] & ~rows[b, word]
            d = next_member(far, b + 1)
            while d >= 0:
                for word in range(words):
                    firsts[word] = rows[b, word] & ~rows[c, word] & ~rows[d, word]
                    lasts[word] = rows[d, word] & ~rows[c, word] & ~rows[b, word]
                a = next_member(firsts, 0) if next_member(lasts, 0) >= 0 else -1
                while a >= 0:
                    for word in range(words):
                        if lasts[word] & ~rows[a, word]:
                            return np.array([a, b, c, d, 64 * word + lowest_bit(lasts[word] & ~rows[a, word])])
                    a = next_member(firsts, a + 1)
                d = next_member(far, d + 1)
            b = next_member(rows[c], b + 1)
    return np.empty(0, np.int64)
