import json

import pytest

from recsub.errors import InputError
from tests.exports.helpers import LISTS, SAMPLES, lines, workbook

SOLD_OUT = {"007", "NA"}


def catalog(header, form, yes, no):
    rows = (form.format(i=i, n=n, a=no if i in SOLD_OUT else yes) for n, i in enumerate(LISTS))
    return lines(header, rows)


CATALOGS = {
    "sold out": catalog("sku,sold_out", "{i},{a}", "FALSE", "TRUE"),
    "quantity": catalog("Artikelnummer;Bezeichnung;Lagerbestand", "{i};Ding;{a}", "1.200", "-1"),
    "status": catalog("id,name,status", "{i},A,{a}", "Active", "Archived"),
    "by its values": catalog("sku,new,Hinweis", "{i},no,{a}", "In stock", "Sold out"),
    "by SKU": catalog("id,sku,Stock level", "x{n},{i},{a}", "4", "0"),
    "feed of variants": catalog(
        "id\titem_group_id\ttitle\tavailability",
        'v{n}\t{i}\t"Big" 12" pan\t{a}',
        "preorder",
        "out of stock",
    )
    + "v9\tkite\tA\tout_of_stock\n",
    "ids in links": catalog(
        "id\tlink\tavailability",
        "v{n}\thttps://a.example/products/{i}?variant=1\t{a}",
        "in_stock",
        "out_of_stock",
    ),
    "WooCommerce": catalog(
        "ID,Type,SKU,Name,Published,In stock?,Stock,Low stock amount",
        "10{n},simple,{i},A,{a},1,,",
        "1",
        "'-1",
    ),
    "Magento": catalog(
        "sku,store_view_code,name,product_online,visibility,qty,is_in_stock",
        '{i},,A,1,"Catalog, Search",0,{a}',
        "1",
        "0",
    )
    + "007,de,B,,,,\n",
    "Shopify today": catalog(
        "Title,URL handle,Status,SKU,Inventory tracker,Inventory quantity,"
        "Continue selling when out of stock",
        "A,{i},Active,s{n},shopify,0,{a}",
        "CONTINUE",
        "DENY",
    ),
    "JSON": json.dumps(
        {
            "products": [
                {"id": n, "handle": i, "available": i not in SOLD_OUT} for n, i in enumerate(LISTS)
            ]
        }
    ),
    "Atom": catalog(
        '<feed xmlns:g="g">',
        '<entry><id>tag:{n}</id><g:id>{i}</g:id><link href="/{i}"/>'
        "<g:shipping><g:id>1</g:id></g:shipping>"
        "<g:availability><![CDATA[{a}]]></g:availability></entry>",
        "in stock",
        "out of stock",
    )
    + "</feed>",
    "workbook": workbook({"A": [("Item", "For sale"), *((i, i not in SOLD_OUT) for i in LISTS)]}),
}


@pytest.mark.parametrize("kind", CATALOGS)
def test_every_catalog_gives_the_same_items_for_sale_and_so_does_its_pin(read, kind):
    assert read.sold_out(CATALOGS[kind]) == SOLD_OUT
    assert read.reading.warnings == []
    assert read.sold_out(CATALOGS[kind], **read.reading.suggested_settings) == SOLD_OUT


def test_a_shopify_product_is_for_sale_while_any_variant_is(read):
    assert read.sold_out(SAMPLES / "catalog_shopify.csv") == {"007", "NA", "2.50"}
    columns = "item, title, url, image, category, for_sale"
    assert read.rows(f"SELECT {columns} FROM catalog WHERE item = 'kite'") == [
        ("kite", "Box kite", "/products/kite", "https://cdn.example/kite.jpg", "Toys", True)
    ]


def test_shopify_variants_take_their_products_details(read):
    read.set_items(["0101", "0102", "0302"])
    assert read.sold_out(SAMPLES / "catalog_shopify.csv") >= {"0101", "0302"}
    assert read.rows("SELECT title, for_sale FROM catalog WHERE item = '0102'") == [
        ("Box kite", True)
    ]


def test_an_unknown_word_is_refused_until_it_is_set(read):
    content = catalog("sku,availability", "{i},{a}", "in stock", "Ask us")
    with pytest.raises(InputError, match=r"line 3.*'Ask us'.*availability"):
        read.sold_out(content)
    assert read.sold_out(content, availability={"ask us": "no"}) == SOLD_OUT


def test_a_catalog_of_other_ids_is_refused_and_a_partial_one_warned_of(read):
    with pytest.raises(InputError, match="matches 0 of 7 items"):
        read.sold_out("sku,in_stock\nx,1\ny,0\n")
    assert read.sold_out("sku,in_stock\n007,0\n") == {"007"}
    assert "lacks 6 of 7 items" in read.warnings


def test_two_id_columns_that_disagree_are_refused(read):
    read.set_items(["1", "2", "3"])
    with pytest.raises(InputError, match="catalog_columns"):
        read.sold_out("id,sku,in_stock\n1,2,0\n2,3,1\n3,1,1\n")


RULES = [("pin", "kite", "007"), ("block", None, "NA"), ("block", "7", None)]


@pytest.mark.parametrize(
    ("content", "numbers"),
    [
        ("action,source,target\npin,kite,007\nblock,,NA\nblock,7,", [2, 3, 4]),
        ("pin,kite,007\nblock,,NA\nblock,7,\n", [1, 2, 3]),
        (
            "Our rules\n\nTo;From;Action;Note\n007; kite ;PIN;\n\n# May\nNA;;Block;x\n;7;block;\n",
            [4, 7, 8],
        ),
        ("action,source,target\n#pin,a,b\npin,kite,007\nblock,,NA\nblock,7\n", [3, 4, 5]),
        (workbook({"A": [(), ("Action", "Source", "Target"), *RULES]}), [3, 4, 5]),
        (
            json.dumps([dict(zip(("action", "source", "target"), r, strict=True)) for r in RULES]),
            [1, 1, 1],
        ),
    ],
    ids=range(6),
)
def test_rules_keep_their_lines(read, content, numbers):
    read.load("rules", content)
    assert read.rows("FROM rules") == [(n, *rule) for n, rule in zip(numbers, RULES, strict=True)]


def test_a_header_alone_is_no_rules(read):
    assert read.load("rules", "action,source,target\n").rows_read == 0
    assert read.rows("FROM rules") == []


@pytest.mark.parametrize(
    "rule", ["boost,a,b", "pin,a,", "pin,,b", "block,,", "pin,a,b,c", "pin a b", '"pin,a,b', ",a,b"]
)
def test_a_bad_rule_is_refused_with_its_line(read, rule):
    with pytest.raises(InputError, match="line 502"):
        read.load("rules", "action,source,target\n" + "pin,a,b\n" * 500 + f"{rule}\n")


def test_a_rule_above_the_header_is_not_skipped(read):
    with pytest.raises(InputError, match="line 1"):
        read.load("rules", "block,a,b\naction,source,target\npin,a,c\n")


def test_accents_that_are_composed_differently_name_the_same_item(read):
    other = "cafe\u0301-cup"
    assert read.sold_out(f"sku,in_stock\nkite,1\n{other},0\n") == {"café-cup"}
    read.load("rules", f'action,source,target\npin,"a\nb",{other}\nblock,{other},\n')
    assert read.rows("FROM rules") == [
        (2, "pin", "a\nb", "café-cup"),
        (4, "block", "café-cup", None),
    ]
