"""What each shop does with an import file, as its importer's source describes it.

Each function takes the shop's links, as {page: [targets in order]}, and changes them in place.
"""

import csv
import json
from itertools import islice


def import_jsonl(folder, shop):
    for line in (folder / "links.jsonl").read_bytes().splitlines():
        page = json.loads(line)
        shop[page["source"]] = [link["target"] for link in page["links"]]


def import_magento(folder, shop, bunch_size=3):
    """Add/Update: in each bunch of rows, erase where told to, then add to what is there."""
    with (folder / "magento.csv").open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file)
        while bunch := list(islice(rows, bunch_size)):
            erasing = [row for row in bunch if row["related_skus"] == "__EMPTY__VALUE__"]
            shop.update({row["sku"]: [] for row in erasing})
            for row in bunch:
                if row not in erasing and row["related_skus"]:
                    positions = map(int, row["related_position"].split(","))
                    added = sorted(zip(positions, row["related_skus"].split(","), strict=True))
                    shop[row["sku"]] = shop.get(row["sku"], []) + [
                        sku.strip(" ") for _, sku in added
                    ]


def import_woocommerce(folder, shop):
    """Update existing products: the cell replaces the upsells."""
    with (folder / "woocommerce.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            skus = row["Upsells"].replace("\\,", "\0").split(",")
            shop[row["SKU"]] = [sku.replace("\0", ",").strip(" ") for sku in skus if sku]


IMPORTS = {"jsonl": import_jsonl, "magento": import_magento, "woocommerce": import_woocommerce}
