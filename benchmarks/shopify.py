"""The calls that two nights make to Shopify, and their time at the Standard plan's rate.

The shop is the tests' mock and the clock is simulated, so the figures are the same on any machine.
"""

import argparse
import datetime as dt
import os
import tempfile
from pathlib import Path
from unittest.mock import patch

import polars as pl

import recsub
from benchmarks.markdown import print_table
from recsub.generate import Shop
from recsub.settings.merchant import MerchantSettings
from recsub.workspace import Merchant, Release
from recsub.workspace.alerting.addresses import no_secrets
from recsub.workspace.destinations.protocol import Delivery
from recsub.workspace.destinations.shopify import Shopify
from tests.delivery import shop as mock

HEAD_SHARE = 0.2
# An assumption: no real shop was timed.
SECONDS_A_CALL = 0.5


class DistantShop(mock.Shop):
    def post(self, *request):
        self.clock.sleep(SECONDS_A_CALL)
        return super().post(*request)


def two_nights(folder: Path, head_pages: int) -> list[Release]:
    generated, releases = Shop(items=round(head_pages / HEAD_SHARE), candidates=20), []
    for night in (1, 2):
        generated.write(exports := folder / f"exports-{night}", night=night)
        recsub.solve(
            similarity=exports / "similarity.csv",
            traffic=exports / "traffic.csv",
            out=(out := folder / f"night-{night}"),
            previous=releases[-1].folder if releases else None,
            head_page_share=HEAD_SHARE,
        )
        releases.append(Release(dt.date(2024, 3, night), night, out))
    return releases


def deliver(kind: type[mock.Shop], releases: list[Release], root: Path) -> list[list[float]]:
    """For each release, the table's figures up to the seconds."""
    pages = pl.concat(pl.read_parquet(each.folder / "pages.parquet") for each in releases)
    items = enumerate(pages["item"].unique().sort(), 1)
    shop = kind([mock.Product(n, f"product-{n}", [item]) for n, item in items], mock.Clock())
    shop.bulk_seconds, rows = 0, []
    with (
        mock.serving(shop),
        patch("recsub.shopify.client.time", shop.clock),
        patch.dict(os.environ, SHOP_TOKEN=mock.TOKEN),
    ):
        given = {"similarity": "-", "traffic": "-", "shopify_token": "env:SHOP_TOKEN"}
        merchant = Merchant(root, "acme", MerchantSettings.parse(given | {"shopify": shop.address}))
        for release in releases:
            shop.clock.sleep(86400)
            shop.calls.clear()
            shop.written, shop.points, started = 0, 0, shop.clock.seconds
            before = shop.links()
            Shopify().sync(Delivery(merchant, release, no_secrets))
            throttled, seconds = shop.calls.pop("throttled", 0), shop.clock.seconds - started
            reordered = sum(
                links != before.get(each) and set(links) == set(before.get(each, []))
                for each, links in shop.links().items()
            )
            calls = shop.calls.total()
            rows.append([shop.written, reordered, calls, shop.points, throttled, seconds])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--head-pages", type=int, default=10_000)
    with tempfile.TemporaryDirectory() as name:
        first, second = two_nights(Path(name), parser.parse_args().head_pages)
        near = deliver(mock.Shop, [first, second, second], Path(name, "near"))
        far = deliver(DistantShop, [first, second, second], Path(name, "far"))
    print_table(
        [
            *("night", "products written", "only reordered", "calls", "points", "throttled calls"),
            *("seconds at the rate", f"seconds with {SECONDS_A_CALL} s a call"),
        ],
        [
            [night, *(f"{figure:,.0f}" for figure in (*row, slow[-1]))]
            for night, row, slow in zip(["first", "second", "unchanged"], near, far, strict=True)
        ],
    )


if __name__ == "__main__":
    main()
