"""A Marxan project as a whole, and its boundaries in any spelling."""

import pytest
from typer.testing import CliRunner

import graphsack
from graphsack.cli.main import app

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TABLES = {
    "PU.dat": "id,cost,status\n1,1,0\n2,1,0\n3,1,0\n4,1,3\n",
    "spec.dat": "id\tprop\ttarget\tspf\tname\n1\t0\t0\t1\toak\n2\t0.2\t-1\t1\towl\n",
    "puvspr.dat": "species,pu,amount\n1,1,30\n1,2,10\n2,3,1\n2,4,4\n",
    "bound.dat": "id,id2,boundary\n1,1,3\n1,2,1\n2,3,1\n1,3,0.0e+00\n",
}


@pytest.fixture
def project(tmp_path):
    (tmp_path / "input").mkdir()
    for name, text in TABLES.items():
        (tmp_path / "input" / name).write_text(text)
    names = "PUNAME pu.dat\nSPECNAME spec.dat\nPUVSPRNAME puvspr.dat\nBOUNDNAME bound.dat\n"
    (tmp_path / "input.dat").write_text(f"Input file\n\nBLM 1\nCOSTTHRESH 2\nINPUTDIR C:\\work\\input\n{names}")
    return tmp_path


@pytest.mark.parametrize("part", ["", "input.dat", "input"])
def test_profits_are_the_percentages_of_the_features(project, part):
    with pytest.warns(UserWarning) as notes:
        instance = graphsack.read(project / part, capacity=2)
    said = " ".join(str(note.message) for note in notes)
    assert "percentage that it holds of each feature" in said and "--at-least targets=1" in said
    assert (instance.problem, instance.profits.tolist(), instance.m) == ("connected", [75, 25, 20, 80], 2)
    assert graphsack.solve(instance).items == ["1", "2"]


@pytest.mark.parametrize("at_least", [{"targets": 1}, {"owl": 1}])
def test_targets_become_minimums(project, at_least):
    assert graphsack.solve(graphsack.read(project, at_least=at_least)).items == ["2", "3"]


def test_a_target_out_of_reach_is_named(project):
    result = graphsack.solve(graphsack.read(project, at_least={"targets": 2}))
    assert result.status == "infeasible" and "owl at least 2" in result.stats["cause"]


def test_one_feature_can_be_the_profit(project):
    assert graphsack.read(project, columns={"profit": "oak"}).profits.tolist() == [30, 10, 0, 0]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("puvspr.dat", "species,pu,amount\n1,9,1\n", "puvspr.dat, line 2: '9' is not a planning unit"),
        ("puvspr.dat", "species,pu,amount\n1,1,1\n1,1,2\n", "puvspr.dat, line 3: .* second amount"),
        ("spec.dat", "id,prop\n1,x\n", "spec.dat, line 2: prop 'x'"),
        ("bound.dat", None, "input.dat: BOUNDNAME names 'bound.dat'"),
    ],
)
def test_a_fault_names_its_table(project, name, text, message):
    (project / "input" / name).write_text(text) if text else (project / "input" / name).unlink()
    with pytest.raises(graphsack.InputError, match=message):
        graphsack.read(project)


@pytest.mark.parametrize(
    "bound",
    [
        "boundary,id2,id1\n1,2,1\n0,3,1\n",
        '"id1" "id2" "boundary"\n"1" 1 2 1\n"2" 1 3 0\n',
        "PUID1;PUID2;Boundary length\n1;2;1,5\n1;3;0,00E+00\n",
    ],
)
def test_boundaries_are_known_in_any_spelling_and_the_output_names_the_problem(tmp_path, bound):
    (tmp_path / "pu").write_text("id,cost,benefit\n1,1,5\n2,1,1\n3,1,4\n")
    (tmp_path / "edges").write_text(bound)
    done = CliRunner().invoke(app, ["solve", f"{tmp_path}/pu", "--edges", f"{tmp_path}/edges", "--capacity", "2"])
    assert "problem    connected (assumed" in done.stdout and "value      6" in done.stdout
