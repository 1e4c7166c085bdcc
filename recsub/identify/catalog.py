"""Joins the catalog to the items."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import InputError
from recsub.read.dialects import woocommerce
from recsub.read.reading import Reading
from recsub.settings.exports import ExportSettings


def join_catalog(db: DuckDBPyConnection, reading: Reading | None) -> None:
    """Make `entries`, `catalog` and `aliases` from `products`, with each id as its item has it."""
    if reading and (shared := sql.rows(db, "identify/shared_skus")):
        sku, product = min((row["sku"], row["product"]) for row in shared)
        reading.warnings.append(
            f"{len(shared):,} rows of the catalog have another product's SKU, such as {sku!r} in"
            f" {product!r}. It names only the first that is published. Give each its own SKU."
        )
    sql.run(db, "identify/renamed")
    unjoined = sql.row(db, "identify/unjoined")
    if unjoined["urls"]:
        sql.run(db, "identify/rename_by_url")
    if unjoined["nameless"]:
        sql.run(db, "identify/rename_nameless")
    dialect = reading and reading.dialect
    sql.run(db, "identify/catalog", post_ids=dialect == woocommerce.PRODUCTS.name)
    sql.run(db, "identify/aliases")


def check_catalog(db: DuckDBPyConnection, reading: Reading, settings: ExportSettings) -> None:
    """Refuse a catalog of other items. Add a warning to the `reading` of one that lacks some."""
    found = sql.row(db, "identify/catalog_totals")
    if not found["items"]:
        return
    least = settings.min_matched_share
    # A list of the sold-out items alone is a catalog too: few items, but most of its rows.
    if not found["matched"] or found["matched"] < least * min(found["items"], found["products"]):
        columns = reading.suggested_settings["catalog_columns"]
        raise InputError(
            f"{reading.name} matches {found['matched']:,} of {found['items']:,} items. Column"
            f" {columns.get('item') or columns['url']!r} has {found['product']!r}, and items look"
            f" like {found['missing']!r}. Set catalog_columns to say which column is the item."
            f" (min_matched_share is {least:g}.)"
        )
    if missing := found["items"] - found["matched"]:
        reading.warnings.append(
            f"{reading.name} lacks {missing:,} of {found['items']:,} items, such as"
            f" {found['missing']!r}. missing_from_catalog decides whether they can be targets."
        )
