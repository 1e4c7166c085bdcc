"""Magento 2's product export."""

from recsub.read.dialects.dialect import Dialect, header

PRODUCTS = Dialect(
    "Magento's product export",
    "catalog",
    header("sku", "storeviewcode attributesetcode productonline configurablevariations"),
    {
        "sku": "sku",
        "slug": "urlkey",
        "title": "name",
        "image": "baseimage",
        "category": "categories",
        "websites": "productwebsites",
        "listed1": "productonline",
        "listed2": "visibility",
        "stocked1": "isinstock",
        "type": "producttype",
        "store_view": "storeviewcode",
        "visibility": "visibility",
        "variations": "configurablevariations",
        "managed": "managestock",
        "managed_by_default": "useconfigmanagestock",
        "quantity": "qty",
        "more_slugs": "",
        "parent": "",
        "kind": "",
    },
    query="magento",
    category_separator=",",
    root_categories=("Default Category",),
)
