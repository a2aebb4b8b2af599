import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..runtime.errors import InvalidSolution
from .options import Json
from .reading import note_assumed_problem, takes_instance

if TYPE_CHECKING:
    from ..problems.instance import Instance


@takes_instance
def check(
    instance: "Instance",
    solution: Annotated[Path, typer.Argument(metavar="SOLUTION", help="A file of ids, or the output of solve --json.")],
    encoding: str | None = None,
    as_json: Json = False,
) -> None:
    """Verify a solution and name what it breaks. Exits with 1 if it is not valid."""
    from ..formats.solution import read_solution
    from ..problems import checker

    items, stated = read_solution(solution, instance, encoding)
    note_assumed_problem(instance)
    try:
        value, weight = checker.check(instance, items)
        if stated not in (None, value):
            raise InvalidSolution(f"it states the value {stated}, but its items give {value}")
    except InvalidSolution as error:
        print(json.dumps({"valid": False, "reason": str(error)}) if as_json else f"invalid: {error}")
        raise typer.Exit(1) from None
    verdict = {"valid": True, "value": value, "weight": weight}
    print(json.dumps(verdict) if as_json else f"valid: value {value}, weight {weight}")
