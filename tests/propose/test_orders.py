"""Candidates and visits from orders, whose customers stay in their file."""

import json

import polars as pl
import pytest

from recsub import InputError
from recsub.cli import main
from recsub.generate import Shop
from tests.nights.helpers import Site, bypass_prefect, day, keep_share, stored_text
from tests.propose.helpers import baskets, candidates, solve, unsound

HEADER = "Name,Email,Financial Status,Created at,Lineitem name,Lineitem sku,Billing Name"
ORDERS = [["MUG", "POT"]] * 30 + [["MUG", "RUG"]] * 3 + [["MUG"]] * 30 + [["MUG", "HAT"]]


def shopify():
    """An order's details are on its first row only."""
    return [
        f"#{1001 + n},ann{n}@customer.example,{'' if later else 'paid'},"
        f"{'' if later else f'2026-0{1 + (n > 29)}-15 10:00:00 -0500'},A thing,{item},Ann Customer"
        for n, order in enumerate(ORDERS)
        for later, item in enumerate(order)
    ]


def test_shopifys_export_gives_candidates_and_visits(tmp_path):
    path = tmp_path / "orders_export.csv"
    path.write_text("\n".join([HEADER, *shopify(), *shopify()[:1]]) + "\n")
    result = solve(tmp_path / "out", orders=path, min_inbound=1, head_page_share=0.25)
    assert dict(result.pages.select("item", "visits").rows()) == {
        "MUG": 64,
        "POT": 30,
        "RUG": 3,
        "HAT": 1,
    }
    assert result.links.select("target", "origin").rows() == [("POT", "orders"), ("RUG", "orders")]
    assert unsound(result.out) == []
    recent = solve(tmp_path / "out", orders=path, orders_days=7, head_page_share=0.25)
    assert recent.links["target"].to_list() == ["RUG"]
    assert recent.summary["inputs"]["orders"]["dropped"] == {"before orders_days": 61}


def test_huge_orders_count_for_little(tmp_path):
    stock = [f"s{n}" for n in range(600)]
    orders = [["a", "b"]] * 2 + [["a", "c", *stock[:100]]] * 4 + [["a", *stock[50:]]] * 3
    found = candidates(solve(tmp_path, orders=baskets(*orders), candidates_per_page=1000))
    assert found["a", "b"]["place"] == 1
    assert ("a", "c") in found
    assert ("a", "s599") not in found


def test_dates_that_could_be_read_two_ways_are_refused(tmp_path):
    orders = baskets(*ORDERS).with_columns(date=pl.lit("01/02/2026"))
    with pytest.raises(InputError, match="day or the month"):
        solve(tmp_path, orders=orders, orders_days=7)


RAGGED = "#9,eve@customer.example,paid,,A thing,MUG,Eve Customer,extra"
FILES = {
    "good": (0, [HEADER, *shopify()]),
    "a few bad rows": (0, [HEADER, *shopify() * 2, RAGGED, "#9,,,,,eve@customer.example,"]),
    "many bad rows": (3, [HEADER, *shopify(), *[RAGGED, '#9,"eve@customer.example,paid'] * 9]),
    "only bad rows": (3, [HEADER, *[RAGGED] * 9]),
    "no header": (3, shopify()),
    "unknown names": (3, ["a,b,c,d,e,f,g", *shopify()]),
    "swapped names": (3, [HEADER.replace("Email", "sku").replace("Lineitem sku", "x"), *shopify()]),
    "keyed by customer": (3, [json.dumps({"ann@customer.example": {"order": 1, "x": 2}})]),
    "customers as orders": (
        0,
        ["order,item"] + [f"a{n}@customer.example,{i}" for n, o in enumerate(ORDERS) for i in o],
    ),
}


@pytest.mark.parametrize("case", FILES)
def test_no_customer_reaches_any_file_or_output(tmp_path, capfd, monkeypatch, case):
    code, lines = FILES[case]
    path = tmp_path / "download.csv"
    path.write_text("\n".join(lines) + "\n")
    flags = ["--orders", str(path), "--algorithm", "greedy", "--out", str(tmp_path / "out")]
    assert main(["solve", *flags]) == code
    assert main(["inspect", str(path)]) == code
    seen = "".join(capfd.readouterr())
    if case in ("a few bad rows", "many bad rows"):
        bypass_prefect(monkeypatch, tmp_path / "prefect")
        site = Site(tmp_path / "site", capfd)
        settings = f'[merchants.acme]\nalgorithm = "greedy"\norders = "{path}"\n'
        (site.root / "recsub.toml").write_text(settings)
        ended = site.night(1)
        assert ended.code == code, ended.text
        seen += ended.text + stored_text(site.root)
    for file in tmp_path.rglob("*"):
        if file.suffix == ".parquet":
            seen += str(pl.read_parquet(file).rows())
        elif file.is_file() and file != path:
            seen += file.read_bytes().decode("latin-1")
    assert "download.csv" in seen
    assert "customer.example" not in seen
    assert " Customer" not in seen


def test_nights_from_a_catalog_and_orders(site, tmp_path):
    def night(number, settings="", data=None, share=1):
        (site.root / "recsub.toml").write_text(
            '[merchants.acme]\nalgorithm = "greedy"\ncoverage_threshold = 0\n'
            f'orders = "orders.csv"\ncatalog = "catalog.csv"\ncandidates_per_page = 6\n{settings}'
        )
        Shop(items=300).write_orders(site.root, night=data or number)
        keep_share(site.root / "orders.csv", share)
        return site.night(number)

    extras = 'extra_candidates = ["reverse", "text"]'
    assert [night(1).code, night(2, extras).code] == [0, 0]
    live = site.merchant().live()
    assert live.summary.covered_by_origin["reverse"]
    target = pl.read_parquet(live.folder / "links.parquet").filter(origin="reverse")["target"][0]
    assert site("withdraw", "acme", target).code == 0
    assert site.merchant().live().summary.covered_by_origin["reverse"]
    assert site("advise", "acme", "-c", "6", "-a", "1,2", "--out", tmp_path).code == 0
    assert night(3, data=2).code == 0
    assert "orders export has had the same bytes" in site.checks()["freshness"].message
    assert night(4, share=0.3).code != 0
    assert "Orders rows" in site.checks()["volume"].message
    assert site.live() == day(3)


def test_orders_of_variants_count_for_their_product_and_text_reaches_a_new_one(tmp_path):
    catalog = tmp_path / "products_export.csv"
    catalog.write_text(
        "Handle,Title,Body (HTML),Vendor,Option1 Name,Option1 Value,Variant SKU,Variant Price\n"
        "mug,Blue stoneware mug,<p>Glazed by hand</p>,Acme,Size,S,MUG-S,9\n"
        "mug,,,,,L,MUG-L,9\n"
        "pot,Teapot,,Acme,Title,Default Title,POT,9\n"
        "new,Green stoneware mug,<p>Glazed by hand</p>,Acme,Title,Default Title,NEW,9\n"
    )
    orders = baskets(["MUG-S", "MUG-L", "POT"], ["MUG-L", "POT"], ["MUG-S"])
    settings = {"min_inbound": 1, "head_traffic_share": 0.5, "extra_candidates": ["text"]}
    result = solve(tmp_path / "out", orders=orders, catalog=catalog, **settings)
    assert dict(result.pages.select("title", "visits").rows()) == {
        "Blue stoneware mug": 3,
        "Teapot": 2,
        "Green stoneware mug": 0,
    }
    assert set(result.links.select("target", "origin").rows()) == {
        ("POT", "orders"),
        ("NEW", "text"),
    }
    assert result.summary["covered"] == 2
    assert unsound(result.out) == []
