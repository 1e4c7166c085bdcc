"""Texts are told apart even where DuckDB's `hash` gives them one value, as it does for many."""

import duckdb
import polars as pl
import pytest

import recsub
from tests.pipeline.helpers import Shop


@pytest.fixture(scope="module")
def twins():
    """Such as orders are numbered: a day, and a count."""
    found = duckdb.sql("""
        SELECT min(text), max(text)
        FROM (SELECT printf('%08d-%07d', i // 1000, i % 1000) AS text FROM range(100000) AS _(i))
        GROUP BY hash(text) HAVING count(*) > 1 ORDER BY ALL LIMIT 1
    """).fetchall()
    return found[0] if found else pytest.skip("This DuckDB hashes them all apart.")


def test_two_orders_stay_two(twins):
    rows = [(order, item) for order in twins for item in ("mug", "pot")] + [("other", "mug")]
    orders = pl.DataFrame(rows, ["order", "item"], orient="row")
    result = recsub.solve(orders=orders, min_shared_orders=1, head_page_share=0.5)
    assert dict(result.pages.select("item", "visits").rows()) == {"mug": 3, "pot": 2}


def test_two_items_and_two_categories_stay_two(tmp_path, twins):
    one, other = twins
    catalog = {"head": (one, True), one: (one, True), other: (other, True)}
    shop = Shop([("head", one, 0.1), ("head", other, 0.9)], {"head": 9}, catalog)
    assert shop.solve(tmp_path, same_category=True).links["target"].to_list() == [one]


def test_two_variants_become_one_page(tmp_path, twins):
    files = Shop([("head", twin, 0.5) for twin in twins], {"head": 9}).write(tmp_path)
    rows = [("head", None, "Rug"), *((twin, "mugs-1", "Mug") for twin in twins)]
    catalog = pl.DataFrame(rows, ["id", "item_group_id", "title"], orient="row")
    assert recsub.solve(**files, catalog=catalog).summary["merged"] == {"variant": 1}
