"""A release's links, by the shop's products."""

from dataclasses import dataclass
from pathlib import Path

from recsub import database, sql
from recsub.release import tables
from recsub.settings.delivery import SHOPIFY_MOST_LINKS
from recsub.shopify.client import ShopifyError
from recsub.shopify.products import Links, Products


@dataclass(frozen=True)
class Wanted:
    links: dict[str, Links]
    # The items that name no product, or several.
    unknown: list[str]


def by_product(folder: Path, shop: Products, links_per_page: int) -> Wanted:
    """Several ids of one product may have rows, or be linked. Each product counts once."""
    with database.connect() as db:
        for name in ("links", "pages", "ids"):
            tables.open_table(db, name, folder / f"{name}.parquet")
        items = sql.run(db, "shopify/linked_items").fetchall()
        products = {item: shop.find(item, url) for item, url in items}
        unknown = [item for item, product in products.items() if product is None]
        # Products come and go, but not half of them since last night.
        if 2 * len(unknown) > len(products):
            raise ShopifyError(
                f"{len(unknown):,} of the {len(products):,} linked items, such as {unknown[0]!r}, "
                "are no product of this shop, so nothing was sent. Check the setting shopify, and "
                "that the exports name products by id, handle, SKU or URL."
            )
        links: dict[str, list[str]] = {}
        rows = sql.run(db, "shopify/links_by_rank")
        while batch := rows.fetchmany(50_000):
            for source, target in ((products[one], products[other]) for one, other in batch):
                if source and target and source != target and target not in links.get(source, []):
                    links.setdefault(source, []).append(target)
    most = min(links_per_page, SHOPIFY_MOST_LINKS)
    return Wanted({source: tuple(targets[:most]) for source, targets in links.items()}, unknown)
