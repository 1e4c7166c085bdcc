"""Merchant Center's feeds, Google Ads' reports, and the replies of GA4's Data API."""

import re
from collections.abc import Iterator
from typing import Any

from recsub.read.dialects.dialect import Dialect, Rewritten, header, rewritten
from recsub.read.tables.table import Table
from recsub.read.terms import CLICKS, TOTALS, has

MERCHANT_CENTER = Dialect(
    "a Merchant Center feed",
    "catalog",
    header("id offerid", "link canonicallink", "availability itemgroupid imagelink canonicallink"),
    {
        # In the API, `id` also holds the channel, language and country.
        "id": "offerid id",
        "group_id": "itemgroupid",
        "product_id": "",
        "variant_id": "",
        "url": "canonicallink link",
        "second_url": "link",
        "third_url": "mobilelink",
        "image": "imagelink",
        "category": "producttype producttypes googleproductcategory",
        "stocked1": "availability",
        "parent": "",
    },
    query="merchant_center",
)

_TOTAL = re.compile(rf"\s*({'|'.join(TOTALS)})\s?:\s", re.IGNORECASE)


def _without_totals(table: Table) -> Table:
    def rewrite(cells: list[Any]) -> Iterator[Rewritten]:
        is_total = any(isinstance(cell, str) and _TOTAL.match(cell) for cell in cells)
        yield list(map(_plain, cells)), "total row" if is_total else None

    return rewritten(table, rewrite)


def _plain(cell: Any) -> Any:
    """Ads writes `--` for nothing, and `{ignore}` before a landing page's tracking parameters."""
    if type(cell) is not str:
        return cell
    return "" if cell.strip() == "--" else cell.replace("{ignore}", "")


def _is_from_ads(table: Table) -> bool:
    totals = (isinstance(cell, str) and _TOTAL.match(cell) for r in table.sample for cell in r[:1])
    has_clicks = any(has(name, CLICKS) for name in table.columns)
    return header("impr expandedlandingpage avgcpc")(table) or (has_clicks and any(totals))


ADS = Dialect("a Google Ads report", "traffic", _is_from_ads, reshape=_without_totals)

ANALYTICS_API = Dialect(
    "a reply of GA4's Data API", "traffic", lambda table: table.rows_in_all is not None
)
