"""The numbers that each figure draws, and its layout."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from made_up_runs import proof, run, table_of
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from strategies import instance_of

from graphsack.analysis import figures
from graphsack.analysis.figures.gallery import CHARTS, draw_all, figures_of
from graphsack.analysis.figures.style import MOST_SERIES
from graphsack.analysis.presentation import Presentation


@pytest.fixture
def draw(tmp_path):
    return lambda figure, rows: figure(table_of(tmp_path, rows), FigureCanvasAgg(Figure()).figure.add_subplot())


def line(ax, label):
    return next(line for line in ax.lines if line.get_label() == label)


def points(ax):
    """The filled ones, as (x, y)."""
    filled = [line for line in ax.lines if line.get_markeredgewidth() == 0]
    return np.concatenate([line.get_xydata() for line in filled])


def height(ax, label, *places):
    x, y = line(ax, label).get_xydata().T
    return pytest.approx(y[np.searchsorted(x, places, side="right") - 1].tolist())


def test_ratio_by_epsilon(draw):
    rows = [run(1, "a", value, seed=value, epsilon=0.5, guarantee=0.5) for value in (70, 90)]
    ax = draw(figures.ratio_by_epsilon, [*rows, run(1, "a", None, epsilon=0.05)])
    x, y = points(ax).T
    assert (y.tolist(), x.tolist()) == (pytest.approx([0.2, 1]), pytest.approx([0.5, 0.05], rel=0.35))
    assert line(ax, "guarantee").get_xydata().tolist() == [[0.5, 0.5]]
    assert ax.get_title("right") == "1 instance"


@pytest.mark.parametrize("column", ["k", "d"])
def test_ratio_by_a_parameter(draw, column):
    rows = [run(k, "a", 100 - 10 * k, guarantee=1 / k, **{column: k}) for k in (2, 4)]
    ax = draw(getattr(figures, f"ratio_by_{column}"), rows)
    assert points(ax).round(1)[:, 1].tolist() == [0.2, 0.4] and points(ax).round()[:, 0].tolist() == [2, 4]
    assert line(ax, "guarantee").get_xydata().tolist() == [[2, 0.5], [4, 0.75]]


@pytest.mark.parametrize(("figure", "errors"), [("ratio_by_class", [0.6, 0.4]), ("gap_to_best_known", [0.5, 0.25])])
def test_errors_by_class(draw, figure, errors):
    rows = [run(k, "a", 20 * k, parameters=f'{{"k": {k}}}', best_known=80) for k in (2, 3)]
    ax = draw(getattr(figures, figure), rows)
    assert (points(ax)[:, 0].round().tolist(), points(ax)[:, 1].tolist()) == ([0, 1], pytest.approx(errors))
    assert [label.get_text() for label in ax.get_xticklabels()] == ["tree\nk=2", "tree\nk=3"]


def test_time_against_quality(draw):
    rows = [run(1, "a", 90, 1), run(1, "a", 60, 2, seed=1), run(1, "a", None, 0.1, seed=2)]
    assert points(draw(figures.time_against_quality, rows)).tolist() == [[2, pytest.approx(0.5)]]


def test_the_profiles_of_proofs(draw):
    rows = [proof(1, "a", 1), proof(2, "a", 6), proof(1, "b", 4), proof(2, "b", 2), proof(3, "b", 3)]
    rows += [run(3, "a", None, 0.1, exact=True)]
    ax = draw(figures.performance_profile, rows)
    assert height(ax, "a", 1, 2.9, 3, 99) == [1 / 3, 1 / 3, 2 / 3, 2 / 3] and height(ax, "b", 3.9, 4) == [2 / 3, 1]
    ax = draw(figures.solved_over_time, rows)
    assert height(ax, "a", 0.9, 1, 10) == [0, 1 / 3, 2 / 3] and height(ax, "b", 2, 3, 4) == [1 / 3, 2 / 3, 1]


def test_quality_profile(draw):
    rows = [run(i, "a", value) for i, value in enumerate((100, 95, None, 100))] + [run(i, "b") for i in range(4)]
    ax = draw(figures.quality_profile, rows)
    assert height(ax, "a", 0, 4.9, 5.1, 100) == [0.5, 0.5, 0.75, 0.75] and height(ax, "b", 0) == [1]


TRACED = [
    run(1, "a", trace=[(0.1, 60), (1, 100)]),
    run(1, "a", None, seed=1),
    run(2, "a", trace=[(4, 100)]),
]


def test_time_to_target(draw):
    assert height(draw(figures.time_to_target, TRACED), "a", 0.9, 1, 4, 10) == [0, 0.25, 0.75, 0.75]


def test_convergence(draw):
    ax = draw(figures.convergence, TRACED)
    assert height(ax, "a", 0.06, 0.5, 2, 9) == [100, 85, 75, 25]
    corners = ax.collections[0].get_paths()[0].vertices
    assert set(corners[corners[:, 0] > 9, 1]) == {0, 50}


def test_critical_difference(draw):
    rows = [run(i, solver, value) for i in range(6) for solver, value in (("c", 70), ("a", 100), ("b", 80))]
    ax = draw(figures.critical_difference, rows)
    rows = {label.get_position()[1]: label.get_text() for label in ax.get_yticklabels()}
    assert {rows[line.get_ydata()[0]]: line.get_xdata()[1] for line in ax.lines[:3]} == {
        "a (1.00)": 1, "b (2.00)": 2, "c (3.00)": 3
    }  # fmt: skip
    assert [list(bar.get_xdata()) for bar in ax.lines[3:]] == [[1, 2], [2, 3]] and "CD = 1.35" in ax.get_xlabel()


def test_pruned_against_plain(draw):
    rows = [proof(1, "tree", 0.5), proof(1, "tree (plain)", 3, algorithm="tree", options='{"mode": "plain"}')]
    assert line(draw(figures.pruned_against_plain, rows), "tree").get_xydata().tolist() == [[3, 0.5]]


def test_runtime_by_size(draw):
    rows = [proof((n, f), "a", n * n * f / 1000, n=n) for n in (4, 16, 40) for f in (0.5, 1, 2)]
    ax = draw(figures.runtime_by_size, [*rows, *(proof(n, "flat", 1 / n**0.1, n=n) for n in (4, 16, 40))])
    assert line(ax, "a $n^{2.0}$").get_ydata().tolist() == pytest.approx([0.016, 0.256, 1.6])
    corners = ax.collections[0].get_paths()[0].vertices
    assert (corners[:, 1].min(), corners[:, 1].max()) == pytest.approx((0.008, 3.2))
    assert line(ax, "flat").get_ydata()[0] == pytest.approx(4**-0.1)


def test_a_solution_is_drawn_at_its_places():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {label: {"x": place, "y": 2 * place} for place, label in enumerate("abc")})
    ax = figures.draw_solution(instance_of(graph), "ac", Figure().add_subplot())
    assert [layer.get_offsets().tolist() for layer in ax.collections[:2]] == [[[1, 2]], [[0, 0], [2, 4]]]


@pytest.mark.parametrize("name", CHARTS)
def test_a_crowded_figure_is_split_and_nothing_in_it_looks_alike_or_overprints(tmp_path, name):
    solvers, rows = [f"a solver with a long name, number {number}" for number in range(11)], []
    for i, (number, solver) in ((i, pair) for i in range(6) for pair in enumerate(solvers)):
        facts = {"graph_class": f"extraordinarily{i // 2}", "n": 100 + i, "best_known": 99}
        rows += [proof(i, solver, 0.1 + number, **facts), proof(i, "plain", 1, options='{"mode": "plain"}', **facts)]
        rows[-1] |= {"algorithm": solver, "variant": f"plain {number}"}
        for setting in (
            ({"epsilon": 0.1 + i / 1000}, {"k": 1 + i, "d": 2}) if "ratio_by" in name or "qual" in name else ()
        ):
            rows.append(run(i, solver, 90 - number, guarantee=0.5, **facts, **setting))
        if name in ("ratio_against_guarantee", "gates_against_bound", "space_by_size"):
            rows[-2] |= {"algorithm": "tree", "guarantee": 0.5, "stats": '{"gates": 90, "pairs": 9, "lists": 3}'}
        rows += [run(i, "poor", 50, **facts)] * (number == 0)
    drawn = figures_of(CHARTS[name], table_of(tmp_path, rows), 3.4)
    assert len(drawn) > (name != "critical_difference")
    for figure in drawn[:2]:
        boxes = []
        figure.draw_without_rendering()
        for ax in figure.axes:
            key = ax.get_legend()
            looks = [(own.get_color(), own.get_marker()) for own in (key.legend_handles if key else ())]
            assert len(set(looks)) == len(looks) <= MOST_SERIES + 3
            ticks = [tick.label1 for axis in (ax.xaxis, ax.yaxis) for tick in axis._update_ticks()]
            texts = [*ticks, ax.title, ax.xaxis.label, ax.yaxis.label, *(key.get_texts() if key else ())]
            boxes += [(text.get_text(), text.get_window_extent()) for text in texts if text.get_text()]
        assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.padded(-1).overlaps(other)] == []


def test_the_config_chooses_figures_solvers_order_names_colours_and_width(tmp_path):
    runs = table_of(tmp_path, [run(1, solver, 60, best_known=80) for solver in "abc"])
    choices = Presentation(["ratio_by_class"], ["c", "a"], {"c": "Ours"}, {"c": "red", "a": "red"}, 5, "best-known")
    shown = choices.for_figures(choices.apply(runs))
    assert [entry.name for entry in draw_all(shown, tmp_path, choices, 1)] == ["ratio_by_class-conflict"]
    assert b"/MediaBox [ 0 0 360 " in (tmp_path / "ratio_by_class-conflict.pdf").read_bytes()
    (ax,) = figures_of(figures.ratio_by_class, shown)[0].axes
    first, second = ax.get_legend().legend_handles
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["Ours", "a"]
    assert first.get_color() == second.get_color() == "#FF0000" and first.get_marker() != second.get_marker()
    assert points(ax)[:, 1].tolist() == [0.25, 0.25]


def test_ratio_against_guarantee(draw):
    left_out = '{"left_out": 50, "left_out_guarantee": 2}'
    rows = [run(1, "a", 80, guarantee=0.75), run(1, "b", 90, stats=left_out), run(1, "c", 100, guarantee=1)]
    rows += [run(2, "a", 80, guarantee=0.75, reference_proven=False)]
    assert points(draw(figures.ratio_against_guarantee, rows)).round(6).tolist() == [[0.25, 0.2], [0.5, 0.2]]


def test_gates_against_bound(draw):
    rows = [proof(n, "treewidth", 1, n=n, stats=f'{{"gates": {5 * n}, "width": 3}}') for n in (10, 20)]
    ax = draw(figures.gates_against_bound, [*rows, proof(10, "auto", 1, stats='{"gates": 7}')])
    assert line(ax, "treewidth: n 2^w").get_xydata().tolist() == [[80, 50], [160, 100]]
    assert len(ax.lines) == 2


def test_space_by_size(draw):
    rows = [proof(i, "little", 1, stats=f'{{"pairs": {pairs}, "lists": 3}}') for i, pairs in enumerate((4, 9))]
    ax = draw(figures.space_by_size, [*rows, *(proof(i, "full", 1, stats=f'{{"pairs": {90 + i}}}') for i in (0, 5))])
    assert (height(ax, "little", 10), height(ax, "full", 10)) == ([6], [90])
