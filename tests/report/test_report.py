import datetime as dt
import html
import re
from collections import Counter

import polars as pl
import pytest

import recsub
from recsub.errors import InputError
from recsub.release.check import Check
from recsub.release.summary import Summary
from recsub.report import write_report
from recsub.report.index import MerchantRow, Run, write_index
from tests.pipeline.helpers import Shop, corner_shop, write_csv
from tests.report.helpers import text_of


def columns_of(path, title):
    """A column chart's values, by series."""
    chart = re.search(f"<b>{title}</b>.*?</figure>", path.read_text())[0]
    series = {}
    for name, value in re.findall(r"<title>([^:<]+): ([\d,]+)</title>", chart):
        series.setdefault(name, []).append(int(value.replace(",", "")))
    return series


def test_it_opens_with_the_gain_and_the_honest_cost(tmp_path):
    corner_shop().solve(tmp_path, links_per_page=2)
    text = text_of(tmp_path / "out/report.html")
    assert "2 of your 3 less-visited pages can now be reached" in text
    assert "against 1 with the usual widget. The links keep 78.8% of its score." in text
    assert "That coverage is proven to be the best possible." in text
    assert "score 0.65 on average, against 0.825" in text
    assert "h2 head · score 0.9 displaced for t2 t1 tail · score 0.8 This run t1 tail" in text


def test_the_worst_hit_page_is_among_the_examples(tmp_path):
    heads = [f"h{number}" for number in range(9)]
    pairs = [(head, "h8" if head == "h0" else "h0", 0.9) for head in heads]
    pairs += [("h0", "cheap", 0.8), ("h4", "dear", 0.1)]
    Shop(pairs, dict.fromkeys(heads, 1)).solve(tmp_path, links_per_page=1, min_inbound=1)
    text = text_of(tmp_path / "out/report.html")
    assert re.search(
        r"h4 1 visit, number 5 in the shop · the worst hit .*?displaced for dear", text
    )


def test_the_charts_count_what_the_tables_hold(solved):
    report, tail = solved.out / "report.html", solved.pages.filter(~pl.col("head"))
    drawn = columns_of(report, "Links to each tail page")
    for name, column in (("This run", "inbound"), ("Usual widget", "top_c_inbound")):
        pages = Counter(tail[column].clip(0, 5))
        assert drawn[name] == [pages[links] for links in range(6)]
    largest = tail["category"].mode().sort()[0]
    pages = tail.filter(category=largest)
    assert f"{largest} {pages['covered'].sum()} of {len(pages)}" in text_of(report)


def test_scores_are_those_of_head_pages_alone(tmp_path):
    corner_shop().solve(tmp_path, links_per_page=2, whole_site=True)
    drawn = columns_of(tmp_path / "out/report.html", "Scores of the links shown")
    # Bands of 0.1 from 0.5. We show 0.5, 0.6, 0.7 and 0.8; top-c shows 0.7, 0.8 and 0.9 twice.
    assert drawn["This run"] == [1, 1, 1, 1, 0]
    assert drawn["Usual widget"] == [0, 0, 1, 1, 2]


@pytest.mark.parametrize("scores", [[0, 0], [-3, -1], [1e-30, 1e30], [7, 7 + 1e-12]])
def test_any_scores_can_be_drawn(tmp_path, scores):
    pairs = [("h", "t1", scores[0]), ("h", "t2", scores[1])]
    Shop(pairs, {"h": 1}).solve(tmp_path, min_inbound=1)
    report = tmp_path / "out/report.html"
    assert sum(columns_of(report, "Scores of the links shown")["This run"]) == 2
    assert "every tail page is covered" in text_of(report)


def test_nothing_reachable_is_not_called_a_success(tmp_path):
    corner_shop().solve(tmp_path, min_inbound=3)
    text = text_of(tmp_path / "out/report.html")
    assert "no choice of links can reach any" in text
    assert "proven to be the best" not in text
    assert "Warning. No table can cover any tail page" in text


def test_only_a_proof_blames_the_slots(acme, solved, tmp_path):
    recsub.solve(**acme, out=tmp_path, links_per_page=3, algorithm="sampling")
    sampled, refined = text_of(tmp_path / "report.html"), text_of(solved.out / "report.html")
    assert "sampling algorithm, which can miss pages that the slots would allow" in sampled
    assert "would uncover another" not in sampled
    assert "can miss pages" not in refined


def test_it_stays_small_whatever_the_shop(tmp_path):
    items = [f"{number:04}{'<' * 300}" for number in range(150)]
    pairs = [(source, target, 1) for source in items[:8] for target in items[8:]]
    catalog = [(i, "&" * 5000, f"https://shop.example/{i[:4]}?{'&' * 950}", i) for i in items]
    files = Shop(pairs, dict.fromkeys(items[:8], 1)).write(tmp_path)
    files["catalog"] = write_csv(tmp_path / "catalog.csv", "item,title,url,category", catalog)
    recsub.solve(**files, out=tmp_path / "out", links_per_page=100, min_inbound=6)
    assert (tmp_path / "out/report.html").stat().st_size < 1_000_000


def test_a_refused_export_is_explained(tmp_path):
    with pytest.raises(InputError) as refusal:
        Shop([("a", "a", 1)], {"a": 1}).solve(tmp_path)
    text = text_of(tmp_path / "out/report.html")
    assert "An input file could not be used" in text
    assert str(refusal.value) in text
    assert "no earlier result" in text


def test_a_run_that_was_killed_has_a_report(tmp_path):
    write_report(tmp_path, Summary(error="It was killed."))
    assert "It was killed." in text_of(tmp_path / "report.html")


def test_the_index_puts_trouble_first_and_links_each_report(solved, tmp_path):
    def run(name, day, **changes):
        fields = {"date": dt.date(2026, 3, day), "checks": [], **changes}
        summary = Summary.read(solved.out).model_copy(update=fields)
        folder = tmp_path / "runs" / name / f"#{day}"
        write_report(folder, summary, release=solved.out if summary.outcome == "done" else None)
        return Run(summary, folder)

    blocker = Check(name="volume", status="blocked", message="Half the rows are gone.")
    good, live = run("acme", 5), run("zenith", 4)
    rows = [
        MerchantRow("acme", [good, run("acme", 1, outcome="refused", error="Old.")], good),
        MerchantRow("new"),
        MerchantRow("zenith", [live, run("zenith", 5, outcome="blocked", checks=[blocker])], live),
    ]
    index = tmp_path / "index.html"
    write_index(index, rows)
    text = text_of(index)
    assert "1 of 3 merchants needs a look" in text
    assert text.index("zenith Blocked") < text.index("new No run yet") < text.index("acme Fine")
    assert "Half the rows are gone." in text
    links = set(map(html.unescape, re.findall(r'<a href="([^"]+)"', index.read_text())))
    assert links == {
        f"runs/{name}/%23{day}/report.html"
        for name, day in (("acme", 1), ("acme", 5), ("zenith", 4), ("zenith", 5))
    }


def test_the_index_gives_a_warning_once(solved, tmp_path):
    summary = Summary.read(solved.out)
    summary.checks = [Check(name="score_kept", status="warned", message="Much is lost.")]
    run = Run(summary, solved.out)
    remarks = ["The live release has a warning from score_kept: Much is lost.", "It is paused."]
    write_index(tmp_path / "index.html", [MerchantRow("acme", [run], run, remarks)])
    text = text_of(tmp_path / "index.html")
    assert (text.count("Much is lost."), text.count("It is paused.")) == (1, 1)
