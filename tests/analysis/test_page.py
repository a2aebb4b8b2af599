"""The report in headless Chromium."""

import shlex
import shutil

import numpy as np
import pytest
from made_up_runs import proof, run, table_of
from playwright.sync_api import expect, sync_playwright

from graphsack.analysis.catalogue import all_tables
from graphsack.analysis.page.page import Contents, render_page
from graphsack.analysis.report import write_report
from graphsack.analysis.runs import read_about

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
NAME = "</script><b>x</b><img src=a.png onerror=alert(1)> &amp; $'"
POINTS = "#plot .scatterlayer .point"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser):
    """Opens a report offline. It must raise no error, open no dialog and ask for nothing but itself."""
    page, events = browser.new_page(offline=True), []
    page.on("console", lambda message: message.type == "error" and events.append(message.text))
    page.on("request", lambda request: request.url.startswith(("data:", "blob:")) or events.append(request.url))
    for event in ("pageerror", "dialog"):
        page.on(event, events.append)

    def open_report(folder):
        page.goto((folder / "report.html").as_uri())
        expect(page.locator("#explorer-status")).to_contain_text("runs are chosen", timeout=60_000)
        return page

    yield open_report
    page.close()
    assert [str(event).rpartition("/")[2] for event in events] == ["report.html"]


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    rows, folder = [], tmp_path_factory.mktemp("report")
    for i, graph_class in enumerate(["tree", "tree", NAME]):
        facts = {"graph_class": graph_class, "n": 10 * (i + 1), "m": 9}
        rows += [run(f"{NAME}{i}", NAME, 90 - 10 * i, 10.0**-i, **facts)]
        rows += [proof(f"{NAME}{i}", "rival", 0.3, baseline=True, **facts)]
    table_of(folder, rows)
    write_report(folder / "runs.parquet", folder, 2)
    return folder


@pytest.mark.slow
def test_the_answer_comes_first_and_long_tables_are_folded(visit, small):
    page = visit(small)
    assert page.evaluate("document.querySelector('header').nextElementSibling.firstChild.alt") == "overview-conflict"
    assert len(page.inner_text("header").split()) <= 150 and 1 <= page.locator("#findings li").count() <= 8
    assert page.is_visible("#overview table") and not page.locator("#details table").first.is_visible()


@pytest.mark.slow
def test_filters_axes_and_one_solver_against_another(visit, small):
    page = visit(small)
    expect(page.locator(POINTS)).to_have_count(6)
    page.select_option("#filter-class", ["tree"])
    page.select_option("#filter-solver", [NAME])
    page.select_option("#property", "items n")
    expect(page.locator(POINTS)).to_have_count(2)
    x, y = page.evaluate("[plot.data[0].x, plot.data[0].y]")
    assert (x, y) == ([10, 20], pytest.approx(np.log10([0.1, 0.2])))
    page.click("#clear-filters")
    page.select_option("#view", "duel")
    page.select_option("#measure", "time")
    expect(page.locator("#explorer-status")).to_contain_text("less time than rival on 2 (below the line) and more on 1")
    expect(page.locator(POINTS)).to_have_count(3)


@pytest.mark.slow
def test_a_point_names_its_instance_and_command_and_names_stay_text(visit, small):
    page = visit(small)
    page.locator("#plot").scroll_into_view_if_needed()
    page.locator(POINTS).first.hover(force=True)
    expect(page.locator("#plot .hovertext")).to_contain_text(f"{NAME}0")
    page.locator(POINTS).first.click(force=True)
    expect(page.locator("#chosen")).to_contain_text(f"{NAME}0. {NAME}: feasible, value 90, error 10%")
    assert shlex.split(page.inner_text("#command"))[:7] == [
        "graphsack", "solve", f"{NAME}0", "--problem", "conflict", "--solver", NAME
    ]  # fmt: skip
    page.select_option("#property", "class")
    expect(page.locator("#plot .xtick")).to_have_text(["tree", NAME])
    expect(page.locator("#plot .legendtext")).to_have_text([NAME, "rival"])
    assert page.locator("img:not([src^='data:'])").count() == 0


@pytest.mark.parametrize("table", ["#overview table", "#explorer-solvers"])
@pytest.mark.slow
def test_tables_sort_by_number(visit, small, table):
    page = visit(small)
    for descending in (False, True):
        page.locator(f"{table} th").nth(3).click()
        cells = [float(cell.rstrip("%")) for cell in page.locator(f"{table} td:nth-child(4)").all_inner_texts()]
        assert cells == sorted(cells, reverse=descending) and len(set(cells)) > 1


@pytest.mark.slow
def test_100_000_runs_are_thinned_without_losing_the_worst(visit, tmp_path):
    values = np.random.default_rng(0).uniform(90, 99, (10_000, 10))
    values[1234, 5] = 1
    rows = [run(i, f"s{j}", value, 10 ** (value % 1 * -3), n=i) for (i, j), value in np.ndenumerate(values)]
    runs = table_of(tmp_path, rows)
    contents = Contents(read_about(tmp_path / "runs.parquet"), runs, runs, [], [next(all_tables(runs))])
    (tmp_path / "report.html").write_text(render_page(contents, tmp_path))
    page = visit(tmp_path)
    assert "100,000 runs are chosen" in page.inner_text("#explorer-status")
    assert 500 < page.locator(POINTS).count() <= 5000
    assert page.evaluate("Math.max(...plot.data.flatMap((trace) => trace.y))") == pytest.approx(np.log10(0.99))
    assert page.locator("#explorer-runs td").first.text_content() == "1234"
    page.evaluate("Plotly.relayout(plot, {'xaxis.range': [-1, -0.99]})")
    inside = ((np.log10(runs.time) >= -1) & (np.log10(runs.time) <= -0.99)).sum()
    expect(page.locator(POINTS)).to_have_count(int(inside))
