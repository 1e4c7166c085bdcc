"""WooCommerce's product import, to be run with "Update existing products".

WooCommerce works out its related products itself, so the links go in as upsells, which it shows on
the product's page. A cell replaces the list that was there, and an empty cell erases it.
"""

from recsub.outputs.format import NOT_IN_A_SHOP_CSV, Format

WOOCOMMERCE = Format(
    file="woocommerce.csv",
    query="outputs/woocommerce",
    header=("SKU", "Upsells"),
    refuses={
        **NOT_IN_A_SHOP_CSV,
        r"^'[=+\-@]": "starts with an apostrophe that WooCommerce removes",
        r"^id:\d+$": "would be read as a post ID",
        "^0$": "would be read as an empty cell",
        "^.{101}": "is longer than WooCommerce's 100 characters",
        "<|  |%[0-9a-fA-F]{2}": "has a <, two spaces or a %-code, which WordPress cleans away",
        r"\\$|::separator": "would be confused with WooCommerce's escaped comma",
    },
    ignores_case=True,
    by_sku=True,
    post_id_header=("ID", "Upsells"),
)
