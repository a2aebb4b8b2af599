"""What the multipliers of a relaxation prove about ``conflict`` or ``forcing``."""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import Ints
from ..task.signed import Signed
from ..task.task import Answer


def bonus_step(profits: Ints, weights: Ints) -> int:
    """At a price of 1 or more, a bound also holds for the capacity plus a set's bonus, its profit less its weight.

    Bonuses come in these steps, which for strongly correlated items bounds their number.
    """
    return int(np.gcd.reduce(profits - weights)) or 1


class Prices(NamedTuple):
    """A set that holds ``ranked[i]`` has a signed profit of at most ``(bound - losses[i]) / scale``.

    That limit, like ``bound / scale``, may be rounded down to the capacity plus a multiple of ``step``.
    """

    signed: Signed
    ranked: Ints  # the likeliest first
    losses: Ints
    bound: int
    scale: int
    step: int
    support: int  # so many of the ranked vertices have a share in the relaxed solution

    def is_tighter_than(self, other: "Prices") -> bool:
        return self.bound * other.scale < other.bound * self.scale

    def proof(self, answer: Answer) -> Answer:
        ceiling = self.bound // self.scale
        ceiling -= (ceiling - self.signed.capacity) % self.step
        return Answer.bounded(max(ceiling, self.signed.known(answer)) + self.signed.offset, "linear relaxation")

    def candidates(self, answer: Answer) -> Ints:
        """The vertices that a set better than the answer's may hold."""
        target = self.signed.known(answer) + 1
        target += (self.signed.capacity - target) % self.step
        return self.ranked[self.losses <= self.bound - target * self.scale]
