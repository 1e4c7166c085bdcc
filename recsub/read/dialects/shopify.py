"""Shopify's product CSV, under the headers from before and since 2025."""

from recsub.read.dialects.dialect import Dialect, header

_HANDLE = "handle urlhandle producthandle"

PRODUCTS = Dialect(
    "Shopify's product CSV",
    "catalog",
    header(_HANDLE),
    {
        "handle": _HANDLE,
        "sku": "variantsku sku",
        "barcode": "variantbarcode barcode",
        "title": "title",
        "url": "",
        "image": "imagesrc productimageurl",
        "category": "productcategory category categories producttype type",
        "description": "bodyhtml description",
        "brand": "vendor",
        "listed1": "status",
        "listed2": "published publishedononlinestore",
        "tracker": "variantinventorytracker inventorytracker",
        "policy": "variantinventorypolicy continuesellingwhenoutofstock",
        "quantity": "variantinventoryqty inventoryquantity",
        "option": "option1value variantprice price",
        "parent": "",
        "kind": "",
    },
    query="shopify",
)
