"""A shop gets the same pages, visits and links, whatever its platform and its kind of id."""

import pytest

import recsub
from recsub.database import connect
from tests.exports.same_shop import PLATFORMS, random_shop, table

IDS = {
    "variant SKUs": lambda product: [sku for _, sku, _ in product.variants],
    "SKUs": lambda product: [product.sku],
    "handles": lambda product: [product.handle],
    "numbers": lambda product: [product.id],
    "URLs": lambda product: [product.url],
}
SHOPS = [
    ("shopify", "variant SKUs"),
    ("shopify", "URLs"),
    ("shopify 2025", "handles"),
    ("shopify json", "variant SKUs"),
    ("shopify json", "numbers"),
    ("shopify feed", "numbers"),
    ("merchant center", "variant SKUs"),
    ("merchant center", "URLs"),
    ("sitemap", "handles"),
    ("woocommerce", "variant SKUs"),
    ("woocommerce", "numbers"),
    ("magento", "variant SKUs"),
    ("magento", "SKUs"),
    ("bigcommerce", "numbers"),
    ("bigcommerce bulk edit", "variant SKUs"),
    ("prestashop", "numbers"),
]


def solved(folder, shop, ids, catalog, traffic):
    """Each page's visits and whether it is for sale, and the links, by the products' numbers."""
    products, scores = shop
    pairs = [
        (source, target, score)
        for (one, other), score in scores.items()
        for source in ids(products[one])
        for target in ids(products[other])
    ]
    # To a model, a product is most like itself in another size.
    pairs += [(a, b, 0.99) for product in products for a in ids(product) for b in ids(product)]
    files = {
        "similarity": table("source,target,score", pairs),
        "traffic": table("page,views", traffic),
        "catalog": catalog,
    }
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_text(content, encoding="utf-8", newline="")
    recsub.solve(
        **{name: folder / name for name in files},
        out=folder / "out",
        algorithm="greedy",
        links_per_page=3,
        missing_from_catalog="exclude",
    )
    # A page's links are also listed under its ids that only the catalog has.
    number = {item: p.number for p in products for kind in IDS.values() for item in kind(p)}
    number |= {f"4{variant}": p.number for p in products for variant, _, _ in p.variants}
    with connect() as db:
        pages = db.read_parquet(str(folder / "out/pages.parquet"))
        pages = pages.project("item, visits, for_sale").fetchall()
        links = db.read_parquet(str(folder / "out/links.parquet"))
        links = links.project("source, target, rank").fetchall()
    return (
        sorted((number[item], visits, for_sale) for item, visits, for_sale in pages),
        sorted({(number[source], rank, number[target]) for source, target, rank in links}),
    )


@pytest.fixture(scope="module")
def shop():
    return random_shop(seed=14)


@pytest.fixture(scope="module")
def plainest(shop, tmp_path_factory):
    """The result with one id and one row of traffic for each product."""
    products, _ = shop
    catalog = table("item,for_sale", ((p.sku, p.for_sale) for p in products))
    traffic = [(p.sku, sum(p.visits)) for p in products]
    return solved(tmp_path_factory.mktemp("shop") / "plain", shop, IDS["SKUs"], catalog, traffic)


@pytest.mark.parametrize(("platform", "kind"), SHOPS)
def test_every_dialect_gives_the_same_pages_and_links(shop, plainest, tmp_path, platform, kind):
    products, _ = shop
    write, paths = PLATFORMS[platform]
    traffic = [
        (path.format(p=product), visits)
        for product in products
        for path, visits in zip(paths, product.visits, strict=True)
    ]
    pages, links = solved(tmp_path / "shop", shop, IDS[kind], write(products), traffic)
    assert pages == [(p.number, sum(p.visits), p.for_sale) for p in products]
    assert links
    assert links == plainest[1]
