"""A merchant with three releases, and the Shopify shop that has its products."""

from collections import defaultdict

from tests.delivery.shop import Product
from tests.nights.helpers import links_in

CREDENTIALS = 'shopify_client_id = "env:SHOP_ID"\nshopify_client_secret = "env:SHOP_SECRET"\n'
# Enough head pages for three batches.
SPLIT = "head_page_share = 0.4\n"


def products_of(items):
    """Each item is the first SKU of a product."""
    return [
        Product(7000 + index, f"thing-{index}", [item, f"{item}-XL"])
        for index, item in enumerate(sorted(items))
    ]


def use_shop(site, shop, more="", credentials=CREDENTIALS):
    site.configure(f'{SPLIT}shopify = "{shop.address}"\n{credentials}{more}')


def sku_of(shop, product):
    return shop.products[product].skus[0]


def live_links(site, shop):
    """The live release, as the shop should hold it."""
    ids = {sku: each.id for each in shop.products.values() for sku in each.skus}
    links = defaultdict(list)
    for source, target, _ in sorted(links_in(site.merchant().current), key=lambda link: link[2]):
        if source in ids and target in ids:
            links[ids[source]].append(ids[target])
    return dict(links)


def go_to(site, number):
    """Make that night's release live, and tell no destination, as a kill just then would."""
    merchant = site.merchant()
    merchant.current.unlink()
    merchant.current.symlink_to(f"releases/{merchant.releases()[number - 1].name}")
