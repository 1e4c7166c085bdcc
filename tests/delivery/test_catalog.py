"""catalog = "shopify": the shop's products, from the bulk query to the shop's links."""

import datetime as dt
import hashlib

import polars as pl
import pytest

from recsub.workspace.timing import arrival
from tests.delivery.helpers import CREDENTIALS
from tests.delivery.shop import Product
from tests.nights.helpers import Site, day

KINDS = ["copper kettle", "linen apron", "walnut chopping board"]
LOOKS = ["small", "large", "rustic", "modern", "classic", "vintage"]
NAMES = {
    "id": lambda product: str(product.number),
    "gid": lambda product: product.id,
    "handle": lambda product: product.handle,
    "sku": lambda product: product.skus[-1],
    "url": lambda product: f"https://shop.example/products/{product.handle}",
}


@pytest.fixture
def site(tmp_path, capsys, events):
    return Site(tmp_path, capsys)


@pytest.fixture
def products(open_shop, site):
    """Six of each kind. The first six in all have nearly all the visits."""
    titles = [(look, kind) for look in LOOKS for kind in KINDS]
    made = [
        Product(
            8_100_000_000 + index,
            f"{look} {kind}".replace(" ", "-"),
            [f"K{index}-S", f"K{index}-L"],
            title=f"{look} {kind}".title(),
            description=f"A {kind} for < 5 people & more.",
        )
        for index, (look, kind) in enumerate(titles)
    ]
    open_shop.products = {each.id: each for each in made}
    visits = [f"/products/{each.handle},{100 if i < 6 else 1}\n" for i, each in enumerate(made)]
    (site.root / "traffic.csv").write_text("Landing page path,Sessions\n" + "".join(visits))
    return made


def configure(site, shop, more=""):
    (site.root / "recsub.toml").write_text(
        f'[merchants.acme]\nshopify = "{shop.address}"\n{CREDENTIALS}catalog = "shopify"\n'
        'traffic = "traffic.csv"\nhead_traffic_share = 0.95\nalgorithm = "greedy"\n'
        f"links_per_page = 3\nmin_inbound = 1\n{more}"
    )


def with_similarity(site, shop, products, name="handle"):
    """Each product lists the others of its kind, in the shop's order."""
    rows = [
        f"{NAMES[name](one)},{NAMES[name](other)},{1 - j / 100}\n"
        for i, one in enumerate(products)
        for j, other in enumerate(products)
        if i != j and i % 3 == j % 3
    ]
    (site.root / "similarity.csv").write_text("source,target,score\n" + "".join(rows))
    configure(site, shop, 'similarity = "similarity.csv"')


def pages(site):
    return pl.read_parquet(site.merchant().current / "pages.parquet")


@pytest.mark.parametrize("name", NAMES)
def test_every_kind_of_id_matches(site, open_shop, products, name):
    with_similarity(site, open_shop, products, name)
    products[6].status = "DRAFT"
    ended = site.night(1)
    assert ended.code == 0, ended.text
    assert pages(site)["visits"].sum() == 612
    assert pages(site).filter(~pl.col("for_sale"))["url"].to_list() == [NAMES["url"](products[6])]
    links = open_shop.links()
    assert links.keys() == {each.id for each in products[:6]}
    linked = {target for targets in links.values() for target in targets}
    assert linked >= {each.id for each in products[7:]}
    assert products[6].id not in linked


@pytest.mark.parametrize("has_password", [False, True])
def test_what_shopify_would_not_show_is_not_for_sale(site, open_shop, products, has_password):
    open_shop.has_password = has_password
    with_similarity(site, open_shop, products)
    faults = [("status", each) for each in ("DRAFT", "ARCHIVED", "UNLISTED")]
    faults += [("published", False), ("gift_card", True), ("price", "0.00")]
    faults += [("sold_out", {"K12-S", "K12-L"}), ("sold_out", {"K13-S"})]
    for product, fault in zip(products[6:], faults, strict=False):
        setattr(product, *fault)
    assert site.night(1).code == 0
    hidden = pages(site).filter(~pl.col("for_sale"))["item"]
    assert set(hidden) == {each.handle for each in products[6:13]}


def test_the_snapshot_is_an_export_like_any(site, open_shop, products):
    with_similarity(site, open_shop, products)
    merchant = site.merchant()
    soon = dt.datetime.now(dt.UTC) + dt.timedelta(minutes=1)
    assert arrival.next_look(merchant, soon, soon) is None
    assert site.night(1).code == 0
    checksum = hashlib.sha256(merchant.snapshot.read_bytes()).hexdigest()
    assert merchant.live().summary.inputs["catalog"].checksum == checksum
    assert "unchanged" in site.night(1).text

    before = open_shop.links()
    open_shop.bulk_endings = [("FAILED", "TIMEOUT")] * 3
    ended = site.night(2)
    assert (ended.code, site.live()) == (1, day(1))
    assert "FAILED (TIMEOUT)" in ended.text
    for product in products[4:]:
        product.sold_out = set(product.skus)
    assert "sold_out" in site.night(2).text
    assert (site.live(), open_shop.links()) == (day(1), before)


def test_credentials_and_traffic_are_enough(site, open_shop, products):
    configure(site, open_shop)
    ended = site.night(1)
    assert ended.code == 0, ended.text
    links = open_shop.links()
    assert links.keys() == {each.id for each in products[:6]}
    kind = {each.id: index % 3 for index, each in enumerate(products)}
    assert all(kind[source] == kind[each] for source in links for each in links[source])
    assert site.merchant().live().summary.covered == 12


def test_an_export_of_variants_gives_each_product_once(site, open_shop, products):
    with_similarity(site, open_shop, products)
    rows = [
        f"{source},{target},{1 - j / 100}\n"
        for i, one in enumerate(products)
        for j, other in enumerate(products)
        for source in one.skus
        for target in other.skus
        if source != target and i % 3 == j % 3
    ]
    (site.root / "similarity.csv").write_text("source,target,score\n" + "".join(rows))
    ended = site.night(1)
    assert ended.code == 0, ended.text
    links = open_shop.links()
    assert links.keys() == {each.id for each in products[:6]}
    assert all(len({source, *targets}) == 4 for source, targets in links.items())
    assert {each for targets in links.values() for each in targets} >= {p.id for p in products[6:]}


def test_the_catalog_needs_a_shop(site):
    site.configure('catalog = "shopify"')
    ended = site.night(1)
    assert (ended.code, "needs the setting shopify" in ended.text) == (2, True)
