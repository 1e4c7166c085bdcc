"""Which ids are one page, and which page a URL is."""

import random

import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tests.exports.helpers import lines
from tests.pages.helpers import FEED, Identified

SITE = "https://a.example"


def test_spellings_are_one_page_and_other_pages_stay_apart(tmp_path):
    lamp = [
        "/products/caf%C3%A9",
        "http://www.a.example/products/café/",
        f"{SITE}/collections/new/products/café?variant=7",
        f"{SITE}/products/cafe\u0301?utm_source=mail&gclid=1#top",
    ]
    lists = [f"{SITE}/lamps?a=1&page=2", f"{SITE}/lamps?page=2&a=1"]
    apart = [f"{SITE}/lamps", f"{SITE}/de/products/café", "/#/one", "/#/two", "Mug", "mug"]
    items = [*lamp, *lists, "crème", "cre\u0300me", *apart]
    assert Identified(tmp_path, items).merged == [sorted(lamp), ["cre\u0300me", "crème"], lists]
    assert Identified(tmp_path, items, merge_ids=False).merged == []


def test_chains_of_groups_and_urls_are_the_components_of_their_graph(tmp_path):
    rng = random.Random(1)
    edges = [(rng.randrange(60), rng.randrange(60)) for _ in range(70)]
    rows = [f"i{n:02},g{g},Shirt,{SITE}/p/u{u},in stock" for n, (g, u) in enumerate(edges)]
    graph = coo_array(([1] * 70, ([g for g, _ in edges], [60 + u for _, u in edges])), (120, 120))
    labels, pages = connected_components(graph, directed=False)[1], {}
    for n, (group, _) in enumerate(edges):
        pages.setdefault(labels[group], []).append(f"i{n:02}")
    found = Identified(tmp_path, [row[:3] for row in rows], lines(FEED, rows))
    assert found.merged == [ids for ids in pages.values() if len(ids) > 1]
    assert max(map(len, found.merged)) > 8


def test_a_placeholder_merges_nothing_and_real_variants_beside_it_merge(tmp_path):
    rows = [
        # A word, the home page, and titles with nothing of their own in common.
        ("a1", "N/A", "Acme Vase", "/p/a1"),
        ("a2", "N/A", "Acme Vase", "/p/a2"),
        ("b1", "", "Acme Pot", "/"),
        ("b2", "", "Acme Pot", "/"),
        ("c1", "spring", "Acme Rug", "/p/c1"),
        ("c2", "spring", "Acme Kettle", "/p/c2"),
        ("d1", "", "Acme Stool", "/ask-us"),
        ("d2", "", "Acme Clock", "/ask-us"),
        # Variants.
        ("e1", "77", "Acme Red Lamp", "/p/e1"),
        ("e2", "77", "Acme Blue Lamp", "/p/e2"),
        ("f1", "0", "Acme Apron S", "/p/apron?variant=1"),
        ("f2", "0", "Acme Apron L", "/p/apron?variant=2"),
        ("g1", "88", "Small", "/p/towel"),
        ("g2", "88", "Large", "/p/towel"),
    ]
    catalog = lines(FEED, (f"{i},{g},{t},{SITE}{u},in stock" for i, g, t, u in rows))
    found = Identified(tmp_path, [row[0] for row in rows], catalog)
    assert found.merged == [["e1", "e2"], ["f1", "f2"], ["g1", "g2"]]
    assert all(word in found.warnings for word in ("placeholder", "'spring'", "/ask-us"))


def test_a_products_pages_in_two_languages_stay_apart(tmp_path):
    rows = [
        f"{lang}{n},G,Lamp,{SITE}/{lang}/p/lamp{n},in stock" for lang in ("de", "en") for n in "12"
    ]
    found = Identified(tmp_path, [row[:3] for row in rows], lines(FEED, rows))
    assert found.merged == [["de1", "de2"], ["en1", "en2"]]


def test_a_page_is_named_by_an_id_that_is_for_sale_even_one_that_the_export_lacks(tmp_path):
    stock = {"A-L": 0, "A-S": 1, "B-L": 0, "B-S": 1, "C-L": 0, "C-S": 0, "D-L": 0, "E-L": 1}
    catalog = lines("sku,parent_sku,in_stock", (f"{i},{i[0]},{n}" for i, n in stock.items()))
    found = Identified(tmp_path, ["A-L", "A-S", "B-L", "C-S"], catalog)
    assert found.rows("SELECT item, for_sale, exported FROM details ORDER BY id") == [
        ("A-S", True, True),
        ("B-S", True, True),
        ("C-S", False, True),
        ("E-L", True, False),
    ]


def test_items_that_are_urls_join_a_catalog_of_handles(tmp_path):
    items = [f"{SITE}/{path}" for path in ("products/lamp", "de/products/lamp", "products/rug/")]
    catalog = "Handle,Title,Variant SKU,Status\nlamp,Lamp,L1,active\nrug,Rug,R1,draft\n"
    found = Identified(tmp_path, items, catalog)
    assert found.rows("SELECT title, for_sale, language FROM details ORDER BY id") == [
        ("Lamp", True, "de"),
        ("Lamp", True, "default"),
        ("Rug", False, "default"),
    ]


def test_urls_match_from_the_most_exact_to_the_least(tmp_path):
    paths = ["/", "/lamps", "/lamps?page=2", "/garden/rugs", "/products/mug", "/de/products/mug"]
    found = Identified(
        tmp_path, [*(SITE + path for path in paths), "https://b.example/sale", f"{SITE}/sale"]
    )
    expected = {path: SITE + path for path in paths} | {
        "/?utm_source=mail": f"{SITE}/",
        "/?p=7": None,
        "/lamps/?page=2&gclid=1": f"{SITE}/lamps?page=2",
        "/lamps?sort=price": f"{SITE}/lamps",
        "/office/rugs": None,
        "/rugs": None,
        "/de/collections/all/products/mug": f"{SITE}/de/products/mug",
        "/collections/all/products/mug": f"{SITE}/products/mug",
        "http://www.b.example/sale/?sort=price": "https://b.example/sale",
        "/sale": None,
    }
    assert found.matches(list(expected)) == expected
    assert "50.0% of the visits were left out" in found.warnings
    assert "host names" in found.warnings


def test_every_url_and_id_in_the_catalog_counts(tmp_path):
    catalog = lines(
        "id,item_group_id,link",
        [f"rug-{c},rugs,{SITE}/garden/{s}" for c, s in (("red", "rugs"), ("blue", "blue-rugs"))]
        + [f"104,mugs,{SITE}/p/mug"],
    )
    expected = {"/garden/blue-rugs": "rugs", "/office/rugs": None, "rug-red": "rugs", "104": "mugs"}
    assert Identified(tmp_path, ["rugs", "mugs"], catalog).matches(list(expected)) == expected


@pytest.mark.parametrize(("merge_ids", "page"), [(True, "1"), (False, None)])
def test_a_url_of_several_ids_and_a_number_of_another_kind(tmp_path, merge_ids, page):
    catalog = "id,sku,url\n1,7,/p/lamp\n2,8,/p/lamp\n3,9,/p/rug\n"
    found = Identified(tmp_path, "123", catalog, merge_ids=merge_ids)
    assert found.matches(["/p/lamp", "9", "3"]) == {"/p/lamp": page, "9": None, "3": "3"}
    assert ("turn merge_ids on" in found.warnings) != merge_ids
