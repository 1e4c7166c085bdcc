"""PrestaShop's products, in the layout of its import."""

from recsub.read.dialects.dialect import Dialect, header

PRODUCTS = Dialect(
    "PrestaShop's product file",
    "catalog",
    header("productid id idproduct", "urlrewritten linkrewrite availablefororder"),
    {
        "product_id": "productid id idproduct",
        "sku": "reference",
        "slug": "urlrewritten linkrewrite",
        "barcode": "ean13",
        "title": "name",
        "image": "imageurls",
        "category": "categories",
        "brand": "manufacturer brand",
        "listed1": "active",
        "listed2": "visibility",
        "listed3": "availablefororder",
        "quantity": "quantity",
        # 0 denies orders, 1 allows them, and 2 leaves it to the shop's default, which is to deny.
        "policy": "outofstockaction actionwhenoutofstock outofstock",
        "more_slugs": "",
    },
    query="prestashop",
    words={"both": True, "none": False},
    category_separator=",",
    root_categories=("Home", "2"),
)
