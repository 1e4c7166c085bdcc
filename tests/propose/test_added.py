"""Added candidates cover pages and fill empty slots, and never get ahead of a page's own."""

import random

import polars as pl
import pytest

from recsub import ConfigError
from recsub.cli import main
from tests.propose.helpers import baskets, candidates, links, pairs, solve, titles, unsound, visits

TRAFFIC = visits(h1=100, h2=100, h3=100, t1=1, t2=1)
SHOP = {"traffic": TRAFFIC, "head_page_share": 0.6, "links_per_page": 2, "min_inbound": 1}
OWN = [("h1", "h2", 0.9), ("h1", "h3", 0.5), ("h2", "h1", 0.8), ("h3", "t2", 0.4)]
LISTS = pairs(*OWN, ("t1", "h1", 0.95))


def test_without_the_setting_nothing_is_added_and_the_report_says_what_would_be(tmp_path):
    result = solve(tmp_path, similarity=LISTS, **SHOP)
    assert links(result) == {row[:2]: "export" for row in OWN}
    assert result.summary["reverse_would_reach"] == 1
    assert "up to 1 more page within reach" in (tmp_path / "report.html").read_text()


def test_reverse_covers_a_page_below_all_exported_candidates(tmp_path, capsys):
    result = solve(tmp_path, similarity=LISTS, extra_candidates=["reverse"], **SHOP)
    assert result.links.filter(source="h1").select("target", "origin").rows() == [
        ("h2", "export"),
        ("t1", "reverse"),
    ]
    assert 0.49 < candidates(result)["h1", "t1"]["score"] < 0.5
    assert result.summary["covered_by_origin"] == {"export": 1, "reverse": 1}
    assert result.summary["top_c_covered"] == 1
    assert "Added from <code>reverse" in (tmp_path / "report.html").read_text()
    assert unsound(result.out) == []
    assert main(["explain", str(tmp_path), "t1"]) == 0
    assert "Added from reverse" in capsys.readouterr().out
    result.links.with_columns(origin=pl.lit("export")).write_parquet(tmp_path / "links.parquet")
    assert "origins" in unsound(result.out)


@pytest.mark.parametrize("guard", [{"max_rank": 2}, {"min_score": 0.5}, {"keep_top": 2}])
def test_guards_apply(tmp_path, guard):
    result = solve(tmp_path, similarity=LISTS, extra_candidates=["reverse"], **SHOP, **guard)
    assert ("h1", "t1") not in links(result)


def test_an_empty_slot_earns_nothing_to_spend_elsewhere(tmp_path):
    lists = pairs(*OWN, ("t1", "h1", 0.1), ("t2", "h2", 0.7))
    settings = {"algorithm": "refined", "max_score_loss": 0, "extra_candidates": ["reverse"]}
    result = solve(tmp_path, similarity=lists, **SHOP, **settings)
    assert links(result) == {row[:2]: "export" for row in OWN} | {("h2", "t2"): "reverse"}
    assert result.summary["score_kept"] == 1


@pytest.mark.parametrize("seed", range(6))
def test_an_added_link_covers_a_page_or_has_an_empty_slot(tmp_path, seed):
    """Whatever the sign of the scores, the objective, and the links of the night before."""
    chance, items = random.Random(seed), [f"p{n}" for n in range(24)]
    low = (0.5, -0.5, -3)[seed % 3]
    rows = [
        (source, target, round(chance.uniform(low, low + 1), 1))
        for source in items
        for target in chance.sample(items, chance.randint(1, 6))
    ]
    shop = {
        "similarity": pairs(*rows),
        "traffic": visits(**{item: 100 - n for n, item in enumerate(items)}),
        "head_page_share": 0.5,
        "links_per_page": 3,
        "algorithm": "refined",
        "extra_candidates": ["reverse"],
        "spare_slots": "tail" if seed > 3 else "best",
        "max_score_loss": 0.05 if seed == 3 else None,
    }
    before = solve(tmp_path / "before", min_inbound=2, **shop)
    result = solve(tmp_path / "now", min_inbound=1, previous=before.out, stability=10, **shop)
    offered, shown = candidates(result), links(result)
    added = result.links.filter(origin="reverse")
    assert added.height
    for source, target, role in added.select("source", "target", "role").rows():
        own = [pair for pair, row in offered.items() if pair[0] == source and not row["added"]]
        assert all(offered[pair]["score"] > offered[source, target]["score"] for pair in own)
        assert role == "discovery" or all(pair in shown for pair in own)
    assert unsound(result.out) == []


def test_text_reaches_a_page_on_two_words_and_not_on_one(tmp_path):
    catalog = titles(
        h1="Oak wall clock",
        h2="Chess set",
        h3="Wool rug",
        t1="Pine wall clocks",
        t2="Set",
        t3="Set",
    )
    lists = pairs(*OWN, ("t1", "t3", 0.1))
    shop = SHOP | {"head_page_share": 0.5, "similarity": lists, "catalog": catalog}
    result = solve(tmp_path, extra_candidates=["text"], **shop)
    assert [pair for pair, row in candidates(result).items() if row["added"]] == [("h1", "t1")]
    assert links(result)["h1", "t1"] == "text"
    strict = solve(tmp_path, extra_candidates=["text"], min_text_similarity=0.9, **shop)
    assert "text" not in links(strict).values()


def test_orders_beside_an_export_are_added_to_it(tmp_path):
    orders = baskets(*[["h1", "h2", "t1", "postage"]] * 3)
    result = solve(tmp_path, similarity=LISTS, orders=orders, **SHOP)
    assert links(result)["h1", "h2"] == "export"
    assert links(result)["h2", "t1"] == "orders"
    assert result.summary["inputs"]["orders"]["dropped"] == {"matches no item": 3}
    assert unsound(result.out) == []


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"traffic": TRAFFIC}, "orders, embeddings or a catalog"),
        ({"similarity": LISTS}, "'traffic' is missing"),
        ({"similarity": LISTS, "traffic": TRAFFIC, "extra_candidates": ["text"]}, "a catalog"),
    ],
)
def test_too_few_exports_are_refused(tmp_path, given, words):
    with pytest.raises(ConfigError, match=words):
        solve(tmp_path, **given)
