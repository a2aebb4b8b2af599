import re
import shutil

import pytest
from commands import ROOT, run

from graphsack.analysis.figures.gallery import CHARTS
from graphsack.analysis.runs import SCHEMA
from graphsack.experiment.planning.config import Config, Figures, Group, Program, SolverEntry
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
        ("docs/results.md", [*SCHEMA.names, *CHARTS]),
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


@pytest.mark.slow
def test_the_tutorial_shows_its_files_and_their_real_output(tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text()
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    solve, study = (
        line.split()[1:] for line in page.splitlines() if line.startswith("graphsack ") and "examples/" in line
    )
    assert [line for line in run(*solve, cwd=tmp_path).stdout.splitlines() if line not in page][1:] == []  # its seconds
    run(*study, cwd=tmp_path)
    shown = ["examples/random_restarts.py", "examples/tutorial.yaml", "results/tutorial/tables/pairwise.md"]
    assert [name for name in shown if (tmp_path / name).read_text() not in page] == []
    table, figure = re.findall(r"\{(results/.*?)\}", page)
    assert (tmp_path / f"{table}.tex").exists() and (tmp_path / f"{figure}.pdf").exists()
    packing, checking = (
        line.split()[1:] for line in page.splitlines() if line.startswith("graphsack ") and ".zip" in line
    )
    run(*packing, cwd=tmp_path)
    for original in ("examples", "results"):
        shutil.rmtree(tmp_path / original)
    (tmp_path / "elsewhere").mkdir()
    shutil.move(tmp_path / "tutorial.zip", tmp_path / "elsewhere")
    assert run(*checking, cwd=tmp_path / "elsewhere").stdout in page
