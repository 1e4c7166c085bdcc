"""The pages, as a browser shows them."""

import datetime as dt
import json
from contextlib import contextmanager

import pytest

from recsub.cli import main
from recsub.release.summary import Summary
from recsub.report import write_report
from recsub.report.index import MerchantRow, Run, write_index
from tests.report.helpers import MARKUP

CHART_TEXT = """() => [...document.querySelectorAll('.chart svg text')].map(text => {
    const box = text.getBoundingClientRect(), card = text.closest('.chart').getBoundingClientRect();
    return [text.textContent, box.height, box.left >= card.left && box.right <= card.right];
})"""


@contextmanager
def opened(browser, path, **options):
    """The page on a phone, unfolded. It must be quiet, load nothing and not scroll sideways."""
    page = browser.new_page(viewport={"width": 375, "height": 700}, offline=True, **options)
    noise, requests = [], []
    page.on("console", lambda message: noise.append(message.text))
    page.on("pageerror", noise.append)
    page.on("dialog", lambda dialog: (noise.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.locator("script, img, iframe").count() == 0
    yield page
    assert noise == []
    assert requests == [path.as_uri()]
    page.close()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_report_shows_the_figures_of_its_summary(browser, solved, scheme):
    summary = json.loads((solved.out / "summary.json").read_text())
    with opened(browser, solved.out / "report.html", color_scheme=scheme) as page:
        charts = page.locator("figure.chart").all()
        assert len(charts) == 6
        assert all(chart.locator("svg").last.is_visible() for chart in charts)
        cells = page.locator("[data-figure]").all()
        shown = {cell.get_attribute("data-figure"): cell.inner_text() for cell in cells}
        assert {"covered", "bound", "estimate", "top_c_covered", "relevance"} <= set(shown)
        for name, text in shown.items():
            exact = isinstance(summary[name], int)
            expected = summary[name] if exact else pytest.approx(summary[name], rel=0.005)
            assert float(text.replace(",", "")) == expected
        opening = page.locator("h1").inner_text() + page.locator(".lead").inner_text()
        for name in ("covered", "tail_pages", "top_c_covered", "mean_score", "top_c_mean_score"):
            assert shown[name] in opening
        for text, height, inside in page.evaluate(CHART_TEXT):
            assert height >= 12 and inside, text


def test_ids_and_titles_show_as_text(browser, hostile):
    with opened(browser, hostile.out / "report.html") as page:
        titles = page.locator(".card h3").all_inner_texts()
        assert titles == [MARKUP, f"Mug {MARKUP}"]
        assert "{{ 7 * 7 }}" in page.inner_text("main")
        links = page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))")
        assert set(links) == {"#checks", "uncovered.csv", 'https://shop.example/?a="><b>'}


def test_a_blocked_run_opens_with_the_cause_and_what_is_live(browser, hostile):
    with opened(browser, hostile.out / "failed/report.html") as page:
        assert page.inner_text("h1").startswith("A check blocked this run")
        assert "still in place, untouched: 8 links" in page.locator(".lead").first.inner_text()
        assert f"{MARKUP}3" in page.locator(".card.bad td").all_inner_texts()
        assert (hostile.out / "failed" / page.get_attribute(".card.bad a", "href")).is_file()


def test_the_index_and_the_nights(browser, solved, tmp_path):
    runs = []
    for day in range(1, 31):
        summary = Summary.read(solved.out).model_copy(update={"date": dt.date(2026, 3, day)})
        runs.append(Run(summary, tmp_path / "runs" / str(day)))
    last = runs[-1]
    history = [run.summary for run in runs[:-1]]
    write_report(last.folder, last.summary, release=solved.out, history=history)
    with opened(browser, last.folder / "report.html") as page:
        assert "30 Mar" in page.locator("figure", has_text="Recent nights").text_content()
    write_index(tmp_path / "index.html", [MerchantRow(MARKUP, runs, last, [MARKUP * 9])])
    with opened(browser, tmp_path / "index.html") as page:
        assert page.inner_text("h3") == MARKUP
        assert page.locator("svg.spark").is_visible()


def test_the_advice(browser, acme, tmp_path):
    files = [f"--{kind}={path}" for kind, path in acme.items()]
    assert main(["advise", *files, "-c2,20", "-a2", "--target=0.1", f"--out={tmp_path}"]) == 0
    with opened(browser, tmp_path / "advice.html") as page:
        assert page.locator("figure.chart").count() == 4
        assert page.locator(
            "h2:has-text('needs') ~ .scroll tr.chosen td"
        ).first.inner_text() in page.inner_text("h1")
