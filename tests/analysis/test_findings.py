"""The report's sentences."""

import pytest
from made_up_runs import proof, run, table_of

from graphsack.analysis.findings import MOST_FINDINGS, digits, findings


def race(seconds_of):
    """Each solver has three instances of its own, on which the baseline takes a second."""
    rows = []
    for solver, times in seconds_of.items():
        for i, seconds in enumerate(times):
            rows += [proof((solver, i), solver, seconds), proof((solver, i), "rival", 1, baseline=True)]
    return rows


def test_a_loss_and_a_tie_are_named_like_a_win_however_few_their_instances(tmp_path):
    rows = race({"quick": [0.1] * 30, "even": [0.5, 1, 2], "slow": [4] * 3})
    assert findings(table_of(tmp_path, rows))[0] == (
        "In proving the optimum, quick (10×) is faster than the fastest baseline; even (1.0×) is level with it; "  # noqa: RUF001
        "slow (0.25×) is slower."  # noqa: RUF001
    )


def test_a_long_list_keeps_both_ends(tmp_path):
    sentence = findings(table_of(tmp_path, race({f"s{seconds}": [seconds] * 3 for seconds in range(2, 9)})))[0]
    assert "none is faster" in sentence and "7 cases, from s2 (0.50" in sentence and "down to s8 (0.1" in sentence


def test_errors_keep_the_instances_without_a_proof_or_a_bound(tmp_path):
    unbounded = {"reference": None, "reference_proven": False, "ratio": None}
    rows = [run(1, "a"), run(2, "a", 80, reference_proven=False), run(3, "a", 30, **unbounded)]
    sentence = findings(table_of(tmp_path, [*rows, run(3, "b", 50, exact=True, **unbounded)]))[0]
    assert sentence.startswith("The heuristic a has a mean error of 20%, and 40% at worst.")
    assert "against a bound" in sentence and "against the best value found" in sentence


def test_there_are_never_more_than_eight(tmp_path):
    rows = race({"auto": [1], "a": [1]}) + [row | {"problem": "path"} for row in race({"b": [1]})]
    for instance in ("auto", 0), ("a", 0):
        rows += [run(instance, "scheme", 90, epsilon=0.5), run(instance, "greedy", 80, best_known=70)]
    assert len(findings(table_of(tmp_path, rows))) == MOST_FINDINGS == 8


@pytest.mark.parametrize(
    ("number", "text"), [(0.002345, "0.0023"), (0.996, "1.0"), (9.96, "10"), (45.2, "45"), (12345, "12,300"), (0, "0")]
)
def test_numbers_have_two_or_three_digits(number, text):
    assert digits(number) == text
