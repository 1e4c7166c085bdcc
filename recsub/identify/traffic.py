"""Gives each page its visits, as `traffic`.

This export is read here, since which column holds the pages, and which rows count, are both told
by what matches an item.
"""

from functools import partial
from typing import Any

from recsub import sql
from recsub.errors import InputError
from recsub.identify.matching import count_matches, has_items, match_pages
from recsub.identify.pages import find_pages
from recsub.read.accounting import account
from recsub.read.cells import stage_columns
from recsub.read.columns.traffic import understand
from recsub.read.decimals import decimal_mark
from recsub.read.export import Export, loader
from recsub.read.reading import Reading
from recsub.read.tables.grid import LAYOUT_REASONS
from recsub.read.tables.table import is_typed_number
from recsub.read.terms import TOTALS

_ROW_CAPS = {
    100: "Matomo and Plausible",
    1_000: "Search Console, Shopify and Plausible",
    5_000: "Google Analytics",
    10_000: "Shopify and the Google Analytics API",
    25_000: "the Search Console API",
    50_000: "Search Console",
    100_000: "GA4",
    250_000: "the Google Analytics API",
    2**20 - 1: "spreadsheets",
}
# Below this share of visits matched, the match is worth a look even though it is accepted.
_LOW_SHARE = 0.2


@loader("traffic")
def load_traffic(export: Export) -> Reading:
    """Make `traffic` after `find_pages`. Where `items` is empty, each page becomes an item."""
    db, options, settings = export.db, export.options, export.options.settings
    matches = partial(count_matches, db, settings=settings)
    table, plan = export.choose(lambda t: understand(t, options, matches), lambda p: p.merit)
    export.findings.add(plan.findings)
    roles = {"page": plan.page, "number": plan.visits, "breakdown": plan.breakdown}
    stage_columns(export, roles, number="number")
    if plan.breakdown is not None:
        sql.run(db, "read/subtotals", totals=list(TOTALS))
    typed = all(map(is_typed_number, table.values(plan.visits)))
    mark = decimal_mark(export, typed=typed, counts=True)
    matching = has_items(db)
    if not matching:
        sql.run(db, "identify/pages_as_items", totals=list(TOTALS))
        find_pages(db, settings)
    sql.run(db, "identify/exact_visits", mark=mark)
    sql.run(db, "identify/unmatched_pages")
    match_pages(db, settings, mostly_ids=sql.row(db, "identify/mostly_ids")["mostly_ids"])
    sql.run(db, "identify/judge_visits", totals=list(TOTALS))
    kept, dropped = account(export)
    sql.run(db, "identify/traffic")
    found = sql.row(db, "identify/traffic_totals")
    share = _matched_share(export, found, table.label(plan.page), table.label(plan.visits))
    rows = kept + sum(n for reason, n in dropped.items() if reason not in LAYOUT_REASONS)
    _warn(export, found, rows, dropped.get("no page", 0))
    if not matching:
        return export.reading(kept, dropped)
    export.findings.understood.append(
        f"{share:.1%} of its visits match {found['matched_items']:,} of {found['items']:,} items."
    )
    return export.reading(kept, dropped).model_copy(update={"matched_share": share})


def _matched_share(export: Export, found: dict[str, Any], pages: str, visits: str) -> float:
    if not found["visits"]:
        raise InputError(
            f"{export.name} has no visits: {visits} is zero or empty in every row."
            " Check the export's dates and filters, or set traffic_columns."
        )
    share: float = found["matched"] / found["visits"]
    least = export.options.settings.min_matched_share
    # A large site's items may have a small share of its visits. Then most items are matched.
    most_items = found["matched_items"] * 2 >= found["items"]
    message = (
        f"{export.name}: {share:.1%} of visits match an item. {pages} has {found['stranger']!r},"
        f" and items look like {found['item']!r}. {_how_to_match(found)}"
    )
    if found["matched_items"] and not share:
        raise InputError(f"{export.name} has no visits for any item. Check its dates and filters.")
    if not share or (share < least and not most_items):
        raise InputError(f"{message} (min_matched_share is {least:g}.)")
    if share < _LOW_SHARE and not most_items:
        export.findings.warnings.append(message)
    return share


def _how_to_match(found: dict[str, Any]) -> str:
    stranger = found["stranger"] or ""
    if "/" not in stranger or " " in stranger:
        return (
            "Export page paths or ids, not titles. For ids of another kind, give a catalog that has"
            " both kinds."
        )
    if found["items_are_urls"]:
        return "Check that both exports are of one site, and that its URLs have not changed since."
    if found["has_urls"]:
        return "Check that the catalog has the URLs that shoppers visit, or set url_pattern."
    return "If URLs do not end in the id, give a catalog with URLs or set url_pattern."


def _how_to_decide(export: Export, page: str, kind: str) -> str:
    """For a `page` that a key of this `kind` led to several items."""
    if kind.endswith("id"):
        return "Write these ids as the other exports do, or give a catalog with each item's URL."
    if page.startswith("/") and sql.row(export.db, "identify/sites")["hosts"]:
        return "The items are on several hosts, so export the pages with their host names."
    if not export.options.settings.merge_ids:
        return "If those items are one page, turn merge_ids on. If not, export visits by id."
    if kind in ("path with query", "local path", "local slug"):
        return "Export the pages' whole URLs, with their language and query string."
    return "Give each product its own URL in the catalog, or export visits by id."


def _warn(export: Export, found: dict[str, Any], rows: int, blank: int) -> None:
    warn = export.findings.warnings.append
    unnamed = found["unnamed"] or 0

    def percent(visits: float) -> str:
        share = visits / (found["visits"] + unnamed)
        return f"{share:.1%}" if share >= 0.001 else "under 0.1%"

    whole = found["matched_items"] == found["items"] and not found["by_url"]
    each, odd = divmod(rows, len(export.tables))
    if not odd and each in _ROW_CAPS and not whole:
        warn(
            f"{export.name} has exactly {each:,} rows, the row cap of {_ROW_CAPS[each]}, so it may"
            " be cut off. Export all rows, through the tool's API if need be."
        )
    if blank > max(2, rows / 5):
        warn(
            f"{export.name}: {percent(unnamed)} of the visits are in rows that name no page, and"
            " were left out. If they belong to the page above them, as in a pivot table, repeat it"
            " in every row."
        )
    if found["other"]:
        warn(
            f"{export.name} has {found['other']:,.0f} visits in a row such as (other), where the"
            " tool put the pages past its row cap. Export fewer days, or product pages only."
        )
    if found["ambiguous"]:
        _, page, kind = found["most_ambiguous"]
        warn(
            f"{export.name}: {percent(found['ambiguous'])} of the visits were left out, as their"
            f" pages match several items. The busiest is {page!r}."
            f" {_how_to_decide(export, page, kind)}"
        )
    if found["stranger"] and (lost := sql.rows(export.db, "identify/lost_zeros")):
        warn(
            f"{export.name} has {lost[0]['page']!r} and nothing for the item {lost[0]['item']!r}."
            " A spreadsheet may have dropped the leading zeros of ids. Keep ids as text."
        )
