"""Annealing on paths. A move cuts the path, lets the two loose ends wander, and is kept if they meet again.

An end takes a free neighbour, gives up its vertex, or joins the path elsewhere, which frees another end (Posa's
rotation). Insertion, removal, exchange, 2-opt and 3-opt are all short chains of these steps.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import Bits, Ints, Table, kernel, leaf, scramble, stopped
from ...structure.graph import Graph, adjacent
from ..task.columns import PROFIT, WEIGHT
from .annealing import Run, Schedule, below, next_schedule, tolerance, worth

_FREE = -1
_EXTEND, _RETRACT, _ROTATE, _TRANSFER = range(4)
_STEP, _SIDE, _ARGUMENT = range(3)  # a row of the steps that undo a move
_LONGEST_MOVE = 10
# The vertices that one step may renumber: few as a rule, and now and then many.
_NEAR, _FAR, _FAR_ONCE_IN = 40, 1000, 16


class _Halves(NamedTuple):
    """The path as two stacks, one from the source and one from the target, whose tops are the loose ends."""

    stacks: Table
    sizes: Ints
    side_of: Ints  # or _FREE
    place_of: Ints


@leaf
def _top(halves: _Halves, side: int) -> int:
    """The loose end of one half."""
    return halves.stacks[side, halves.sizes[side] - 1]


@leaf
def _push(halves: _Halves, side: int, vertex: int) -> None:
    """Make a vertex the loose end of one half."""
    stacks, sizes, side_of, place_of = halves
    stacks[side, sizes[side]], side_of[vertex], place_of[vertex] = vertex, side, sizes[side]
    sizes[side] += 1


@leaf
def _apply(halves: _Halves, step: int, side: int, argument: int) -> tuple[int, int, int]:
    """Take a step at one loose end, with a vertex or a place as its argument. Return the step that undoes it."""
    stacks, sizes, side_of, place_of = halves
    size = sizes[side]
    if step == _EXTEND:
        _push(halves, side, argument)
        return _RETRACT, side, argument
    if step == _RETRACT:
        side_of[argument], sizes[side] = _FREE, size - 1
        return _EXTEND, side, argument
    if step == _ROTATE:  # reverse all above the place
        for i in range((size - 1 - argument) // 2):
            low = argument + 1 + i
            high = size - 1 - i
            stacks[side, low], stacks[side, high] = stacks[side, high], stacks[side, low]
            place_of[stacks[side, low]] = low
            place_of[stacks[side, high]] = high
        return _ROTATE, side, argument
    for place in range(argument, sizes[1 - side]):  # take over the other half from the place on
        _push(halves, side, stacks[1 - side, place])
    sizes[1 - side] = argument
    return _TRANSFER, 1 - side, size


@leaf
def _move(
    graph: Graph, items: Table, halves: _Halves, schedule: Schedule, excess: int, undo: Table, random: Bits
) -> tuple[int, int]:
    """Try one move at the cut. Return the weight and profit that it added."""
    (offsets, neighbours) = graph
    (_, sizes, side_of, place_of) = halves
    reach = _NEAR if below(random, _FAR_ONCE_IN) else _FAR
    floor = -tolerance(random, schedule)
    weight = profit = steps = 0
    last = _FREE  # the vertex that was just taken or given up, which the next step must not undo
    for _ in range(_LONGEST_MOVE):
        side = below(random, 2)
        end = _top(halves, side)
        other = neighbours[offsets[end] + below(random, offsets[end + 1] - offsets[end])]
        place = place_of[other]
        vertex = other
        sign = 0
        if side_of[other] == _FREE:
            step = _EXTEND
            sign = 1
        elif side_of[other] == side and place < sizes[side] - 2:
            step = _ROTATE
        elif side_of[other] != side and 0 < place < sizes[1 - side] - 1:
            step = _TRANSFER
        elif sizes[side] > 1:
            step = _RETRACT
            vertex = end
            sign = -1
        else:
            continue
        if vertex == last or (sign == 0 and sizes[side_of[other]] - place > reach):
            continue
        weight = weight + sign * items[vertex, WEIGHT]
        profit = profit + sign * items[vertex, PROFIT]
        undo[steps, _STEP], undo[steps, _SIDE], undo[steps, _ARGUMENT] = _apply(
            halves, step, side, vertex if sign else place
        )
        steps = steps + 1
        last = vertex
        if adjacent(graph, _top(halves, 0), _top(halves, 1)) and worth(schedule, excess, weight, profit) >= floor:
            return weight, profit
    for row in range(steps - 1, -1, -1):
        _apply(halves, undo[row, _STEP], undo[row, _SIDE], undo[row, _ARGUMENT])
    return 0, 0


@kernel
def anneal_path(graph: Graph, items: Table, start: Ints, run: Run, flag: Ints) -> Ints:
    """The best path met that fits and beats the record, or no vertices. ``start`` has at least two.

    The cut runs from one end of the path to the other and back, so that moving it costs nothing.
    """
    n = len(items)
    record = run.record
    random = np.full(1, np.uint64(scramble(run.seed)))
    stacks = np.empty((2, n), np.int64)
    sizes = np.zeros(2, np.int64)
    halves = _Halves(stacks, sizes, np.full(n, _FREE), np.zeros(n, np.int64))
    undo = np.empty((_LONGEST_MOVE, 3), np.int64)
    best = np.empty(n, np.int64)
    length = 0
    excess = -run.capacity
    profit = 0
    growing = 1
    since_saved = 0
    for place in range(len(start)):
        _push(halves, place // (len(start) - 1), start[place])
        excess = excess + items[start[place], WEIGHT]
        profit = profit + items[start[place], PROFIT]
    schedule = Schedule(0.0, run.price, 0.0)
    for sweep in range(run.sweeps):
        if stopped(flag) or record >= run.bound:
            break
        schedule = next_schedule(items, run, schedule, sweep, excess, random)
        for _ in range(max(n, 64)):
            if sizes[1 - growing] == 1:
                growing = 1 - growing
            if sizes[1 - growing] > 1 and below(random, 2):
                _apply(halves, _TRANSFER, growing, sizes[1 - growing] - 1)
            weight, gained = _move(graph, items, halves, schedule, excess, undo, random)
            excess = excess + weight
            profit = profit + gained
            since_saved = since_saved + 1
            if excess <= 0 and profit > record and 256 * since_saved >= n:  # copying must not outweigh the moves
                record = profit
                since_saved = 0
                length = sizes[0] + sizes[1]
                for place in range(length):
                    best[place] = stacks[0, place] if place < sizes[0] else stacks[1, length - 1 - place]
    return best[:length]
