import csv
import json
import random

import polars as pl
import pytest

import recsub
from recsub.cli import main
from tests.pipeline.helpers import ALGORITHMS, Shop, corner_shop, head_of, pages_of, random_shop


def head(result):
    return set(result.pages.filter("head")["item"])


def test_links_go_where_they_cover_most(tmp_path):
    result = corner_shop().solve(tmp_path, links_per_page=2, min_inbound=2)
    assert result.links.rows() == [
        ("h1", "t1", 1, 0.8, "discovery", "export"),
        ("h1", "t2", 2, 0.5, "discovery", "export"),
        ("h2", "t1", 1, 0.7, "discovery", "export"),
        ("h2", "t2", 2, 0.6, "discovery", "export"),
    ]
    figures = {
        "head_pages": 2,
        "tail_pages": 3,
        "candidate_links": 5,
        "covered": 2,
        "estimate": 2,
        "bound": 2,
        "top_c_covered": 1,
        "relevance": 1.0,
        "uncovered": {"too_few_candidates": 1},
    }
    assert {name: result.summary[name] for name in figures} == figures


def test_spare_slots_can_take_the_tail_before_the_head_and_rank_by_score(tmp_path):
    result = corner_shop().solve(tmp_path, links_per_page=3, spare_slots="tail")
    assert pages_of(result.links) == {"h1": ["t1", "t2", "t3"], "h2": ["h1", "t1", "t2"]}
    assert result.links.filter(role="fill")["target"].to_list() == ["t3", "h1"]


def test_self_pairs_and_repeats_are_dropped_and_counted(tmp_path):
    shop = corner_shop()
    shop.pairs += [("h1", "h1", 1), ("h1", "t3", 0.95), ("t1", "t2", 0.1), ("t1", "t2", 0.2)]
    shop.pairs += [("alone", "alone", 1)] * 2
    result = shop.solve(tmp_path)
    reading = result.summary["inputs"]["similarity"]
    assert (reading["rows_read"], reading["rows_kept"]) == (15, 9)
    assert reading["dropped"] == {"repeat": 3, "self_pair": 3}
    assert result.links.row(0)[:4] == ("h1", "t3", 1, 0.95)
    assert "alone" in result.pages["item"]
    assert "repeat,t1,t2,2" in (result.out / "dropped/self_pairs_and_repeats.csv").read_text()


@pytest.mark.parametrize(
    ("visits", "settings", "expected"),
    [
        ({"a": 80, "b": 15, "c": 5}, {}, "a"),
        ({"a": 79, "b": 16, "c": 5}, {}, "ab"),
        ({"a": 55, "b": 45}, {"head_traffic_share": 0.55}, "a"),
        ({"a": 0.4, "b": 0.4, "c": 0.1, "d": 0.1}, {}, "ab"),
        ({"d": 1, "c": 1, "b": 1, "a": 1}, {"head_traffic_share": 0.5}, "ab"),
        ({"a": 5, "b": 1}, {"head_traffic_share": 1}, "ab"),
        ({"a": 70, "b": 20, "c": 10, "/cart": 30}, {}, "ab"),
        ({"a": 1, "b": 2, "c": 3}, {"head_page_share": 0.4}, "bc"),
        ({"a": 1, "b": 2, "c": 3}, {"head_page_share": 0.21}, "bc"),
        ({"a": 1, "b": 2}, {"head_page_share": 0.9}, "ab"),
    ],
)
def test_the_split(tmp_path, visits, settings, expected):
    shop = Shop([(item, "z", 0.5) for item in "abcd"], visits)
    assert head(shop.solve(tmp_path, algorithm="greedy", **settings)) == set(expected)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_row_order_and_threads_change_nothing(tmp_path, algorithm):
    shop = random_shop(1, items=400, candidates=30)
    first = shop.solve(tmp_path / "1", algorithm=algorithm, threads=1)
    random.Random(2).shuffle(shop.pairs)
    shop.visits = dict(reversed(shop.visits.items()))
    second = shop.solve(tmp_path / "2", algorithm=algorithm, threads=4)
    assert head(first) == head_of(shop)
    for table in ("links", "pages", "certificate"):
        assert getattr(first, table).equals(getattr(second, table))


def test_frames_give_what_files_give(tmp_path):
    shop = random_shop(3)
    similarity = pl.DataFrame(shop.pairs, ["source", "target", "score"], orient="row")
    traffic = pl.LazyFrame({"item": list(shop.visits), "visits": list(shop.visits.values())})
    result = recsub.solve(similarity, traffic)
    assert result.out is None
    assert result.links.equals(shop.solve(tmp_path).links)


def test_ids_stay_text_and_formulas_are_inert_in_csv(tmp_path):
    ids = ["00123", "123", "1e5", "=1+1", "@x", "+y", "it's", 'a"b,c', "é; DROP TABLE pages"]
    shop = Shop([("-h", item, 0.9 - n / 10) for n, item in enumerate(ids)], {"-h": 9})
    result = shop.solve(tmp_path / "date=1 [x]* 'q'", links_per_page=20, min_inbound=1)
    assert pages_of(result.links) == {"-h": ids}
    with (result.out / "links.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {row["source"] for row in rows} == {"'-h"}
    assert [row["target"] for row in rows] == [*ids[:3], "'=1+1", "'@x", "'+y", *ids[6:]]
    assert main(["verify", str(result.out)]) == 0


@pytest.mark.parametrize(
    ("shop", "words"),
    [
        (Shop([], {"a": 1}), ["similarity.csv"]),
        (Shop([("a", "a", 1)], {"a": 1}), ["similarity.csv", "itself"]),
        (Shop([("a", "b", 1)], {"a": 0, "b": 0}), ["traffic.csv"]),
        (Shop([("a", "b", 1)], {"a": 1, "b": 1}), ["traffic.csv", "no tail"]),
    ],
)
def test_a_useless_export_is_exit_3_with_a_record_and_no_links(tmp_path, capsys, shop, words):
    assert shop.command(tmp_path) == 3
    error = capsys.readouterr().err
    assert all(word in error for word in words)
    assert "Traceback" not in error
    out = tmp_path / "out"
    assert json.loads((out / "summary.json").read_text())["outcome"] == "refused"
    assert (out / "report.html").exists()
    assert not [*out.glob("links.*"), *out.glob(".*")]


def test_a_failure_leaves_the_earlier_result_whole(tmp_path):
    out = tmp_path / "out"
    assert corner_shop().command(tmp_path, "--outputs", "jsonl") == 0
    (out / "notes.txt").write_text("mine")
    assert Shop([], {}).command(tmp_path) == 3
    assert (out / "failed/summary.json").exists()
    assert main(["verify", str(out)]) == 0

    assert corner_shop().command(tmp_path, "--previous", out) == 0
    assert not [*out.glob("*.jsonl"), *out.glob("failed")]
    assert (out / "notes.txt").read_text() == "mine"


def test_a_file_of_the_user_is_never_replaced(tmp_path, capsys):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/links.csv").write_text("mine")
    assert corner_shop().command(tmp_path) == 2
    assert "links.csv exists" in capsys.readouterr().err
    assert [(path.name, path.read_text()) for path in (tmp_path / "out").iterdir()] == [
        ("links.csv", "mine")
    ]


def test_a_published_release_is_no_out_folder(tmp_path):
    with pytest.raises(recsub.ConfigError, match="never changes"):
        recsub.solve(**corner_shop().write(tmp_path), out=tmp_path / "published/m/releases/r")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["-c", "0"], "links_per_page"),
        (["-a", "two"], "min_inbound"),
        (["--algorithm", "gredy"], "Did you mean 'greedy'?"),
        (["--audits", "covrage=block"], "Did you mean 'coverage'?"),
        (["--memory-limit", "lots"], "2GB"),
        (["--memory-limit", "10MB"], "too small"),
        (["--keep-top", "7"], "links_per_page is only 6"),
        (["--same-category"], "needs a catalog"),
        (["--algorithm", "sampling", "--min-inbound-visits", "5"], "refined or greedy"),
    ],
)
def test_a_bad_setting_is_exit_2(tmp_path, capsys, flags, words):
    assert corner_shop().command(tmp_path, *flags) == 2
    assert words in capsys.readouterr().err


def test_an_unknown_keyword_names_the_nearest_setting():
    with pytest.raises(recsub.ConfigError, match="Did you mean 'links_per_page'"):
        recsub.solve("similarity.csv", "traffic.csv", link_per_page=3)
