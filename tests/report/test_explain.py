import csv
import random
from collections import Counter

import polars as pl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from recsub.cli import main
from recsub.explain import explain
from recsub.explain.phrases import REASONS
from tests.pipeline.helpers import (
    ALGORITHMS,
    corner_shop,
    head_of,
    pages_of,
    permitted,
    random_shop,
)
from tests.report.helpers import MARKUP, reasons_in


def ruled_shop(seed):
    """A shop with sold-out items, blocks and a pin."""
    shop, rng = random_shop(seed, items=15), random.Random(seed)
    items = sorted({item for pair in shop.pairs for item in pair[:2]})
    sold_out = rng.sample(items, 3)
    shop.catalog = {item: ("all", item not in sold_out) for item in items}
    blocked, source, target = rng.sample(items, 3)
    shop.rules = [("block", "", blocked), ("pin", source, target)]
    return shop


def expected_reason(shop, chosen, item, linking):
    """From the exports alone."""
    head, need = head_of(shop), chosen["min_inbound"]
    allowed, required = permitted(shop, chosen)
    if len(linking) >= need:
        return None
    if not shop.catalog[item][1]:
        return "not_for_sale"
    if sum(item in allowed[page] + required[page] for page in head) >= need:
        return "slots_used_up"
    offers = {source for source, target, _ in shop.pairs if target == item} & head
    return "ruled_out" if len(offers) >= need else "too_few_candidates"


def listed(explanation, title):
    return next((each.rows for each in explanation.listings if each.title.startswith(title)), [])


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.integers(1, 3), st.integers(1, 3), st.sampled_from(ALGORITHMS))
@example(seed=9, slots=1, need=2, algorithm="refined")
def test_the_reasons_add_up_and_explain_agrees(tmp_path_factory, seed, slots, need, algorithm):
    shop = ruled_shop(seed)
    chosen = {"links_per_page": slots, "min_inbound": need, "min_score": 0.2}
    result = shop.solve(tmp_path_factory.mktemp("shop"), algorithm=algorithm, **chosen)
    head, links = head_of(shop), pages_of(result.links)
    explained = {}
    for item in set(shop.catalog) - head:
        explanation = explain(result.out, item)
        linking = {page for page in head if item in links.get(page, [])}
        assert {row[0] for row in listed(explanation, "Linked from")} == linking
        assert explanation.reason == expected_reason(shop, chosen, item, linking)
        if explanation.reason:
            explained[item] = explanation.reason
            assert REASONS[explanation.reason].lower() in explanation.sentences[1]
        else:
            assert explanation.sentences[1].startswith("Covered.")

    reported = reasons_in(result.out / "report.html")
    assert sum(reported.values()) == result.summary["tail_pages"] - result.summary["covered"]
    assert reported == result.summary["uncovered"] == Counter(explained.values())
    with (result.out / "uncovered.csv").open() as file:
        assert {row["item"]: row["reason"] for row in csv.DictReader(file)} == explained
    if (seed, slots, need) == (9, 1, 2):
        assert set(reported) == set(REASONS) - {"not_in_export"}


def test_a_head_page_says_why_each_better_candidate_lost(tmp_path):
    shop = corner_shop()
    shop.pairs += [("h1", "gone", 0.95), ("h1", "banned", 0.94), ("h1", "alone", 0.93)]
    shop.pairs += [("h1", "pinned", 0.3)]
    shop.catalog = {"gone": ("all", False), "h1": ("all", True)}
    shop.rules = [("block", "h1", "banned"), ("pin", "h1", "pinned")]
    explanation = explain(shop.solve(tmp_path, links_per_page=2).out, "h1")
    assert {row[1]: row[-1] for row in listed(explanation, "Links to")} == {
        "pinned": "pinned by a rule",
        "t1": "this tail page would not be covered without it",
    }
    assert [(row[0], row[-1]) for row in listed(explanation, "Passed over")] == [
        ("gone", "not for sale"),
        ("banned", "blocked by a rule"),
        ("alone", "displaced for t1"),
        ("h2", "displaced for pinned"),
        ("t2", "not covered: the slots it needs went to other products"),
    ]
    assert "It gave up alone for t1, to cover that page." in explanation.sentences
    assert "It gave up h2 for pinned, which a rule pins." in explanation.sentences


def test_an_item_is_found_by_its_url(solved):
    page = solved.pages.filter(pl.col("covered")).row(0, named=True)
    path = "/" + page["url"].split("/", 3)[3]
    for text in (page["url"], f"{page['url']}/?utm_source=mail", path, f" {page['item']} "):
        assert explain(solved.out, text).item == page["item"]


def test_a_merchant_is_explained_from_its_live_release(solved, tmp_path, capsys):
    (tmp_path / "recsub.toml").write_text('[merchants.acme]\nsimilarity = "s"\ntraffic = "t"\n')
    item = solved.links["source"][0]
    command = ["explain", "acme", item, "--workspace", str(tmp_path)]
    assert main(command) == 3
    assert "no live release" in capsys.readouterr().err
    releases = tmp_path / "published/acme/releases"
    releases.mkdir(parents=True)
    (releases / "2026-03-01_00001").symlink_to(solved.out)
    (releases.parent / "current").symlink_to("releases/2026-03-01_00001")
    assert main(command) == 0
    assert "is a head page" in capsys.readouterr().out
    assert main(["explain", "acne", *command[2:]]) == 2
    assert "Did you mean 'acme'?" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("folder", "item", "code", "words"),
    [
        ("", "lonly", 2, "Did you mean lonely?"),
        ("failed", "plain", 3, "its run ended as blocked"),
        ("absent", "plain", 2, "is not the folder of a solve"),
    ],
)
def test_what_cannot_be_explained(hostile, capsys, folder, item, code, words):
    assert main(["explain", str(hostile.out / folder), item]) == code
    assert words in capsys.readouterr().err


def test_an_id_cannot_steer_the_terminal(hostile, capsys):
    assert main(["explain", str(hostile.out), MARKUP]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith(MARKUP)
    assert "\x1b" not in printed and "\\x1b[2Jwiped" in printed
