"""All graph classes at once."""

from ..runtime.budget import Budget, Stopped
from ..runtime.errors import TooLarge
from .blocks import Blocks
from .chordal import perfect_elimination
from .claws import largest_claw
from .forests import is_cycle, is_forest
from .graph import Graph, breadth_first
from .induced_paths import induced_p5
from .intervals import interval_model
from .planar import is_planar
from .weakly_chordal import is_weakly_chordal

_PLANARITY_UP_TO = 200_000


def recognise(graph: Graph, budget: Budget, seconds: float) -> tuple[dict[str, bool | None], tuple[int, int]]:
    """Membership of each class, and the range of the claw number.

    A test that needs more than ``seconds``, or too much memory, gives None.
    """
    forest = is_forest(graph, breadth_first(graph))
    chordal = perfect_elimination(graph) is not None
    claw = largest_claw(graph)
    least = max(len(claw.star) - 1, 0)
    found = {
        "forest": forest,
        "cycle": is_cycle(graph),
        "interval": chordal and interval_model(graph) is not None,
        "chordal": chordal,
        "weakly chordal": chordal or None,
        "planar": forest or (is_planar(graph) if graph.n <= _PLANARITY_UP_TO else None),
        "P5-free": None,
        "claw-free": claw.bound <= 2 or (False if least > 2 else None),
    }
    tests = {
        "weakly chordal": lambda blocks: is_weakly_chordal(blocks, graph.edges().tolist()),
        "P5-free": lambda blocks: not len(induced_p5(blocks.rows, blocks.budget.flag)),
    }
    for name, test in tests.items():
        try:
            with budget.part(seconds) as part:
                answer = found[name] or test(Blocks(graph, part))
                part.check()
                found[name] = answer
        except (Stopped, TooLarge):
            continue
    return found, (least, claw.bound)
