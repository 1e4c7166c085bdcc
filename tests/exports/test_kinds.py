"""Exports that are easy to misread without a word."""

import json
import uuid

import pytest

from recsub.errors import InputError
from tests.exports.helpers import (
    CLEAN,
    LISTS,
    PAIRS,
    VISITS,
    lines,
    per_page,
    per_pair,
    workbook,
    zipped,
)


def test_a_source_on_its_first_row_only_holds_for_the_rows_below(read):
    rows = [(s if t == LISTS[s][0] else None, t, x) for s, t, x in PAIRS]
    assert read.lists(workbook({"Pairs": [("source", "target", "score"), *rows]})) == LISTS


def test_sources_that_are_missing_here_and_there_are_not_filled_in(read):
    with pytest.raises(InputError, match="no source"):
        read.lists("source,target,score\na,b,0.9\n,c,0.8\n,d,0.7\na,e,0.6\n")


@pytest.mark.parametrize("header", ["datasetA.id,datasetB.id,distCol", "item1_id,item2_id,dist"])
def test_sides_that_are_marked_before_the_word_id(read, header):
    assert read.lists(per_pair(header, "{s},{t},{d}")) == LISTS


def test_ids_that_became_floats_in_both_columns(read):
    content = "source,target,score\n1.0,2.0,0.9\n2.0,10.0,0.8\n"
    assert read.lists(content) == {"1": ["2"], "2": ["10"]}


@pytest.mark.parametrize("own_id", [str, lambda n: uuid.UUID(int=n)])
@pytest.mark.parametrize("source", ["mug-{}", "70000000{}"])
def test_an_indexs_own_ids_are_not_taken_for_the_shops(read, source, own_id):
    rows = (f"{source.format(n // 3)},{own_id(n)},0.5" for n in range(12))
    content = lines("sku,neighbor,score", rows)
    with pytest.raises(InputError, match="index's own ids"):
        read.lists(content)
    assert len(read.lists(content, similarity_columns={"target": "neighbor"})) == 4


def test_lines_of_dashes_are_no_rows(read):
    assert read.lists(per_pair("source,target\n------,------", "{s},{t}")) == LISTS
    boxed = per_pair("+---+\n| source | target | score |\n+---+", "| {s} | {t} | {x} |")
    assert read.lists(boxed + "+---+\n") == LISTS
    assert not read.warnings


def test_exports_of_several_dates_are_called_out(read):
    for day in (1, 2):
        read.write(CLEAN, f"pairs/dt=2026-01-0{day}/pairs.csv")
        read.write(per_page("item,visits", "{i},{v}"), f"visits/2026-01-0{day}.csv")
    read.lists(read.folder / "pairs")
    assert "2026-01-01 to 2026-01-02" in read.warnings
    read.visits(read.folder / "visits")
    assert not read.warnings


def test_a_pages_subtotal_is_not_added_to_its_rows(read):
    content = per_page("page,device,views", "{i},mobile,{v}\n{i},desktop,0\n{i},Total,{v}")
    assert read.visits(content) == VISITS
    assert read.reading.dropped == {"total row": len(VISITS)}
    assert read.visits(per_page("page,brand,views", "{i},Total,{v}")) == VISITS


def test_many_rows_with_no_page_are_called_out(read):
    read.visits(per_page("page,device,views", "{i},mobile,{v}\n,desktop,5"))
    assert "pivot table" in read.warnings


def test_a_session_id_in_the_path_is_ignored(read):
    assert read.visits(per_page("page,views", "/p/{i};jsessionid=A{n},{v}")) == VISITS


def test_a_pattern_finds_the_item_in_a_longer_id(read):
    content = per_page("item id,items viewed", "shopify_US_{i}_{n},{v}")
    assert read.visits(content, url_pattern="^shopify_[A-Z]+_([^_]+)") == VISITS


def test_the_answer_of_the_ga4_data_api(read):
    rows = [
        {"dimensionValues": [{"value": f"/p/{item}"}], "metricValues": [{"value": str(views)}]}
        for item, views in VISITS.items()
    ]
    answer = {
        "dimensionHeaders": [{"name": "pagePath"}],
        "metricHeaders": [{"name": "screenPageViews", "type": "TYPE_INTEGER"}],
        "rows": rows,
        "rowCount": len(rows),
    }
    assert read.visits(json.dumps(answer)) == VISITS


@pytest.mark.parametrize("nothing", ["", "NULL"])
def test_a_product_with_a_date_of_deletion_is_not_for_sale(read, nothing):
    rows = (f"{item},A,{'2026-01-05 10:00:00' if item == '7' else nothing}" for item in LISTS)
    assert read.sold_out(lines("id,name,deleted_at", rows)) == {"7"}
    assert not read.warnings


def test_rows_on_one_line_of_json_keep_their_order(read):
    lists = {f"i{n}": [f"i{(n + step) % 900}" for step in (5, 1, 9, 3)] for n in range(900)}
    rows = [{"source": s, "target": t} for s, targets in lists.items() for t in targets]
    assert read.lists(json.dumps(rows)) == lists
    assert not read.warnings


def test_part_2_comes_before_part_10(read):
    for number, (source, target, _) in enumerate(PAIRS):
        read.write(f"source,target\n{source},{target}\n", f"parts/pairs_{number}.csv")
    assert read.lists(read.folder / "parts") == LISTS


def test_a_score_that_rises_like_a_distance_is_called_out(read):
    read.lists(per_pair("source,target,score", "{s},{t},{d}"))
    assert "as distances do" in read.warnings


def test_all_pages_are_preferred_to_entry_pages(read):
    files = {
        "entry_pages.csv": per_page("entry_page,entrances,pageviews", "/p/{i},1,1"),
        "pages.csv": per_page("page,visits,pageviews", "/p/{i},1,{v}"),
    }
    assert read.visits(zipped(files)) == VISITS


@pytest.mark.parametrize(
    ("column", "yes", "no"),
    [
        ("Active (0/1)", "1", "0"),
        ("state", "active", "archived"),
        ("item_status", "Active", "Discontinued"),
        ("Dostępność", "dostępny", "niedostępny"),
        ("Lagersaldo", "4", "0"),
    ],
)
def test_other_names_for_what_is_for_sale(read, column, yes, no):
    rows = (f"{item},A,{no if item == '7' else yes}" for item in LISTS)
    assert read.sold_out(lines(f"sku,name,{column}", rows)) == {"7"}


def test_a_state_that_is_a_place_says_nothing_of_sale(read):
    assert read.sold_out(lines("sku,name,state", (f"{item},A,Ohio" for item in LISTS))) == set()


def test_a_field_that_only_a_late_product_has(read):
    ids = [*(f"other-{n}" for n in range(1200)), *LISTS]
    products = [{"id": i} | ({"discontinued": True} if i == "7" else {}) for i in ids]
    assert read.sold_out(lines("", map(json.dumps, products))) == {"7"}
    gone = "<availability>out of stock</availability>"
    feed = "".join(f"<item><id>{i}</id>{gone if i == '7' else ''}</item>" for i in ids)
    assert read.sold_out(f"<rss>{feed}</rss>") == {"7"}


def test_stock_in_a_list_of_offers_is_not_passed_over(read):
    products = [{"sku": i, "offers": [{"availability": "OutOfStock"}]} for i in LISTS]
    with pytest.raises(InputError, match="nested"):
        read.sold_out(json.dumps(products))


def test_a_second_header_in_another_order_is_refused(read):
    first = [f"a{n},b{n},0.5" for n in range(3000)]
    with pytest.raises(InputError, match="line 3002: the header comes again"):
        read.lists(lines("source,target,score", [*first, "target,source,score", "x,y,0.5"]))
