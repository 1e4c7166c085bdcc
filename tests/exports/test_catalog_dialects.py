"""Each shop platform's export is read by that platform's own rules."""

import json
import re

import pytest

from recsub.cli import main
from recsub.errors import InputError
from recsub.read import load_catalog
from recsub.settings.exports import ExportSettings
from tests.exports.helpers import SAMPLES


def load(read, content, items=(), settings=None, **wanted):
    """The products, as dicts by item. Of several rows for an item, the first."""
    read.set_items(items) if items else read.db.execute("TRUNCATE items")
    path, parsed = str(read.write(content)), ExportSettings.parse(settings or {})
    read.reading = load_catalog(read.db, path, parsed, read.folder / "work", read.dropped, **wanted)
    table = read.db.table("products").order("place DESC")
    rows = [dict(zip(table.columns, row, strict=True)) for row in table.fetchall()]
    return {row["item"]: row for row in rows}


def unsold(products):
    return {item for item, row in products.items() if False in (row["listed"], row["stocked"])}


WOO = """\
ID,Type,SKU,Name,Published,Visibility in catalog,In stock?,Categories,Parent
1,simple,A,Tom's Café & Bar 2.0,1,visible,backorder,"Cups\\, mugs, Sale",
3,"variation, virtual",B-S,Kite - S,1,visible,0,,B
2,variable,B,Kite,1,visible,0,Toys,
4,variation,,Kite - L,1,visible,1,,B
5,variable,,Große Tür,0,visible,1,Toys,
6,variation,C-S,Große Tür - S,1,visible,1,,id:5
7,simple,D,Kite,1,search,1,,
8,simple,E,Pen,2,visible,1,,
9,variable,F,Ball,1,visible,1,,
10,variation,F-S,Ball - S,1,visible,0,,F
"""


def test_woocommerce_variations_go_with_their_parents(read):
    products = load(read, WOO, items=list("1247"))
    assert unsold(products) == {"3", "5", "6", "8", "9", "10"}
    assert products["2"]["parent"] == products["3"]["parent"] == products["4"]["parent"]
    assert [products[item]["is_variant"] for item in "123"] == [False, False, True]
    assert products["1"]["categories"] == ["Cups, mugs", "Sale"]
    assert products["4"]["categories"] == ["Toys"]
    assert (read.reading.item_kind, read.reading.warnings) == ("id", [])


def test_woocommerce_slugs_come_from_names_and_are_no_urls(read):
    products = load(read, WOO, items=["A", "B", "D"])
    assert read.reading.item_kind == "sku"
    assert {item: products[item]["slugs"] for item in ("A", "B-S", "C-S", "D")} == {
        "A": ["toms-cafe-bar-2-0"],
        "B-S": ["kite"],
        "C-S": ["grosse-tur", "grosse-tuer"],
        "D": ["kite-2"],
    }
    assert {row["url"] for row in products.values()} == {None}


@pytest.mark.parametrize(
    "header",
    [
        "ID,Typ,Artikelnummer,Name,Veröffentlicht,Sichtbarkeit im Katalog,Vorrätig?,Kategorien,"
        "Übergeordnetes Produkt",
        "ID,Type,UGS,Nom,Publié,Visibilité dans le catalogue,En stock ?,Catégories,Parent",
        "ID,Tipo,SKU,Nombre,Publicado,Visibilidad en el catálogo,¿En inventario?,Categorías,"
        "Superior",
    ],
    ids=["de", "fr", "es"],
)
def test_woocommerce_is_read_the_same_under_a_translated_header(read, header):
    assert load(read, f"{header}\n{WOO.partition(chr(10))[2]}") == load(read, WOO)


def test_a_whole_woocommerce_export_is_read_in_a_language_that_is_not_known(read):
    names = ["ID", *(f"列{chr(0x4E00 + n)}" for n in range(1, 39))]
    names[19:23] = [f"{name} (cm)" for name in names[19:23]]
    lines = [",".join(names)]
    for post, kind, published, stock, parent in [
        ("1", "variable", "-1", "1", ""),
        ("2", "variation", "1", "1", "id:1"),
        ("3", "simple", "1", "0", ""),
        ("4", "simple", "1", "1", ""),
    ]:
        cells = {0: post, 1: kind, 4: "凧", 5: published, 7: "visible", 12: "taxable", 14: stock}
        cells |= {27: "玩具", 33: parent, 38: "0"}
        lines.append(",".join(cells.get(n, "") for n in range(39)))
    products = load(read, "\n".join(lines) + "\n")
    assert unsold(products) == {"1", "2", "3"}
    assert (products["4"]["title"], products["4"]["category"]) == ("凧", "玩具")


def test_woocommerce_without_its_stock_is_warned_of(read):
    load(read, "ID,Type,Name,Published\n1,simple,Kite,1\n")
    assert "no column of stock" in read.warnings


MAGENTO = """\
sku,store_view_code,product_type,categories,product_websites,name,product_online,visibility,\
url_key,qty,is_in_stock,manage_stock,use_config_manage_stock,configurable_variations
A-S,,simple,,base,Kite S,1,Not Visible Individually,kite-s,0,0,1,1,
A-L,,simple,,base,Kite L,1,Not Visible Individually,kite-l,3,1,1,1,
A,,configurable,"Default Category,Default Category/Toys","base,trade",Kite,1,"Catalog, Search",\
kite,0,1,1,1,"sku=A-S,size=S|sku=A-L,size=L"
B,,simple,,base,Pen,2,"Catalog, Search",pen,5,1,1,1,
B,de,simple,,,Stift,1,,stift,,,,,
C,,simple,,base,Card,1,"Catalog, Search",card,0,0,0,0,
D,,simple,,base,Part,1,Not Visible Individually,part,5,1,1,1,
E,,simple,,base,Ball,1,Catalog,ball,5,0,0,1,
"""


def test_magento(read):
    products = load(read, MAGENTO)
    assert unsold(products) == {"A-S", "B", "D", "E"}
    assert (products["A-L"]["parent"], products["A-L"]["slugs"]) == ("A", ["kite"])
    assert (products["B"]["title"], products["B"]["slugs"]) == ("Pen", ["pen", "stift"])
    assert products["A"]["categories"] == ["Default Category/Toys"]
    assert products["A"]["websites"] == ["base", "trade"]
    assert products["C"]["category"] is None
    assert read.reading.dropped == {"store view": 1}


def test_how_a_product_is_sold_is_no_category(read):
    assert load(read, "sku,product_type,qty\nA,simple,1\n")["A"]["category"] is None
    assert load(read, "sku,product_type,qty\nA,Kites,1\n")["A"]["category"] == "Kites"


BIGCOMMERCE = [
    """\
Item,ID,Name,SKU,Inventory Tracking,Current Stock,Categories,Product URL,Is Visible
Product,1,Kite,A,variant,0,23;18,/kite/,TRUE
Variant,2,,A-S,,4,,,
Image,3,,,,,,,
Product,2,Pen,B,product,0,23,/pen/,TRUE
Variant,3,,B-S,,9,,,
Product,3,Card,C,none,0,23,/card/,TRUE
Product,4,Ball,D,none,0,23,/ball/,FALSE
""",
    """\
Item Type,Product ID,Product Name,Product Code/SKU,Track Inventory,Current Stock Level,Category,\
Product URL,Product Visible?,Allow Purchases?,Product Availability
Product,1,Kite,A,by option,0,23;18,/kite/,Y,Y,Ships in a week
  SKU,2,[RB]Size=S,A-S,,4,,,,,
  Rule,3,,A-S,,,,,N,N,
Product,2,Pen,B,by product,0,23,/pen/,Y,Y,
  SKU,3,[RB]Size=S,B-S,,9,,,,,
Product,3,Card,C,none,0,23,/card/,Y,Y,
Product,4,Ball,D,none,0,23,/ball/,Y,N,
""",
]


@pytest.mark.parametrize("content", BIGCOMMERCE, ids=["current", "bulk edit"])
def test_bigcommerce_keeps_the_ids_of_variants_apart(read, content):
    assert unsold(load(read, content, items=list("1234"))) == {"2", "4"}
    products = load(read, content, items=["A-S", "B-S"])
    assert unsold(products) == {"B", "B-S", "D"}
    small = products["A-S"]
    assert (small["product_id"], small["variant_id"], small["title"]) == ("1", "2", "Kite")
    assert (small["url"], small["categories"]) == ("/kite/", ["23", "18"])


def test_prestashop(read):
    products = load(
        read,
        "Product ID;Active (0/1);Name *;Categories (x,y,z...);Quantity;Visibility;URL rewritten;"
        "Available for order (0 = No, 1 = Yes);Out of stock action\n"
        "1;1;Kite;Home,Toys;0;both;kite;1;1\n2;1;Pen;Home;0;both;pen;1;2\n"
        "3;0;Cup;Home;5;both;cup;1;2\n4;1;Ball;Home;5;none;ball;1;2\n5;1;Hat;Home;5;search;hat;0;2\n",
    )
    assert unsold(products) == {"2", "3", "4", "5"}
    assert (products["1"]["slugs"], products["1"]["categories"]) == (["kite", "1-kite"], ["Toys"])


@pytest.mark.parametrize(("statuses", "expected"), [("010", {"2"}), ("110", {"2", "3"})])
def test_prestashops_status_counts_unless_it_only_marks_what_is_sold_out(read, statuses, expected):
    content = (
        "Product ID;Name;Reference;Price (tax excl.);Quantity;Status\n"
        "1;L'été;A;9;5;{}\n2;Pen;B;9;0;{}\n3;Cup;C;9;7;{}\n"
    )
    products = load(read, content.format(*statuses))
    assert (unsold(products), products["1"]["slugs"]) == (expected, ["1-l-ete"])


def rest(number, published, **variant):
    variants = [{"id": number * 10, "sku": f"S{number}", "title": "Default Title", **variant}]
    details = {"title": "Kite", "vendor": "Acme", "tags": ["red"], "images": [{"src": "k.jpg"}]}
    return {"id": number, "handle": f"h{number}", "published_at": published, **details} | {
        "variants": variants
    }


def graph(number, status, available):
    gid = f"gid://shopify/Product/{number}"
    product = {"id": gid, "handle": f"h{number}", "title": "Kite", "vendor": "Acme"}
    product |= {"status": status, "featuredMedia": {"preview": {"image": {"url": "k.jpg"}}}}
    variant = {"id": f"gid://shopify/ProductVariant/{number * 10}", "sku": f"S{number}"}
    return product, variant | {"availableForSale": available}


GRAPH = [graph(1, "ACTIVE", True), graph(2, "ACTIVE", False), graph(3, "DRAFT", True)]
TRACKED = {"inventory_management": "shopify", "inventory_policy": "deny"}
SHOPIFY_JSON = {
    "storefront": json.dumps({"products": [rest(n, "2026", available=n == 1) for n in (1, 2, 3)]}),
    "admin": json.dumps(
        {
            "products": [
                rest(1, "2026", inventory_management=None, inventory_quantity=0),
                rest(2, "2026", inventory_quantity=0, **TRACKED),
                rest(3, None, inventory_quantity=5, **TRACKED),
            ]
        }
    ),
    "edges": json.dumps(
        {
            "data": {
                "products": {
                    "edges": [
                        {"node": p | {"variants": {"edges": [{"node": v}]}}} for p, v in GRAPH
                    ]
                }
            }
        }
    ),
    "nodes": json.dumps(
        {"data": {"products": {"nodes": [p | {"variants": {"nodes": [v]}} for p, v in GRAPH]}}}
    ),
    "bulk": "".join(
        f"{json.dumps(p)}\n{json.dumps(v | {'__parentId': p['id']})}\n" for p, v in GRAPH
    ),
}


@pytest.mark.parametrize(
    ("form", "spelling"),
    [
        ("storefront", "{}"),
        ("admin", "S{}"),
        ("edges", "{}0"),
        ("nodes", "h{}"),
        ("bulk", "{}"),
        ("bulk", "gid://shopify/Product/{}"),
    ],
)
def test_shopifys_json_answers_to_each_of_its_ids(read, form, spelling):
    first, *others = items = [spelling.format(n) for n in (1, 2, 3)]
    products = load(read, SHOPIFY_JSON[form], items, text=True)
    assert unsold(products) - {None} == set(others)
    shown = [products[first][name] for name in ("title", "url", "image", "brand", "parent")]
    assert shown == ["Kite", "/products/h1", "k.jpg", "Acme", "1"]
    assert read.warnings == ""


FEED = """\
id\titem_group_id\tlink\tcanonical_link\tavailability\tadult\tcustom_label_0
shopify_US_1_10\t\t/a?variant=10&utm_source=g\t/a\tInStock\tno\tnorth
shopify_US_2_20\t\t/b?utm_source=g&size=2&gclid=7\t\tout_of_stock\tyes\t
"""


def test_a_feed_prefers_its_canonical_link_and_answers_to_shopifys_numbers(read):
    products = load(read, FEED, items=["1", "2"], columns=["custom label 0"])
    found = [
        (p["url"], p["adult"], p["variant_id"], p["extra"]) for _, p in sorted(products.items())
    ]
    assert found == [("/a", False, "10", ["north"]), ("/b?size=2", True, "20", [None])]
    assert products["1"]["other_urls"] == ["/a?variant=10&utm_source=g"]
    assert unsold(products) == {"2"}


def test_named_columns_come_before_a_dialects(read):
    named = {"catalog_columns": {"url": "link", "availability": "adult", "item": "id"}}
    products = load(read, FEED, items=["1", "2"], settings=named)
    assert products["shopify_US_1_10"]["url"] == "/a?variant=10"
    assert unsold(products) == {"shopify_US_1_10"}


def test_a_shopify_variant_has_its_products_text_only_when_that_is_wanted(read):
    content = (SAMPLES / "catalog_shopify.csv").read_bytes()
    assert load(read, content, ["0102"])["0102"]["description"] is None
    blue = load(read, content, ["0102"], text=True, columns=["Type"])["0102"]
    assert (blue["description"][:13], blue["extra"]) == ("<p>Flies high", ["Toys"])
    assert read.reading.dropped == {"not a product": 1}


def test_a_table_of_ones_own_may_have_parents_and_several_categories(read):
    products = load(
        read, "sku,parent_sku,status,qty,categories\nA,,draft,0,x|y\nA1,A,,4,\nB,,,0,\nB1,B,,2,\n"
    )
    assert unsold(products) == {"A", "A1"}
    assert products["A1"]["categories"] == ["x", "y"]


def test_a_sitemap_is_a_catalog_of_urls_with_no_availability(read):
    urls = "".join(
        f"<url><loc>https://a.example/{path}</loc><image:image><image:loc>x</image:loc>"
        '</image:image><xhtml:link rel="alternate" href="/de"/></url>'
        for path in ("", "collections/kite", "products/kite")
    )
    products = load(read, f'<?xml version="1.0"?><urlset>{urls}</urlset>', items=["kite"])
    assert [row["url"] for row in products.values()] == ["https://a.example/products/kite"]
    assert "no availability" in read.warnings
    with pytest.raises(InputError, match="index of sitemaps"):
        load(read, '<?xml version="1.0"?><sitemapindex><sitemap/></sitemapindex>')


def test_inspect_tells_a_catalog_by_its_dialect(read, capsys):
    content = WOO.replace("\n", ",A\n").replace("Parent,A", "Parent,Upsells")
    assert main(["inspect", str(read.write(content))]) == 0
    assert "read as catalog\n  Its dialect is WooCommerce's" in capsys.readouterr().out


@pytest.mark.parametrize("content", [WOO, BIGCOMMERCE[0]], ids=["WooCommerce", "BigCommerce"])
def test_a_total_row_and_ids_with_a_point_change_nothing(read, content):
    clean = load(read, content)
    saved_again = re.sub(r"(?m)^((?:[A-Z]\w+,)?\d+),", r"\1.0,", content) + "Total,,,,,,,,\n"
    assert load(read, saved_again) == clean
    assert (read.reading.dropped["total row"], read.warnings) == (1, "")
