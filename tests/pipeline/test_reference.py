"""The public data sets, against results from other solvers."""

import csv

import polars as pl
import pytest

import recsub
from recsub.cli import main

MERCHANTS = ["onlineretail", "wiki_squirrel", "goodreads", "completejourney"]
SMALLER = MERCHANTS[:-1]
SETTINGS = [(3, 1), (6, 1), (3, 2), (6, 2), (6, 3), (10, 3), (10, 5)]
EXACT = ["head_pages", "tail_pages", "candidate_links", "estimate", "top_c_covered"]


def exports_of(shared, merchant):
    return [shared / f"merchants/{merchant}/{name}.parquet" for name in ("similarity", "traffic")]


def reference(shared, merchant, c, a):
    with (shared / "merchants/reference.csv").open() as file:
        rows = {(row.pop("merchant"), row["c"], row["a"]): row for row in csv.DictReader(file)}
    return {name: float(value) for name, value in rows[merchant, str(c), str(a)].items()}


@pytest.mark.parametrize(("c", "a"), SETTINGS)
@pytest.mark.parametrize("merchant", MERCHANTS)
def test_refined_meets_the_reference(shared, tmp_path, merchant, c, a):
    best, files = reference(shared, merchant, c, a), exports_of(shared, merchant)
    refined = recsub.solve(*files, tmp_path, links_per_page=c, min_inbound=a).summary
    assert [refined[name] for name in EXACT] == [best[name] for name in EXACT]
    if a == 1:
        assert refined["covered"] == refined["bound"] == best["best_bound"]
    assert refined["covered"] >= max(0.999 * best["best_covered"], 0.997 * refined["bound"])
    assert refined["score_kept"] >= best["best_score_kept"] - 0.005
    assert (c, a) != (6, 2) or main(["verify", str(tmp_path)]) == 0


@pytest.mark.parametrize("merchant", SMALLER)
def test_other_ways_to_choose_meet_the_reference(shared, merchant):
    best, files = reference(shared, merchant, 6, 2), exports_of(shared, merchant)
    tail = recsub.solve(*files, spare_slots="tail").summary
    assert tail["covered"] >= 0.999 * best["best_covered"]
    assert tail["relevance"] >= best["best_relevance"] - 0.005
    assert (
        recsub.solve(*files, algorithm="greedy").summary["covered"] >= 0.96 * best["best_covered"]
    )
    limited = recsub.solve(*files, max_score_loss=0.01).summary
    assert limited["score_kept"] >= 0.99
    assert limited["covered"] >= 0.99 * limited["bound"]


@pytest.mark.parametrize("merchant", SMALLER)
def test_the_second_night_keeps_its_links(shared, tmp_path, merchant):
    from benchmarks.stability import next_night

    similarity, traffic = exports_of(shared, merchant)
    first = recsub.solve(similarity, traffic, tmp_path)
    changed = next_night(pl.read_parquet(similarity), seed=1)
    steady, fresh = (
        recsub.solve(changed, traffic, previous=first.out, stability=stability).summary
        for stability in (0.1, 0)
    )
    assert steady["kept_share"] > fresh["kept_share"]
    assert steady["covered"] >= fresh["covered"]
    assert steady["score_kept"] >= fresh["score_kept"] - 0.025
