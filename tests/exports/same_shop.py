"""One random shop with variants, written as each platform exports it."""

import csv
import io
import json
import random
from dataclasses import dataclass
from xml.sax.saxutils import escape

HOST = "https://shop.example"


@dataclass
class Product:
    number: int
    published: bool
    # The quantity of each variant.
    stock: list[int]
    visits: list[int]

    def __post_init__(self):
        self.id, self.sku = str(7000 + self.number), f"K{self.number:02}"
        self.title, self.handle = f"Thing {self.number:02}", f"thing-{self.number:02}"
        self.url = f"{HOST}/products/{self.handle}"
        # Each variant's id, SKU and quantity. The first has the id of another product.
        self.variants = [
            (str(7001 + self.number + 100 * n), f"{self.sku}-{n}", quantity)
            for n, quantity in enumerate(self.stock)
        ]
        self.for_sale = self.published and any(self.stock)


def random_shop(seed, size=24):
    """The products, and the score of each candidate link between their numbers."""
    rng = random.Random(seed)
    visits = rng.sample(range(1, 3000), size)
    products = [
        Product(
            number,
            published=rng.random() > 0.15,
            stock=[rng.choice([0, 5, 5]) for _ in range(rng.randint(1, 3))],
            visits=[visits[number] * 100, rng.randrange(30), rng.randrange(30)],
        )
        for number in range(size)
    ]
    links = [(s, t) for s in range(size) for t in rng.sample(range(size), 8) if s != t]
    scores = [score / 10_000 for score in rng.sample(range(1, 9000), len(links))]
    return products, dict(zip(links, scores, strict=True))


def table(header, rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows([header.split(separator), *rows])
    return out.getvalue()


def _shopify(header):
    def write(products):
        rows = []
        for p in products:
            for n, (_, sku, quantity) in enumerate(p.variants):
                details = ["", ""] if n else [p.title, "active" if p.published else "draft"]
                rows.append([p.handle, *details, sku, "shopify", quantity, "deny", ""])
            rows.append([p.handle, *[""] * 6, "https://cdn.example/more.jpg"])
        return table(header, rows)

    return write


def shopify_json(products):
    def variant(number, sku, quantity):
        stock = {"inventory_management": "shopify", "inventory_quantity": quantity}
        return {"id": 40_000 + int(number), "sku": sku, **stock}

    records = [
        {"id": int(p.id), "title": p.title, "handle": p.handle}
        | {"published_at": "2026-01-05" if p.published else None}
        | {"variants": [variant(*one) for one in p.variants]}
        for p in products
    ]
    return json.dumps({"products": records})


def _feed(products):
    for p in products:
        for number, sku, quantity in p.variants:
            availability = "in_stock" if p.published and quantity else "out_of_stock"
            link = f"{p.url}?variant={number}&utm_source=google"
            yield p, number, [sku, p.sku, p.title, link, p.url, availability]


_FEED = "id item_group_id title link canonical_link availability"


def merchant_center(products):
    fields = (zip(_FEED.split(), row, strict=True) for _, _, row in _feed(products))
    items = ("".join(f"<g:{k}>{escape(v)}</g:{k}>" for k, v in item) for item in fields)
    return f'<rss xmlns:g="g">{"".join(f"<item>{item}</item>" for item in items)}</rss>'


def shopify_feed(products):
    rows = ([f"shopify_US_{p.id}_4{n}", "", *row[2:]] for p, n, row in _feed(products))
    return table(_FEED.replace(" ", "\t"), rows, "\t")


def woocommerce(products):
    rows = []
    for p in products:
        state = [1 if p.published else 0, "visible"]
        rows.append([p.id, "variable", p.sku, p.title, *state, int(any(p.stock)), ""])
        rows += [
            [f"4{n}", "variation", sku, f"{p.title} - {sku}", 1, "visible", int(units > 0), p.sku]
            for n, sku, units in p.variants
        ]
    return table("ID,Tipo,SKU,Nome,Pubblicato,Visibilità nel catalogo,In stock?,Genitore", rows)


def magento(products):
    rows = []
    for p in products:
        rows += [
            [sku, "", "simple", sku, 1, "Not Visible Individually", sku, int(units > 0), ""]
            for _, sku, units in p.variants
        ]
        variations = "|".join(f"sku={sku},size={n}" for n, sku, _ in p.variants)
        state = [1 if p.published else 2, "Catalog, Search"]
        rows.append([p.sku, "", "configurable", p.title, *state, p.handle, 1, variations])
        rows.append([p.sku, "de", "configurable", "Ding", "", "", f"ding-{p.number}", "", ""])
    return table(
        "sku,store_view_code,product_type,name,product_online,visibility,url_key,is_in_stock,"
        "configurable_variations",
        rows,
    )


def _bigcommerce(header, variant, tracking):
    def write(products):
        rows = []
        for p in products:
            rows.append(
                ["Product", p.id, p.title, p.sku, tracking, 0, f"/{p.handle}/", p.published]
            )
            rows += [[variant, n, "", sku, "", units, "", ""] for n, sku, units in p.variants]
        return table(header, rows)

    return write


def prestashop(products):
    rows = ([p.id, int(p.published), p.title, p.sku, sum(p.stock), p.handle] for p in products)
    return table("Product ID;Active (0/1);Name *;Reference #;Quantity;URL rewritten", rows, ";")


def sitemap(products):
    urls = "".join(f"<url><loc>{p.url}</loc></url>" for p in products if p.for_sale)
    return f'<?xml version="1.0"?><urlset>{urls}</urlset>'


_SHOPIFY_PATHS = (
    "/products/{p.handle}",
    "/collections/all/products/{p.handle}",
    "/products/{p.handle}?variant={p.variants[0][0]}",
)
_BIGCOMMERCE_PATHS = ("/{p.handle}/", "/{p.handle}", "/{p.handle}/?sku={p.variants[0][1]}")

# Each dialect's writer, and the URLs under which that platform shows a product.
PLATFORMS = {
    "shopify": (
        _shopify(
            "Handle,Title,Status,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,"
            "Variant Inventory Policy,Image Src"
        ),
        _SHOPIFY_PATHS,
    ),
    "shopify 2025": (
        _shopify(
            "URL handle,Title,Status,SKU,Inventory tracker,Inventory quantity,"
            "Continue selling when out of stock,Product image URL"
        ),
        _SHOPIFY_PATHS,
    ),
    "shopify json": (shopify_json, _SHOPIFY_PATHS),
    "shopify feed": (shopify_feed, _SHOPIFY_PATHS),
    "merchant center": (merchant_center, _SHOPIFY_PATHS),
    "sitemap": (sitemap, _SHOPIFY_PATHS),
    "woocommerce": (
        woocommerce,
        ("/product/{p.handle}/", "/shop/toys/{p.handle}/", "/product/{p.handle}/?attribute_size=s"),
    ),
    "magento": (magento, ("/{p.handle}.html", "/toys/{p.handle}.html", "/de/ding-{p.number}.html")),
    "bigcommerce": (
        _bigcommerce(
            "Item,ID,Name,SKU,Inventory Tracking,Current Stock,Product URL,Is Visible",
            "Variant",
            "variant",
        ),
        _BIGCOMMERCE_PATHS,
    ),
    "bigcommerce bulk edit": (
        _bigcommerce(
            "Item Type,Product ID,Product Name,Product Code/SKU,Track Inventory,"
            "Current Stock Level,Product URL,Product Visible?",
            "  SKU",
            "by option",
        ),
        _BIGCOMMERCE_PATHS,
    ),
    "prestashop": (
        prestashop,
        ("/toys/{p.id}-{p.handle}.html", "/{p.id}-{p.handle}.html", "/{p.id}-5-{p.handle}.html"),
    ),
}
