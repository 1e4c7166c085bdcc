"""Pages with several ids, from a solve to a storefront and from night to night."""

import json
import shutil

import polars as pl
import pytest

import recsub
from recsub.cli import main
from recsub.explain import explain
from tests.nights.helpers import day, links_in
from tests.outputs.shops import IMPORTS
from tests.pages.helpers import SIZES, write_shirts
from tests.pipeline.helpers import corner_shop, pages_of, write_csv
from tests.propose.helpers import solve, unsound


def with_status(summary, *statuses):
    return {check["name"] for check in summary["checks"] if check["status"] in statuses}


@pytest.fixture(scope="module")
def shirts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shirts")
    files = write_shirts(folder, sold_out={"P20-L", *(f"P21-{size}" for size in SIZES)})
    rules = [("pin", "P00-S", "P20-L"), ("pin", "P01-S", "P01-M"), ("block", "", "/p/P22")]
    files["rules"] = write_csv(folder / "rules.csv", "action,source,target", rules)
    return solve(folder / "out", **files, outputs=["jsonl", "magento"])


def test_every_id_answers_with_its_pages_links_and_figures_count_pages(shirts):
    links, summary = pages_of(shirts.links), shirts.summary
    for source, targets in links.items():
        assert all(links[f"{source[:3]}-{size}"] == targets for size in SIZES)
        assert len({source[:3], *(target[:3] for target in targets)}) == len(targets) + 1
    assert summary["merged"] == {"variant": 48}
    assert summary["head_pages"] + summary["tail_pages"] == 24
    assert summary["link_rows"] == shirts.links.height == 3 * summary["links"]
    assert shirts.pages["inbound"].sum() == summary["links"]
    assert shirts.pages["visits"][0] == 2700
    for name in ("jsonl", "magento"):
        IMPORTS[name](shirts.out, shop := {})
        assert shop == links
    assert not unsound(shirts.out)


def test_rules_and_explain_take_any_id_and_links_name_one_for_sale(shirts):
    assert pages_of(shirts.links)["P00-M"][0] == "P20-M"
    assert not {"P21", "P22"} & {target[:3] for target in shirts.links["target"]}
    statuses = pl.read_parquet(shirts.out / "rules.parquet")["status"]
    assert list(statuses) == ["applied", "same_page", "applied"]
    assert {explain(shirts.out, text).item for text in ("P20-L", "P20", "/p/P20/")} == {"P20-M"}


@pytest.mark.parametrize(
    ("file", "change", "check"),
    [
        ("links", lambda rows: rows.filter(pl.col("source") != "P00-S"), "same_links"),
        ("ids", lambda rows: rows.with_columns(for_sale=pl.col("item") != "P20-M"), "ids"),
    ],
)
def test_verify_finds_an_id_that_does_not_answer_or_is_sold_out(
    shirts, tmp_path, file, change, check
):
    path = shutil.copytree(shirts.out, tmp_path / "copy") / f"{file}.parquet"
    change(pl.read_parquet(path)).write_parquet(path)
    assert check in unsound(path.parent)


def test_nights_outlast_merging_a_change_of_every_name_and_a_withdrawal(site):
    def night(number, settings="", **shop):
        site.configure(f'catalog = "exports/acme/{{date}}/catalog.csv"\n{settings}')
        write_shirts(site.root / "exports" / "acme" / str(day(number)), **shop)
        return site.night(number)

    def live():
        return {(s[:3], t[:3], rank) for s, t, rank in links_in(site.merchant().current)}

    assert night(1, "merge_ids = false").code == 0
    assert (ended := night(2)).code == 0, ended.text
    assert site.checks()["churn"].status == "noted"
    assert site.checks()["new_candidates"].status == "passed"
    before, large = live(), [f"P{number:02}-L" for number in range(24)]
    assert (ended := night(3, sold_out=large[:-4], gone=large[-4:])).code == 0, ended.text
    assert live() == before
    compared = ("churn", "new_ids", "new_candidates", "score_order", "head_drift", "visits_moved")
    assert {site.checks()[name].status for name in compared} == {"passed"}
    changes = site.merchant().live().summary.changes
    assert (changes.gained_coverage, changes.lost_coverage) == (0, 0)
    assert not unsound(site.merchant().current)

    page = min(target for _, target, _ in before if target > "P10")
    assert "whole page" in site("withdraw", "acme", f"{page}-S").text
    assert page not in {target for _, target, _ in live()}
    assert site("withdraw", "acme", f"{page}-M", "--undo").code == 0
    assert not site.merchant().state().withdrawn
    assert night(4, sign=-1).code != 0
    assert site.checks()["score_order"].status == "blocked"


def test_new_products_are_counted_and_pinned_and_move_no_other_page(tmp_path):
    shop = corner_shop()
    before = shop.solve(tmp_path / "before", algorithm="greedy")
    shop.catalog = dict.fromkeys([*shop.visits, "a-new", "b-new"], ("toys", True))
    shop.catalog["gone"], shop.visits["a-new"] = ("toys", False), 5000
    shop.rules = [("pin", "t1", "b-new")]
    after = shop.solve(tmp_path / "after", algorithm="greedy")
    assert pages_of(after.links) == pages_of(before.links) | {"t1": ["b-new"]}
    assert (after.summary["tail_pages"], after.summary["unexported_pages"]) == (5, 2)
    assert after.summary["measures"]["busy_pages"] == before.summary["measures"]["busy_pages"]
    assert "\na-new,not_in_export,0,0,5000" in (after.out / "uncovered.csv").read_text()
    assert "does not name it" in " ".join(explain(after.out, "a-new").sentences)
    assert not unsound(after.out)


def lines_shop(folder):
    """`h` lists a page across each line, and `same` and `shelf` across none."""
    rows = [
        ("h", "/en/a/h", "base", "no", "Acme", "Lamps|Sale"),
        ("same", "/en/a/same", "base,trade", "no", "Acme", "Sale|Rugs"),
        ("shelf", "/en/a/shelf", "base", "no", "Acme", "Rugs"),
        ("german", "/de/a/german", "base", "no", "Acme", "Lamps"),
        ("trade", "/en/a/trade", "trade", "no", "Acme", "Lamps"),
        ("adult", "/en/a/adult", "base", "yes", "Acme", "Lamps"),
        ("brand", "/en/a/brand", "base", "no", "Bolt", "Lamps"),
        ("outlet", "/en/outlet/x", "base", "no", "Acme", "Lamps"),
    ]
    pairs = [("h", row[0], 0.5) for row in rows[1:]]
    return {
        "similarity": write_csv(folder / "s.csv", "source,target,score", pairs),
        "traffic": write_csv(folder / "t.csv", "item,visits", [("h", 9), ("same", 1)]),
        "catalog": write_csv(folder / "c.csv", "item,url,websites,adult,maker,categories", rows),
    }


@pytest.mark.parametrize(
    ("settings", "ruled_out", "warned"),
    [
        ({"same_category": True}, "shelf", "other_language other_website adult_links"),
        (
            {"keep_within": ["language", "website", "adult", "maker", "/en/outlet/"]},
            "german trade adult brand outlet",
            "",
        ),
        ({"keep_within": ["url:2"]}, "german outlet", "other_website adult_links"),
    ],
)
def test_links_across_a_line_are_warned_of_until_a_guard_stops_them(
    tmp_path, settings, ruled_out, warned
):
    result = solve(tmp_path / "out", **lines_shop(tmp_path), links_per_page=9, **settings)
    assert set(result.pages["item"]) - {"h", *result.links["target"]} == set(ruled_out.split())
    audits = {"other_language", "other_website", "adult_links"}
    assert with_status(result.summary, "warned") & audits == set(warned.split())
    assert not unsound(result.out)


WOO = """ID,Type,SKU,Name,Published,Visibility in catalog,In stock?,Parent
10,variable,LAMP,Oak Lamp,1,visible,1,
11,variation,LAMP-S,Oak Lamp - S,1,visible,1,id:10
20,variable,RUG,Wool Rug,1,visible,1,
21,variation,RUG-S,Wool Rug - S,1,visible,1,id:20
"""


def woo_shop(folder, source, target, catalog=WOO):
    (folder / "c.csv").write_text(catalog)
    pairs = [(source, target, 0.5), (target, source, 0.5)]
    visits = [("/product/oak-lamp/", 9), ("/product/wool-rug/", 1)]
    return {
        "similarity": write_csv(folder / "s.csv", "source,target,score", pairs),
        "traffic": write_csv(folder / "t.csv", "page,views", visits),
        "catalog": folder / "c.csv",
    }


@pytest.mark.parametrize(
    ("ids", "woocommerce"),
    [(("11", "21"), "ID,Upsells\n10,id:20\n"), (("LAMP-S", "RUG-S"), "SKU,Upsells\nLAMP,RUG\n")],
)
def test_outputs_name_products_as_the_shop_does(tmp_path, ids, woocommerce):
    result = solve(tmp_path / "out", **woo_shop(tmp_path, *ids), outputs=list(IMPORTS))
    assert (result.out / "woocommerce.csv").read_text() == woocommerce
    IMPORTS["magento"](result.out, shop := {})
    assert shop == {"LAMP": ["RUG"], "LAMP-S": ["RUG"]}
    for line in (result.out / "links.jsonl").read_text().splitlines():
        assert "url" not in json.loads(line)["links"][0]
    assert not unsound(result.out)


def test_an_output_refuses_a_target_that_has_no_name_in_the_shop(tmp_path):
    files = woo_shop(tmp_path, "10", "20", WOO.replace(",RUG,", ",,"))
    with pytest.raises(recsub.InputError, match=r"by SKU.*such as '20'"):
        solve(tmp_path / "out", **files, outputs=["magento"])


def test_inspect_shows_what_was_merged(tmp_path, capsys):
    files = write_shirts(tmp_path, products=9)
    assert main(["inspect", str(files["catalog"]), "--similarity", str(files["similarity"])]) == 0
    shown = capsys.readouterr().out
    assert "variants of one product: 18" in shown
    assert "P00-M, P00-S" in shown


def test_orders_may_name_variants_by_an_id_of_another_kind(tmp_path):
    files = woo_shop(tmp_path, "10", "20")
    del files["traffic"]
    rows = [(1, "LAMP-S"), (1, "LAMP"), (2, "LAMP-S"), (3, "11"), (4, "LAMP"), (4, "RUG-S")]
    files["orders"] = write_csv(tmp_path / "o.csv", "order_id,sku", rows)
    pages = solve(tmp_path / "out", **files).pages
    assert dict(pages["item", "visits"].rows()) == {"10": 4, "20": 1}
