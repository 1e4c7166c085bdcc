import json
import random

import polars as pl
import pytest

import recsub
from recsub.cli import main
from tests.pipeline.helpers import ALGORITHMS, Shop, check_named, corner_shop, pages_of, random_shop


def pairs_of(result):
    return set(result.links.select("source", "target").rows())


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_algorithm_keeps_links_when_the_scores_move_a_little(tmp_path, algorithm):
    shop, rng = random_shop(7, items=300, candidates=30), random.Random(0)
    settings = {"algorithm": algorithm, "links_per_page": 4, "whole_site": True}
    first = shop.solve(tmp_path / "1", **settings)
    shop.pairs = [(*pair[:2], pair[2] * rng.uniform(0.98, 1.02)) for pair in shop.pairs]
    steady, fresh = (
        shop.solve(tmp_path / str(each), previous=first.out, seed=1, stability=each, **settings)
        for each in (0.1, 0)
    )
    assert 1 - steady.summary["kept_share"] < 0.6 * (1 - fresh.summary["kept_share"])
    assert main(["verify", str(steady.out)]) == 0


def test_a_new_objective_is_reached_in_one_step_and_raises_no_alarm(tmp_path):
    shop = random_shop(7, items=300, candidates=30)
    settings = {"stability": 10, "audits": {"churn": "block"}, "churn_threshold": 0.05}
    first = shop.solve(tmp_path / "1", spare_slots="tail")
    second = shop.solve(tmp_path / "2", previous=first.out, **settings)
    assert second.links.equals(shop.solve(tmp_path / "3").links)
    assert check_named(second, "churn")["status"] == "noted"
    assert "chosen afresh" in check_named(second, "objective")["message"]
    third = shop.solve(tmp_path / "4", previous=second.out, **settings)
    assert check_named(third, "objective")["status"] == "passed"


def test_unchanged_inputs_keep_every_link(tmp_path):
    shop = random_shop(7, items=300, candidates=30)
    settings = {"links_per_page": 4, "whole_site": True}
    first = shop.solve(tmp_path / "1", **settings)
    random.Random(0).shuffle(shop.pairs)
    second = shop.solve(tmp_path / "2", previous=first.out, **settings)
    assert second.links.equals(first.links)
    assert second.summary["kept_share"] == 1
    assert pl.read_parquet(second.out / "changes.parquet").is_empty()
    assert main(["verify", str(second.out)]) == 0


@pytest.mark.parametrize(
    ("rival", "stability", "shown"), [(0.51, 0.1, "old"), (0.51, 0, "new"), (0.9, 0.1, "new")]
)
def test_yesterdays_link_stays_among_near_equal_choices(tmp_path, rival, stability, shown):
    settings = {"links_per_page": 1, "min_inbound": 1, "stability": stability}
    first = Shop([("h", "old", 0.5), ("h", "new", 0.4)], {"h": 1}).solve(tmp_path / "1", **settings)
    second = Shop([("h", "old", 0.5), ("h", "new", rival)], {"h": 1}).solve(
        tmp_path / "2", previous=first.out, **settings
    )
    assert pages_of(second.links) == {"h": [shown]}
    assert check_named(second, "churn")["status"] == ("passed" if shown == "old" else "warned")


def test_a_new_rule_beats_yesterdays_link(tmp_path):
    shop = corner_shop()
    first = shop.solve(tmp_path / "1")
    shop.rules = [("block", "h1", "t1")]
    second = shop.solve(tmp_path / "2", previous=first.out)
    assert pairs_of(first) - pairs_of(second) == {("h1", "t1")}


def test_the_changes_turn_the_previous_table_into_this_one(tmp_path, capsys):
    first = random_shop(1, items=60).solve(tmp_path / "1")
    second = random_shop(2, items=60).solve(tmp_path / "2", previous=first.out)
    table = {(source, target): rank for source, target, rank, *_ in first.links.rows()}
    for change, source, target, rank, _ in pl.read_parquet(second.out / "changes.parquet").rows():
        if change == "removed":
            del table[source, target]
        else:
            table[source, target] = rank
    assert table == {(source, target): rank for source, target, rank, *_ in second.links.rows()}

    before, after = (set(each.pages.filter("covered")["item"]) for each in (first, second))
    expected = {
        "added": len(pairs_of(second) - pairs_of(first)),
        "removed": len(pairs_of(first) - pairs_of(second)),
        "gained_coverage": len(after - before),
        "lost_coverage": len(before - after),
    }
    assert second.summary["changes"].items() >= expected.items()
    lists = tmp_path / "lists"
    assert main(["diff", str(first.out), str(second.out), "--json", "--out", str(lists)]) == 0
    assert json.loads(capsys.readouterr().out).items() >= expected.items()
    assert (lists / "changes.csv").read_text() == (second.out / "changes.csv").read_text()
    assert main(["diff", str(first.out), str(second.out)]) == 0
    assert min(after - before) in capsys.readouterr().out


def test_a_folder_that_cannot_be_made_is_wrong_usage(tmp_path, capsys):
    out = str(corner_shop().solve(tmp_path, algorithm="greedy").out)
    for command in (["diff", out, out, "--out"], ["demo"]):
        assert main([*command, str(tmp_path / "traffic.csv" / "folder")]) == 2
        assert "Cannot make the folder" in capsys.readouterr().err


def test_a_page_that_lost_its_links_stays_listed_as_emptied(tmp_path):
    shop = corner_shop()
    result = shop.solve(tmp_path / "0")
    shop.pairs = [pair for pair in shop.pairs if "h2" not in pair]
    for night in (1, 2):
        result = shop.solve(tmp_path / str(night), previous=result.out)
        assert pl.read_parquet(result.out / "emptied.parquet").rows() == [("h2", night)]


def test_a_damaged_previous_release_is_refused(tmp_path):
    first = corner_shop().solve(tmp_path / "1")
    first.links.head(1).write_parquet(first.out / "links.parquet")
    with pytest.raises(recsub.InputError, match=r"links\.parquet has changed"):
        corner_shop().solve(tmp_path / "2", previous=first.out)
