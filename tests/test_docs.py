import re

import pytest
from commands import ROOT, run

from graphsack.analysis.runs import SCHEMA
from graphsack.experiment.config import Config, Figures, Group, Program, SolverEntry
from graphsack.generators.generate import CLASSES
from graphsack.generators.items import FAMILIES

PAGES = [
    ROOT / "README.md",
    ROOT / "config" / "README.md",
    ROOT / "examples/corridor/README.md",
    *sorted((ROOT / "docs").glob("*.md")),
]


def test_the_solver_table_is_the_registry():
    assert run("solvers", "--markdown").stdout in (ROOT / "docs" / "solvers.md").read_text()


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("docs/generators.md", [*CLASSES, *FAMILIES]),
        ("docs/results.md", SCHEMA.names),
        (
            "config/README.md",
            [key for model in (Config, Figures, Group, Program, SolverEntry) for key in model.model_fields],
        ),
    ],
)
def test_every_public_name_is_documented(page, names):
    assert [name for name in names if f"`{name}`" not in (ROOT / page).read_text()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere_and_examples_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = page.read_text()
    assert [link for link in re.findall(r"\]\(([\w./-]+)[#)]", text) if not (page.parent / link).exists()] == []
    for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(example, {})
