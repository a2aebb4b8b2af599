"""Studies that could mislead."""

import pytest
from commands import run as command
from made_up_runs import proof, run, table_of

from graphsack.analysis import quality_tables, tables
from graphsack.analysis.catalogue import all_tables
from graphsack.analysis.cautions import cautions
from graphsack.analysis.findings import findings
from graphsack.analysis.presentation import Presentation


def test_a_value_without_items_is_only_a_claim(tmp_path):
    rows = [run(i, solver, value) for i in range(6) for solver, value in (("a", 100), ("b", 90), ("c", 80))]
    unchecked = {"verified": False, "ratio": None, "claim": "optimal", "baseline": True}
    runs = table_of(tmp_path, rows + [proof(i, "boaster", 0.001, value=99999, **unchecked) for i in range(6)])
    named_in = {table.kind for table in all_tables(runs) if "boaster" in table.content.to_csv()}
    assert named_in == {"claims", "solved"} and "boaster" not in " ".join(findings(runs))
    assert tables.claims(runs).iloc[0][["runs", "without items", "above"]].tolist() == [6, 6, 6]
    assert tables.solved(runs).iloc[0][["solved", "claimed"]].tolist() == [0, 0]
    assert quality_tables.ranks(runs).solver[0] == "a" and quality_tables.instances(runs).bold.best[0]


def test_a_claim_keeps_its_time_unless_it_is_refuted(tmp_path):
    claim = {"exact": True, "baseline": True, "claim": "optimal"}
    rows = [proof(1, "a", 1), proof(2, "a", 1), run(1, "mip", 100, 0.1, **claim), run(2, "mip", 99, 0.1, **claim)]
    runs = table_of(tmp_path, rows)
    assert runs.time.tolist() == [1, 1, 0.1, 10]
    assert tables.paired(runs).iloc[0][["speed-up", "rival's claims"]].tolist() == [pytest.approx(1), 1]
    assert tables.claims(runs)["refuted optima"].tolist() == [1]


def test_unequal_limits_and_threads_stand_beside_every_comparison(tmp_path):
    rows = [run(i, solver, threads=1) for i in range(3) for solver in "ab"]
    rows += [run(i, "rushed", 50, threads=1, time_limit=0.02) for i in range(3)]
    runs = table_of(tmp_path, rows + [run(i, "wide", threads=4, cores=2, variant="wide threads=4") for i in range(3)])
    assert quality_tables.ranks(runs).solver.tolist() == ["a", "b", "wide threads=4", "rushed time_limit=0.02"]
    differing, cramped = cautions(runs)
    assert "rushed time_limit=0.02, wide threads=4" in differing and "3 runs the solver had more threads" in cramped


def test_copies_of_an_instance_count_once(tmp_path):
    rows = [run(i, solver, value, instance_hash="same") for i in range(8) for solver, value in (("a", 100), ("b", 90))]
    runs = table_of(tmp_path, rows)
    pair = quality_tables.pairwise(Presentation().apply(runs)).iloc[0]
    assert (len(runs), pair.wins, pair.p) == (16, 1, 1) and "7 of 8" in next(cautions(runs))


@pytest.mark.parametrize(("second", "mixed"), [("Arm", True), ("Xeon (presumed)", False)])
def test_mixed_processors_are_named(tmp_path, second, mixed):
    runs = table_of(tmp_path, [run(1, "a", processor="Xeon"), run(2, "a", processor=second)])
    assert list(cautions(runs)) == ["Times from 2 processors are pooled: Xeon (1 run); Arm (1 run)."] * mixed


def test_compare_knows_copies_and_can_fail(tmp_path):
    for name, row in {"a": run(1, "s"), "slower": run(1, "s", seconds=2), "worse": run(1, "s", 99, 3)}.items():
        (tmp_path / name).mkdir()
        table_of(tmp_path / name, [row | {"instance_hash": "h"}])
    assert "very same runs" in command("compare", "a", "a", cwd=tmp_path).stdout
    assert "very same" not in command("compare", "a", "slower", "--fail-on-change", cwd=tmp_path).stdout
    assert "changed in 1 of 1" in command("compare", "a", "worse", "--fail-on-change", cwd=tmp_path, code=1).stderr
