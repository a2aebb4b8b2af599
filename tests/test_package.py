import ast
import doctest
import inspect
import tomllib

from commands import ROOT

import graphsack

LAYERS = ["cli", "experiment", "analysis", "solvers", "generators", "structure", "problems"]


def test_the_package_list_matches_the_folders():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {path.parent.relative_to(ROOT).parts for layer in LAYERS for path in (ROOT / layer).rglob("*.py")}
    assert sorted(listed) == sorted(".".join(("graphsack", *parts)) for parts in folders | {()})


def test_imports_point_down_the_layers():
    for rank, layer in enumerate(LAYERS):
        for path in (ROOT / layer).rglob("*.py"):
            depth = len(path.relative_to(ROOT).parts)
            nodes = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)]
            used = {node.module.partition(".")[0] for node in nodes if node.level == depth and node.module}
            assert used <= set(LAYERS[rank:]) - ({"solvers"} if layer == "analysis" else set()), path


def test_public_examples_run():
    modules = {inspect.getmodule(getattr(graphsack, name)) for name in graphsack.__all__}
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 10
