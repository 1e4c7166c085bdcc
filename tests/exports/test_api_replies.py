"""What APIs, sitemaps and notebooks give, saved as it comes."""

import gzip
import json

import pytest

from tests.exports.helpers import lines

HANDLES = ["lamp", "rug", "cup"]


def folder(read, files):
    for name, content in files.items():
        read.write(content, f"saved/{name}")
    return read.folder / "saved"


def graphql(nodes, more=False, info_first=False):
    parts = [("nodes", nodes), ("pageInfo", {"hasNextPage": more})]
    return json.dumps({"data": {"products": dict(parts[::-1] if info_first else parts)}})


def product(handle, **fields):
    return {"id": f"gid://shopify/Product/{70 + HANDLES.index(handle)}", "handle": handle, **fields}


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(
            {
                "products": [
                    {"id": n, "handle": h, "published_at": None if h == "rug" else "2026-01-01"}
                    for n, h in enumerate(HANDLES, 70)
                ]
            }
        ),
        graphql(
            [
                product("lamp", totalInventory=4, tracksInventory=True),
                product("rug", totalInventory=0, tracksInventory=True),
                product("cup", totalInventory=0, tracksInventory=False),
            ]
        ),
        graphql(
            [
                {
                    "handle": h,
                    "variants": {"nodes": [{"sku": h * 2, "availableForSale": h != "rug"}]},
                }
                for h in HANDLES
            ],
            info_first=True,
        ),
    ],
    ids=["some fields", "totals", "no ids"],
)
def test_shopify_with_only_the_fields_that_were_asked_for(read, content):
    read.set_items(HANDLES)
    assert read.sold_out(content) == {"rug"}
    assert (read.reading.item_kind, read.warnings) == ("handle", "")


@pytest.mark.parametrize("info_first", [False, True])
def test_pages_that_lack_the_last_are_warned_of(read, info_first):
    read.set_items(HANDLES)
    many = {"nodes": [{"availableForSale": True}], "pageInfo": {"hasNextPage": True}}
    first, last = ([product(h, variants=many) for h in some] for some in (HANDLES[:2], HANDLES[2:]))
    read.load("catalog", folder(read, {"1.json": graphql(first, True, info_first)}))
    assert "lacks its last page" in read.warnings
    read.load("catalog", folder(read, {"2.json": graphql(last, False, info_first)}))
    assert read.warnings == ""


@pytest.mark.parametrize("nested", [False, True], ids=["Content API", "Merchant API"])
def test_merchant_centers_apis(read, nested):
    def offer(name):
        stock = "OUT_OF_STOCK" if name == "rug" else "IN_STOCK"
        fields = {"title": name, "link": f"https://a.example/{name}", "availability": stock}
        rest = {"productAttributes": fields} if nested else {"id": f"online:en:US:{name}", **fields}
        return {"offerId": name, **rest}

    reply = {"nextPageToken": "x", "products" if nested else "resources": list(map(offer, HANDLES))}
    read.set_items(HANDLES)
    assert read.sold_out(json.dumps(reply)) == {"rug"}
    assert read.reading.dialect == "a Merchant Center feed"
    assert "lacks its last page" in read.warnings


def test_ga4_as_its_python_client_saves_it(read):
    reply = {
        "dimension_headers": [{"name": "pagePath"}],
        "metric_headers": [{"name": "screenPageViews", "type_": 1}],
        "rows": [{"dimension_values": [{"value": "/p/kite"}], "metric_values": [{"value": "12"}]}],
        "row_count": 900,
    }
    assert read.visits(json.dumps(reply)) == {"kite": 12}
    assert "1 of its report's 900 rows" in read.warnings


def test_a_sites_sitemaps_with_their_index(read):
    def sitemap(paths, more=""):
        urls = "".join(f"<url><loc>https://a.example/{path}</loc>{more}</url>" for path in paths)
        return f'<?xml version="1.0"?><urlset>{urls}</urlset>'

    products = sitemap([f"produkt/{h}/" for h in HANDLES], "<PageMap><DataObject/></PageMap>")
    files = {
        "index.xml": '<?xml version="1.0"?><sitemapindex><sitemap/></sitemapindex>',
        "pages.xml": sitemap(["impressum/"], "<lastmod>2026-01-01</lastmod>"),
        "products.xml.gz": gzip.compress(products.encode()),
    }
    read.set_items(HANDLES[:2])
    read.load("catalog", folder(read, files))
    assert read.rows("SELECT item FROM catalog ORDER BY item") == [("cup",), ("lamp",), ("rug",)]
    assert "catalog_columns" not in read.warnings


@pytest.mark.parametrize("form", [", ".join, lambda items: repr(frozenset(items))])
def test_a_rules_sets_are_told_from_names_with_commas(read, form):
    rules = [("a", "b", 2), ("ab", "c", 9), ("b", "ac", 3), ("c", ["mug, red"], 4)]
    rows = (f'"{form(left)}","{form(right)}",{lift}' for left, right, lift in rules)
    found = read.lists(lines("antecedents,consequents,lift", rows))
    assert found == {"a": ["b"], "b": ["a", "c"], "c": ["mug, red"]}
