"""Shopify's products as JSON: from a storefront, the Admin API, or a bulk query."""

import re
from collections.abc import Iterator
from typing import Any

from recsub.read.dialects.dialect import Dialect, Rewritten, column_key, header, rewritten
from recsub.read.tables.table import Table, filled, text

# The columns that are added for a variant, and the keys of the fields that they come from.
_VARIANT = {
    "variants.id": ("id",),
    "variants.sku": ("sku",),
    "variants.barcode": ("barcode",),
    "variants.available": ("available", "availableforsale"),
    "variants.inventory_quantity": ("inventoryquantity",),
    "variants.inventory_policy": ("inventorypolicy",),
}
_ADDED = [*_VARIANT, "variants.tracked", "on_storefront", "first_image"]
_IMAGES = ("featuredimage", "featuredmedia", "image")


def _recognise(table: Table) -> bool:
    if not header("handle")(table):
        return False
    # Products without their variants, unlike a warehouse's table with a row for each.
    flat = any(re.search("sku|quantity|qty", column_key(name)) for name in table.columns)
    if table.verbatim and header("publishedat")(table) and not flat:
        return True
    for column, name in enumerate(map(column_key, table.columns)):
        cells = table.values(column)[:20]
        if name.startswith("variants") and any(isinstance(c, list | dict) for c in cells):
            return True
        if name == "id" and any(text(cell).startswith("gid://shopify/") for cell in cells):
            return table.verbatim
    return False


def _reshape(table: Table) -> Table:
    """A row for each product, and one for each of its variants."""
    keys = [column_key(name) for name in table.columns]
    # A shop behind a password has no onlineStoreUrl for any product.
    shown = [
        i
        for i, key in enumerate(keys)
        if key == "publishedat" or (key == "onlinestoreurl" and table.values(i))
    ]
    images = [
        i
        for i, key in enumerate(keys)
        if key.startswith(_IMAGES) and key.endswith(("image", "images", "media", "src", "url"))
    ]
    nested = [i for i, key in enumerate(keys) if key.startswith("variants")]

    # The column that names a variant's product. A query need not have asked for ids.
    own = keys.index("id" if "id" in keys else "handle")

    def variant(fields: dict[str, Any], product: Any) -> Rewritten:
        cells = [product if i == own else None for i in range(len(keys))]
        return [*cells, *_variant_cells(fields), None, None], None

    def rewrite(cells: list[Any]) -> Iterator[Rewritten]:
        fields = dict(zip(keys, cells, strict=False))
        if product := fields.get("parentid"):
            # A bulk query gives whatever is nested in a product a line of its own.
            is_variant = "/ProductVariant/" in text(cells[own]) or fields.get("sku")
            blank = [None] * (len(keys) + len(_ADDED))
            yield variant(fields, product) if is_variant else ([*cells, *blank], "not a product")
            return
        published = all(filled(cells[i]) for i in shown) if shown else None
        image = next(filter(None, (_image(cells[i]) for i in images)), None)
        yield [*cells, *[None] * (len(_VARIANT) + 1), published, image], None
        variants = [_keyed(one) for column in nested for one in _nodes(cells[column])]
        if not variants and fields.get("totalinventory") is not None and "parentid" not in keys:
            tracked = fields.get("tracksinventory", True)
            variants = [{"inventoryquantity": fields["totalinventory"], "tracked": tracked}]
        yield from (variant(one, cells[own]) for one in variants)

    return rewritten(table, rewrite, _ADDED)


def _nodes(value: Any) -> list[dict[str, Any]]:
    """The records of a list, or of a GraphQL connection."""
    if isinstance(value, dict):
        value = value.get("nodes") or value.get("edges")
    records = value if isinstance(value, list) else []
    return [one.get("node", one) for one in records if isinstance(one, dict)]


def _keyed(record: dict[str, Any]) -> dict[str, Any]:
    return {name.replace("_", "").lower(): value for name, value in record.items()}


def _variant_cells(fields: dict[str, Any]) -> list[Any]:
    cells = [next((fields[k] for k in keys if k in fields), None) for keys in _VARIANT.values()]
    item = fields.get("inventoryitem")
    tracked = item.get("tracked") if isinstance(item, dict) else fields.get("inventoryitemtracked")
    if tracked is None:
        tracked = fields.get("tracked", bool(fields.get("inventorymanagement", True)))
    return [*cells, tracked]


def _image(value: Any) -> str | None:
    """The first address in an image, a list of them or a medium's preview."""
    if isinstance(value, dict):
        value = [value.get(name) for name in ("src", "url", "image", "preview", "nodes")]
    if isinstance(value, list):
        return next(filter(None, map(_image, value)), None)
    return value if isinstance(value, str) else None


PRODUCTS = Dialect(
    "Shopify's products as JSON",
    "catalog",
    _recognise,
    {
        "product_id": "id",
        "handle": "handle",
        "sku": "variantssku",
        "variant_id": "variantsid",
        "group_id": "id",
        "id": "variantsid",
        "barcode": "variantsbarcode",
        "url": "onlinestoreurl",
        "image": "firstimage",
        "category": "producttype categoryfullname categoryname",
        "description": "bodyhtml descriptionhtml description",
        "brand": "vendor",
        "listed1": "status",
        "listed2": "onstorefront",
        "stocked1": "variantsavailable",
        "quantity": "variantsinventoryquantity",
        "policy": "variantsinventorypolicy",
        "tracker": "variantstracked",
        "parent": "parentid",
        "kind": "",
    },
    reshape=_reshape,
    query="shopify_json",
)
