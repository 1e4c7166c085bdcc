"""PrestaShop's products: in the layout of its import, or as its back office exports them."""

from dataclasses import replace

from recsub.read.dialects.dialect import Dialect, header, named
from recsub.read.tables.table import Table, text

_COLUMNS = {
    "product_id": "productid id idproduct",
    "sku": "reference",
    "slug": "urlrewritten linkrewrite",
    "barcode": "ean13",
    "title": "name",
    "image": "imageurls image",
    "category": "categories category",
    "brand": "manufacturer brand",
    "listed1": "active",
    "listed2": "visibility",
    "listed3": "availablefororder",
    "quantity": "quantity",
    # 0 denies orders, 1 allows them, and 2 leaves it to the shop's default, which is to deny.
    "policy": "outofstockaction actionwhenoutofstock outofstock",
    "more_slugs": "",
}

PRODUCTS = Dialect(
    "PrestaShop's product file",
    "catalog",
    header("productid id idproduct", "urlrewritten linkrewrite availablefororder"),
    _COLUMNS,
    query="prestashop",
    words={"both": True, "none": False},
    category_separator=",",
    root_categories=("Home", "2"),
)


def _status(table: Table) -> dict[str, int]:
    """From 1.7 to 8.2, Status is 1 for a product that is sold out, and says nothing else."""
    if not (found := named(table, "status")):
        return {}
    status, quantity = found[0], named(table, "quantity")[0]
    is_badge = all(
        (text(row[status]) == "1") == text(row[quantity]).startswith(("0", "-"))
        for row in table.sample
    )
    return {"note" if is_badge else "listed1": status}


BACK_OFFICE = replace(
    PRODUCTS,
    name="PrestaShop's back-office export",
    recognise=header("productid id", "reference", "quantity", "pricetaxexcl finalprice"),
    locate=_status,
    category_separator="",
)
