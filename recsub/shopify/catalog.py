"""Saves the shop's products as a file that is read like any catalog."""

from pathlib import Path

from recsub import database, sql
from recsub.errors import InputError
from recsub.shopify import bulk, queries
from recsub.shopify.client import Client


def save(client: Client, path: Path, scratch: Path, memory_limit: str | None) -> None:
    """Write `path` in the form of a storefront's products.json."""
    bulk.fetch(client, queries.CATALOG, result := scratch / "catalog.jsonl")
    if not result.stat().st_size:
        raise InputError("The Shopify shop has no products. Check the setting shopify.")
    with database.connect(scratch / "spill") as db, path.open("w", encoding="utf-8") as file:
        if memory_limit:
            db.execute("SET memory_limit = ?", [memory_limit])
        rows = sql.run(db, "shopify/catalog", path=database.literal(result))
        before = '{"products": [\n'
        while batch := rows.fetchmany(1_000):
            file.write(before + ",\n".join(product for (product,) in batch))
            before = ",\n"
        file.write("\n]}\n")
