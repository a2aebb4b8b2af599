import pytest

import graphsack
from graphsack.experiment.config import BUNDLED
from graphsack.experiment.plan import make_plan

VALID = "solvers:\n  - auto\ninstances:\n  - graph_class: tree\n    sizes: [10]\n"


def plan(tmp_path, text, encoding="utf-8"):
    (tmp_path / "study.yaml").write_bytes(text.encode(encoding))
    return make_plan(str(tmp_path / "study.yaml"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (VALID + "time_limt: 3\n", "line 6: time_limt: unknown key 'time_limt'; did you mean 'time_limit'"),
        (VALID + "    seed: 3\n", r"line 6: instances\[0\].seed: unknown key 'seed'; did you mean 'seeds'"),
        (VALID.replace("auto", "atuo"), r"line 2: solvers\[0\]: unknown solver 'atuo'; did you mean 'auto'"),
        (VALID.replace("tree", "tre"), "line 4: .*did you mean 'tree'"),
        (VALID.replace("[10]", "[10, -1]"), r"line 5: instances\[0\].sizes\[1\]: .*not -1"),
        (VALID.replace("auto", "{solver: auto, epsilon: 2}"), "line 2: .*epsilon.*less than 1"),
        (VALID.replace("auto", "{solver: mbf, epsilon: 0.1}"), "line 2: .*takes no epsilon"),
        (VALID + "    items: strng\n", "line 6: .*did you mean 'strong'"),
        (VALID + "    parameters: {k: 3}\n", "line 6: .*unknown parameter 'k'"),
        (VALID + "time_limit: 0,5\n", "line 6: time_limit: .*number.*'0,5'"),
        (VALID + "solvers: []\n", "line 6: the key 'solvers' appears twice"),
        (VALID.replace("    sizes", "\tsizes"), "line 5: not valid YAML.*indent with spaces"),
        ("solvers: [auto]\n", "the key 'instances' is missing"),
        ("- 1\n", "line 1: expected keys and values"),
        (
            "a: &a [" + "1," * 200 + "]\nb: &b [" + "*a," * 200 + "]\nc: [" + "*b," * 200 + "]",
            "more than 1,000,000 values",
        ),
        ("a: " + "[" * 2000 + "]" * 2000, "nested more than 50"),
        ("", "the config is empty"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_bad_config_is_refused_by_line(tmp_path, text, message):
    with pytest.raises(graphsack.InputError, match=f"study.yaml.*{message}"):
        plan(tmp_path, text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_config_saved_on_windows_gives_the_same_plan(tmp_path, encoding):
    assert plan(tmp_path, VALID.replace("\n", "\r\n"), encoding) == plan(tmp_path, VALID)


def test_scalars_mean_what_they_say(tmp_path):
    text = (
        VALID.replace("auto", "{solver: auto, label: no, epsilon: 1e-2}").replace("[10]", "[010]") + "    label: 007\n"
    )
    found = plan(tmp_path, text)
    assert [solver["variant"] for solver in found["solvers"].values()] == ["no epsilon=0.01"]
    assert [(entry["family"], entry["generate"]["n"]) for entry in found["instances"]] == [("007", 10)]


def test_an_instance_does_not_depend_on_its_place(tmp_path):
    alone = plan(tmp_path, VALID)["instances"]
    among = plan(tmp_path, VALID.replace("[10]", "[5, 10]") + "  - {graph_class: chordal, sizes: 7}\n")["instances"]
    assert alone == [among[1]]


@pytest.mark.parametrize("path", sorted(BUNDLED.glob("*.yaml")), ids=lambda path: path.stem)
def test_bundled_configs_are_valid(path, tmp_path):
    (tmp_path / "one.kp").write_text("1\n1\n1 1\n")
    files = str(tmp_path) if "files:" in path.read_text() else None
    assert make_plan(path.stem, files)["instances"]
