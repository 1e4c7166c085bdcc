"""Magento 2's product import, to be run as Add/Update.

Add/Update only adds links and passes over an empty cell, and Replace deletes the product itself. So
each page has a row that erases its related products, then a row with the new ones. Magento's
LinkProcessor works through the file in bunches, and erases before it adds within each.
"""

from recsub.outputs.format import NOT_IN_A_SHOP_CSV, Format

MAGENTO = Format(
    file="magento.csv",
    query="outputs/magento",
    header=("sku", "related_skus", "related_position"),
    refuses={
        **NOT_IN_A_SHOP_CSV,
        ",": "has a comma, at which Magento splits a list",
        "^.{65}": "is longer than Magento's 64 characters",
        "^__EMPTY__VALUE__$": "is Magento's word for erasing",
        r'\\("|$)': "has a backslash that Magento can take for an escape",
    },
    ignores_case=True,
    by_sku=True,
    lists_variants=True,
)
