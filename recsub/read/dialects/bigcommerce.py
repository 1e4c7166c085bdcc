"""BigCommerce's product exports. A product's row is followed by those of its variants."""

from dataclasses import replace

from recsub.read.dialects.dialect import Dialect, header, named
from recsub.read.tables.table import Table, mostly
from recsub.read.terms import key, word_set

_ROWS = word_set("product variant image video sku rule")


def _has_product_rows(table: Table, name: str) -> bool:
    kinds = [key(cell) for column in named(table, name) for cell in table.texts(column)]
    return "product" in kinds and mostly(kind in _ROWS for kind in kinds)


PRODUCTS = Dialect(
    "BigCommerce's product export",
    "catalog",
    lambda table: header("id")(table) and _has_product_rows(table, "item"),
    {
        "product_id": "id productid",
        "sku": "sku productcodesku",
        "variant_id": "",
        "barcode": "upcean productupcean",
        "type": "item itemtype",
        "title": "name productname",
        "url": "producturl",
        "image": "internalimageurlexport productimageurl1 productimagefile1",
        "category": "categories category",
        "description": "description productdescription",
        "brand": "brandname",
        "tags": "searchkeywords",
        "listed1": "isvisible productvisible",
        "listed2": "allowpurchases",
        "tracker": "inventorytracking trackinventory",
        "quantity": "currentstock currentstocklevel",
        # Free text, such as "Ships in a week".
        "note": "productavailability",
        "parent": "",
        "kind": "",
    },
    query="bigcommerce",
    category_separator=";",
)

BULK_EDIT = replace(
    PRODUCTS,
    name="BigCommerce's Bulk Edit export",
    recognise=lambda table: header("productid")(table) and _has_product_rows(table, "itemtype"),
)
