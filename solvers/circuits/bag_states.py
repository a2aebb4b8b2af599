"""The states of a bag for connected sets and for paths, as one integer with four bits for each place.

For a connected set, a place holds 0 if its vertex is not chosen, and otherwise 1 + the first place of its
piece. CLOSED means that a whole solution lies below, so that nothing else may be chosen.

For a path, a place holds 0 with no edge at its vertex and INNER with two. With one edge, it holds 1 + the
place of its piece's other end, or of itself if that end is a terminal already removed.
"""

from ...runtime.jit import Ints, leaf

PLACES = 14
INNER = 15
CLOSED = 1 << 60
INVALID = -1
_OUTSIDE = -1


@leaf
def code_at(key: int, place: int) -> int:
    """What a place holds."""
    return key >> 4 * place & 15


@leaf
def with_code(key: int, place: int, code: int) -> int:
    """The state with another code at one place."""
    return key & ~(15 << 4 * place) | code << 4 * place


@leaf
def occupied(key: int, size: int) -> int:
    """The places whose vertices are chosen, as bits."""
    bits = 0
    for place in range(size):
        bits |= (code_at(key, place) != 0) << place
    return bits


@leaf
def moved(key: int, size: int, places: Ints, path: bool) -> int:
    """The state with place i at ``places[i]``. The places must keep their order."""
    result = key & CLOSED
    for place in range(size):
        code = code_at(key, place)
        if code:
            result |= (INNER if path and code == INNER else places[code - 1] + 1) << 4 * places[place]
    return result


@leaf
def join_connected(one: int, two: int, size: int) -> int:
    """Both partitions merged. The two states must agree on the places that both have seen."""
    if (one | two) & CLOSED:
        return CLOSED if one == 0 or two == 0 else INVALID
    for place in range(size):
        first = code_at(two, place)
        if first == 0:
            continue
        if code_at(one, place) == 0:
            one = with_code(one, place, place + 1)
        mine, theirs = code_at(one, place), code_at(one, first - 1)
        if mine != theirs:
            for other in range(size):
                if code_at(one, other) == max(mine, theirs):
                    one = with_code(one, other, min(mine, theirs))
    return one


@leaf
def forget_connected(key: int, size: int) -> int:
    """Clear place 0. A piece that loses its last place must be the only one, and closes the solution."""
    if code_at(key, 0) == 0:
        return key
    key, first = with_code(key, 0, 0), 0
    for place in range(1, size):
        if code_at(key, place) == 1:
            first = first if first else place + 1
            key = with_code(key, place, first)
    return key if first else CLOSED if key == 0 else INVALID


@leaf
def _attach(key: int, place: int) -> tuple[int, int]:
    """Add an edge at a place. Return the state, and the end of the longer piece on this side."""
    code = code_at(key, place)
    if code == 0:
        return key, place
    return with_code(key, place, INNER), _OUTSIDE if code == place + 1 else code - 1


@leaf
def join_paths(one: int, two: int, size: int, terminals: int) -> int:
    """The pieces of both, unless they give a cycle, three edges at a vertex or two at a terminal."""
    for place in range(size):
        mine, theirs = code_at(one, place), code_at(two, place)
        if mine and theirs and (mine == INNER or theirs == INNER or terminals >> place & 1):
            return INVALID
    for place in range(size):
        other = code_at(two, place) - 1
        if other == INNER - 1:
            one = with_code(one, place, INNER)
        elif other >= place:
            if other > place and code_at(one, place) == other + 1:
                return INVALID
            one, near = _attach(one, place)
            far = _OUTSIDE
            if other > place:
                one, far = _attach(one, other)
            if near != _OUTSIDE:
                one = with_code(one, near, (near if far == _OUTSIDE else far) + 1)
            if far != _OUTSIDE:
                one = with_code(one, far, (far if near == _OUTSIDE else near) + 1)
    return one


@leaf
def forget_path(key: int, terminal: bool) -> int:
    """Clear place 0, which must be the end of a piece exactly if it is a terminal."""
    code = code_at(key, 0)
    if terminal != (0 < code < INNER):
        return INVALID
    return with_code(with_code(key, code - 1, code) if terminal else key, 0, 0)
