import random

import polars as pl
import pytest

import recsub
from recsub.cli import main
from tests.pipeline.helpers import (
    ALGORITHMS,
    Shop,
    check_named,
    corner_shop,
    covered_by,
    head_of,
    optimum,
    pages_of,
    permitted,
    random_shop,
    write_csv,
)


def ruled_shop(seed):
    rng = random.Random(seed)
    shop = random_shop(seed, candidates=14)
    items, head = sorted(shop.visits), sorted(head_of(shop))
    shop.catalog = {item: (rng.choice(["mugs", "pots"]), rng.random() > 0.1) for item in items}
    blocks = {(rng.choice(head), ""), ("", rng.choice(items))}
    blocks |= {pair[:2] for pair in rng.sample(shop.pairs, 15)}
    c = rng.randint(1, 4)
    pins = [
        (source, target)
        for source in [*rng.sample(head, 3), rng.choice(sorted({*items} - {*head}))]
        for target in rng.sample(items, rng.randint(1, c))
        if source != target and not {(source, target), (source, ""), ("", target)} & blocks
    ]
    shop.rules = [("block", *pair) for pair in sorted(blocks)] + [("pin", *pair) for pair in pins]
    settings = {
        "links_per_page": c,
        "min_inbound": rng.randint(1, 3),
        "min_score": rng.choice([None, 0.3]),
        "max_rank": rng.choice([None, 6]),
        "same_category": rng.random() < 0.3,
        "keep_top": rng.choice([0, 0, 1, c]),
        "whole_site": rng.random() < 0.5,
    }
    return shop, settings


@pytest.mark.parametrize("seed", range(20))
def test_no_rule_is_broken_and_the_optimum_lies_between_covered_and_bound(tmp_path, seed):
    shop, settings = ruled_shop(seed)
    result = shop.solve(tmp_path, algorithm=ALGORITHMS[seed % 4], **settings)
    pages, head, summary = pages_of(result.links), head_of(shop), result.summary
    allowed, required = permitted(shop, settings)
    for source in allowed:
        shown = pages.get(source, [])
        pins = {pin for pin in required[source] if ("pin", source, pin) in shop.rules}
        assert set(shown[: len(pins)]) == pins
        if source in head or settings["whole_site"]:
            may = {*allowed[source], *pins}
            assert set(required[source]) <= set(shown) <= may
            assert len(shown) == min(settings["links_per_page"], len(may))
        else:
            assert set(shown) == pins
    assert summary["covered"] == len(covered_by(pages, head, settings["min_inbound"]))
    assert summary["covered"] <= optimum(shop, settings) <= summary["bound"] <= summary["estimate"]
    assert sum(summary["uncovered"].values()) == summary["tail_pages"] - summary["covered"]
    if summary["algorithm"] == "refined" and settings["min_inbound"] == 1:
        assert summary["covered"] == summary["bound"]
    assert main(["verify", str(result.out)]) == 0


def test_a_pin_that_is_no_candidate_comes_first_and_counts_as_inbound(tmp_path):
    shop = corner_shop()
    shop.rules = [("pin", "h2", "t3")] * 2
    result = shop.solve(tmp_path, links_per_page=3)
    assert result.links.filter(source="h2").row(0) == ("h2", "t3", 1, None, "pinned", None)
    assert result.summary["covered"] == result.summary["bound"] == 3


def test_held_back_and_unknown_rules_warn(tmp_path):
    shop = corner_shop()
    shop.catalog = {item: ("mugs", item != "t3") for item in shop.visits}
    shop.rules = [("pin", "h2", "t3"), ("block", "", "typo"), ("pin", "gone", "t1")]
    result = shop.solve(tmp_path)
    assert "t3" not in result.links["target"]
    check = check_named(result, "rules")
    assert (check["status"], check["offending"]) == ("warned", 3)
    assert "line 2: 't3' is not for sale; line 3: 'typo' is unknown" in check["message"]


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ([("block", "h1", "t1"), ("pin", "h1", "t1")], "line 3.*also blocked, on line 2"),
        ([("pin", "h1", "t1"), ("block", "", "t1")], "line 2.*also blocked, on line 3"),
        ([("pin", "h1", "t1"), ("block", "h1", "")], "line 2.*also blocked, on line 3"),
        ([("pin", "h1", target) for target in ("t1", "t2", "t3")], "line 4.*links_per_page is 2"),
        ([("pin", "h1", "h1")], "line 2.*itself"),
    ],
)
def test_a_pin_that_cannot_be_obeyed_is_refused_with_its_line(tmp_path, rules, words):
    shop = corner_shop()
    shop.rules = rules
    with pytest.raises(recsub.InputError, match=rf"rules\.csv.*{words}"):
        shop.solve(tmp_path, links_per_page=2)


def test_the_whole_site_links_tail_pages_by_score_and_counts_the_head_alone(tmp_path):
    result = corner_shop().solve(tmp_path, links_per_page=1, whole_site=True)
    assert pages_of(result.links)["t1"] == ["h1"]
    assert result.pages.filter(item="h1")["inbound"].item() == 0
    assert result.summary["short_pages"] == check_named(result, "short_pages")["offending"] == 2


@pytest.mark.parametrize(("policy", "linked"), [("allow", True), ("exclude", False)])
def test_an_item_that_the_catalog_lacks(tmp_path, policy, linked):
    shop = corner_shop()
    shop.catalog = {item: ("mugs", True) for item in shop.visits if item != "t3"}
    assert ("t3" in shop.solve(tmp_path, missing_from_catalog=policy).links["target"]) == linked


@pytest.mark.parametrize("algorithm", ["refined", "greedy"])
@pytest.mark.parametrize("seed", range(3))
def test_the_weighted_variant_is_recounted(tmp_path, algorithm, seed):
    shop = random_shop(seed, candidates=20)
    head = head_of(shop)
    shop.rules = [("pin", min(head), min(shop.visits.keys() - head))]
    result = shop.solve(tmp_path, algorithm=algorithm, links_per_page=4, min_inbound_visits=45)
    pages = pages_of(result.links)
    enough = {
        page
        for page in covered_by(pages, head, 2)
        if sum(shop.visits[source] / 4 for source in head if page in pages.get(source, [])) >= 45
    }
    assert set(result.pages.filter("covered")["item"]) == enough != set()
    assert main(["verify", str(result.out)]) == 0


def test_rules_and_a_catalog_on_a_real_shop(tmp_path, shared):
    files = [
        shared / f"merchants/onlineretail/{name}.parquet" for name in ("similarity", "traffic")
    ]
    plain = recsub.solve(*files)
    tail = plain.pages.filter(~pl.col("head"))
    sold_out = set(tail["item"][::7])
    stranger = tail.filter(~pl.col("item").is_in(sold_out), candidates=0)["item"][0]
    linked = plain.links.filter(~pl.col("target").is_in(sold_out)).select("source", "target")
    pair, banned = linked.row(0), linked["target"][-1]
    rules = [("pin", pair[0], stranger), ("block", *pair), ("block", "", banned)]
    stock = [(item, item not in sold_out) for item in plain.pages["item"]]
    result = recsub.solve(
        *files,
        out=tmp_path / "out",
        catalog=write_csv(tmp_path / "catalog.csv", "item,in_stock", stock),
        rules=write_csv(tmp_path / "rules.csv", "action,source,target", rules),
    )
    pages = pages_of(result.links)
    assert pages[pair[0]][0] == stranger
    assert pair[1] not in pages[pair[0]]
    assert not set(result.links["target"]) & {banned, *sold_out}
    assert max(map(len, pages.values())) == 6
    assert main(["verify", str(result.out)]) == 0


@pytest.mark.parametrize("kind", [pl.Float32, pl.Float64])
def test_a_score_equal_to_min_score_is_allowed_at_either_precision(kind):
    pairs = pl.DataFrame({"source": "A", "target": ["x", "y", "z"], "score": [0.9, 0.7, 0.69]})
    traffic = pl.DataFrame({"item": ["A"], "visits": [9]})
    links = recsub.solve(pairs.cast({"score": kind}), traffic, min_score=0.7).links
    assert links["target"].to_list() == ["x", "y"]
    assert links["score"].min() == 0.7


def test_a_pin_that_a_guard_excludes_adds_no_relevance(tmp_path):
    catalog = {"A": ("mugs", True), "x": ("mugs", True), "y": ("rugs", True)}
    shop = Shop([("A", "x", 0.1), ("A", "y", 0.9)], {"A": 9}, catalog, [("pin", "A", "y")])
    summary = shop.solve(tmp_path, same_category=True, min_inbound=1).summary
    assert (summary["covered"], summary["relevance"]) == (2, 1)
