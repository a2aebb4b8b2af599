import pytest

from graphsack.experiment.storing.audit import add_references


def row(name, status, value=None, bound=None, **more):
    return {"variant": name, "status": status, "value": value, "bound": bound, "timed_out": False} | more


def audited(*rows, best_known=(None, False)):
    add_references(list(rows), *best_known)
    return rows


def test_the_ratio_is_over_the_proven_optimum():
    _, greedy, late = audited(row("a", "optimal", 10, 10), row("b", "feasible", 8), row("c", "timeout", timed_out=True))
    assert (greedy["ratio"], greedy["reference_proven"], greedy["fault"], late["ratio"]) == (
        0.8,
        True,
        None,
        0,
    )


def test_without_a_proof_the_ratio_is_over_the_best_bound():
    first, _ = audited(row("a", "feasible", 8, 20), row("b", "feasible", 7, 16))
    assert (first["reference"], first["ratio"], first["reference_proven"]) == (16, 0.5, False)


def test_an_unverified_value_is_never_the_reference():
    (claimed,) = audited(row("a", "optimal", 8, 8, verified=False))
    assert (claimed["reference"], claimed["ratio"]) == (None, None)


@pytest.mark.parametrize(
    ("other", "fault"),
    [
        (row("b", "optimal", 9, 9), "it says 9 is optimal, but a has the value 10"),
        (row("b", "infeasible"), "it says infeasible, but a has the value 10"),
        (
            row("b", "feasible", 8, guarantee=0.9),
            "its value 8 breaks its guarantee of 0.9: a has the value 10",
        ),
        (row("b", "feasible", 11), "its value 11 is above the bound 10 of a"),
        (row("b", "invalid", message="too heavy"), "too heavy"),
    ],
)
def test_contradictions_are_named(other, fault):
    assert audited(row("a", "optimal", 10, 10), other)[1]["fault"] == fault


def test_a_best_known_value_is_held_against_a_proof():
    assert "the best known has the value 11" in audited(row("a", "optimal", 10, 10), best_known=(11, False))[0]["fault"]


@pytest.mark.parametrize("status", ["error", "invalid", "out-of-memory", "unknown"])
def test_a_run_without_a_solution_has_the_ratio_0(status):
    rows = audited(row("a", "optimal", 10, 10), row("b", status, message=""), row("c", "not-applicable"))
    assert [found["ratio"] for found in rows] == [1, 0, None]
